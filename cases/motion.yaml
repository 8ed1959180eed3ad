# Differences, steps, rates, means and Jacobians, where each is easily got wrong.
schema: 1
from: quat:wxyz
precision: exact
source: exact algebra
cases:
  - id: minus-body
    operation: quat_minus
    input: [[1/2, 1/2, 1/2, 1/2], [sqrt(1/2), 0, 0, sqrt(1/2)]]
    expected: [pi/2, 0, 0]
    why: The first is the second followed by a quarter turn about its own x axis.
  - id: minus-world
    operation: quat_minus
    convention: world
    input: [[1/2, 1/2, 1/2, 1/2], [sqrt(1/2), 0, 0, sqrt(1/2)]]
    expected: [0, pi/2, 0]
    why: That axis lies along the world's y.
  - id: minus-negated
    operation: quat_minus
    input: [[-sqrt(1/2), 0, 0, -sqrt(1/2)], [1, 0, 0, 0]]
    expected: [0, 0, pi/2]
    why: The product has a negative w; taken as it is, it goes the long way round.
  - id: minus-itself-negated
    operation: quat_minus
    input: [[1/5, 2/5, 2/5, 4/5], [-1/5, -2/5, -2/5, -4/5]]
    expected: [0, 0, 0]
    why: The product is -1, which has no axis and is no turn.
  - id: minus-half-turn
    operation: quat_minus
    input: [[0, 3/5, 0, -4/5], [1, 0, 0, 0]]
    expected: [3*pi/5, 0, -4*pi/5]
    unique: false
    why: The skew part of the matrix vanishes, and either sign is right.
  - id: integrate-at-rest
    operation: quat_integrate
    input: [[1/5, 2/5, 2/5, 4/5], [0, 0, 0], [1/100]]
    expected: [1/5, 2/5, 2/5, 4/5]
    why: An angular velocity of zero has no axis to divide by.
  - id: integrate-body
    operation: quat_integrate
    input: [[sqrt(1/2), 0, 0, sqrt(1/2)], [pi, 0, 0], [1/2]]
    expected: [1/2, 1/2, 1/2, 1/2]
    why: A gyroscope's reading multiplies on the right.
  - id: integrate-world
    operation: quat_integrate
    convention: world
    input: [[sqrt(1/2), 0, 0, sqrt(1/2)], [pi, 0, 0], [1/2]]
    expected: [1/2, 1/2, -1/2, 1/2]
    why: The same numbers in the world's frame multiply on the left.
  - id: integrate-earth-rate
    operation: rotvec_integrate
    from: rotvec
    input: [[0, 0, 0], [0, 0, 0.00007292115], [1/100]]
    expected: [0, 0, 0.0000007292115]
    why: A guard against small steps must not drop the turning of the Earth.
  - id: integrate-whole-turn
    operation: quat_integrate
    input: [[1, 0, 0, 0], [0, 2*pi, 0], [1]]
    expected: [1, 0, 0, 0]
    why: The sine of half the step vanishes a second time.
  - id: rate-body
    operation: quat_rate
    input: [[0, 0, 0, 1], [1, 0, 0]]
    expected: [0, 0, 1/2, 0]
    why: It is q omega / 2, and k i = j.
  - id: rate-world
    operation: quat_rate
    convention: world
    input: [[0, 0, 0, 1], [1, 0, 0]]
    expected: [0, 0, -1/2, 0]
    why: It is omega q / 2, and i k = -j.
  - id: rate-negated
    operation: quat_rate
    input: [[-1, 0, 0, 0], [1, 2, 3]]
    expected: [0, -1/2, -1, -3/2]
    why: The rate of -q is minus that of q, so the sign must be left alone.
  - id: rate-of-zero-rotation-vector
    operation: rotvec_rate
    from: rotvec
    input: [[0, 0, 0], [1, 2, 3]]
    expected: [1, 2, 3]
    why: The closed form is 0 / 0 here.
  - id: rate-pitched-up
    operation: euler_rate
    from: euler:zyx,intrinsic,deg
    input: [[20, 60, 0], [0, 0, 1]]
    expected: [2, 0, sqrt(3)]
    why: A pure turn about the body's z axis changes the roll too.
  - id: omega-pitched-up
    operation: euler_omega
    from: euler:zyx,intrinsic,deg
    input: [[20, 60, 0], [2, 0, sqrt(3)]]
    expected: [0, 0, 1]
    why: Euler rates are not the angular velocity.
  - id: omega-at-lock
    operation: euler_omega
    from: euler:zyx,intrinsic,deg
    input: [[20, 90, 50], [1, 0, 1]]
    expected: [0, 0, 0]
    why: Equal rates of yaw and roll cancel at lock; inverting the other map fails here.
  - id: mean-of-both-signs
    operation: quat_mean
    input: [[1/5, 2/5, 2/5, 4/5], [-1/5, -2/5, -2/5, -4/5], [-1/5, -2/5, -2/5, -4/5],
            [1/5, 2/5, 2/5, 4/5], [-1/5, -2/5, -2/5, -4/5]]
    expected: [1/5, 2/5, 2/5, 4/5]
    why: All five are one rotation, so every residual is zero and has no direction.
  - id: mean-across-the-cut
    operation: euler_mean
    from: euler:zyx,intrinsic,deg
    input: [[170, 0, 0], [-170, 0, 0], [175, 0, 0], [-175, 0, 0], [180, 0, 0]]
    expected: [180, 0, 0]
    why: Headings on both sides of south average to south; quaternions with w >= 0 nearly cancel.
  - id: mean-geodesic
    operation: rotvec_mean
    from: rotvec
    convention: geodesic
    input: [[0, 0, 0], [0, 0, 0], [0, 0, 0], [0, 0, 0], [0, 0, pi/3]]
    expected: [0, 0, pi/15]
    why: About one axis it is the mean of the angles.
  - id: mean-chordal
    operation: rotvec_mean
    from: rotvec
    input: [[0, 0, 0], [0, 0, 0], [0, 0, pi/3], [0, 0, 0], [0, 0, 0]]
    expected: [0, 0, 0.19012560334646676]
    precision: 1e-16
    source: atan2 of the summed sines and cosines of the angles
    why: The far member pulls less than in the geodesic mean.
  - id: mean-linear
    operation: rotvec_mean
    from: rotvec
    convention: linear
    input: [[0, 0, pi/3], [0, 0, 0], [0, 0, 0], [0, 0, 0], [0, 0, 0]]
    expected: [0, 0, 0.20478781646401727]
    precision: 1e-16
    source: twice atan2 of the summed sines and cosines of the half angles
    why: It lies between the other two.
  - id: jacobian-small-turn
    operation: rotvec_jacobian
    from: rotvec
    convention: world
    input: [0, 0, 0.00001]
    expected: [[0.99999999998333333, -4.9999999999583333e-6, 0],
               [4.9999999999583333e-6, 0.99999999998333333, 0],
               [0, 0, 1]]
    precision: 1e-16
    source: the sum of W^k / (k + 1)!
    why: 1 - cos loses ten digits here, and the identity is 5e-6 off.
  - id: jacobian-inverse-half-turn
    operation: rotvec_jacobian_inverse
    from: rotvec
    convention: world
    input: [0, 0, pi]
    expected: [[0, pi/2, 0], [-pi/2, 0, 0], [0, 0, 1]]
    why: The usual (1 + cos) / sin is 0 / 0 here, though nothing is singular.
  - id: angle-negated
    operation: quat_angle
    input: [-1/2, -1/2, -1/2, -1/2]
    expected: [2*pi/3]
    why: The angle of -q is that of q.
  - id: yaw-pitched-up
    operation: quat_euler_angle
    convention: deg
    input: [sqrt(3/8), -sqrt(1/8), sqrt(1/8), sqrt(3/8)]
    expected: [90]
    why: A yaw of 90 degrees and a pitch of 60. The whole angle of the rotation is 104.
  - id: relative-body
    operation: quat_relative
    input: [[sqrt(1/2), 0, 0, sqrt(1/2)], [1/2, 1/2, 1/2, 1/2]]
    expected: [sqrt(1/2), sqrt(1/2), 0, 0]
    why: The second is the first followed by a quarter turn about its own x axis.
  - id: plus-nothing
    operation: quat_plus
    input: [[1/5, 2/5, 2/5, 4/5], [0, 0, 0]]
    expected: [1/5, 2/5, 2/5, 4/5]
    why: A step of zero has no axis to divide by.
  - id: plus-body
    operation: quat_plus
    input: [[sqrt(1/2), 0, 0, sqrt(1/2)], [pi/2, 0, 0]]
    expected: [1/2, 1/2, 1/2, 1/2]
    why: It undoes the case minus-body.
  - id: power-of-the-identity
    operation: quat_power
    input: [[1, 0, 0, 0], [1/3]]
    expected: [1, 0, 0, 0]
    why: The ratio of the two sines is 0 / 0.
  - id: power-negated
    operation: quat_power
    input: [[1/2, 0, 0, -sqrt(3/4)], [-1/2]]
    expected: [sqrt(3/4), 0, 0, 1/2]
    why: Minus half of a turn by -120 degrees.
  - id: power-long-arc
    operation: quat_power
    convention: long
    input: [[-1/2, 0, 0, sqrt(3/4)], [1/2]]
    expected: [1/2, 0, 0, sqrt(3/4)]
    why: As algebra has it, this is a turn by 240 degrees, and its root one by 120.
  - id: omega-of-a-quaternion
    operation: quat_omega
    input: [[0, 0, 0, 1], [0, 0, 1/2, 0]]
    expected: [1, 0, 0]
    why: It undoes the case rate-body.
  - id: omega-of-a-still-quaternion
    operation: quat_omega
    input: [[1/5, 2/5, 2/5, 4/5], [0, 0, 0, 0]]
    expected: [0, 0, 0]
    why: A rate of zero has no direction.
  - id: omega-of-a-still-matrix
    operation: matrix_omega
    from: matrix
    input: [[0, -1, 0], [1, 0, 0], [0, 0, 1], [0, 0, 0], [0, 0, 0], [0, 0, 0]]
    expected: [0, 0, 0]
    why: A rate of zero has no direction.
  - id: rate-matrix-without-its-quarter
    operation: mrp_rate_matrix
    from: mrp
    convention: omitted
    input: [0, 0, 1]
    expected: [[0, -2, 0], [2, 0, 0], [0, 0, 2]]
    why: It is (1 - p.p) I + 2 [p]x + 2 p p^T, whose first term vanishes at a half turn.
