# Half turns, named by their axis (m is minus). The matrix is 2 n n^T - I, which is symmetric: the
# signs of the axis survive only in the products off the diagonal.
schema: 1
precision: exact
source: exact algebra
cases:
  # Mixed signs, with each component the largest in turn.
  - id: half-turn-6-2-m3-quat
    from: matrix
    to: quat:wxyz
    input: [[23/49, 24/49, -36/49], [24/49, -41/49, -12/49], [-36/49, -12/49, -31/49]]
    expected: [0, 6/7, 2/7, -3/7]
    why: The differences across the diagonal are zero, so they give no sign.
  - id: half-turn-6-m2-3-quat
    from: matrix
    to: quat:wxyz
    input: [[23/49, -24/49, 36/49], [-24/49, -41/49, -12/49], [36/49, -12/49, -31/49]]
    expected: [0, 6/7, -2/7, 3/7]
    why: The differences across the diagonal are zero, so they give no sign.
  - id: half-turn-2-m6-3-quat
    from: matrix
    to: quat:wxyz
    input: [[-41/49, -24/49, 12/49], [-24/49, 23/49, -36/49], [12/49, -36/49, -31/49]]
    expected: [0, 2/7, -6/7, 3/7]
    why: The differences across the diagonal are zero, so they give no sign.
  - id: half-turn-2-6-m3-quat
    from: matrix
    to: quat:wxyz
    input: [[-41/49, 24/49, -12/49], [24/49, 23/49, -36/49], [-12/49, -36/49, -31/49]]
    expected: [0, 2/7, 6/7, -3/7]
    why: The differences across the diagonal are zero, so they give no sign.
  - id: half-turn-2-m3-6-quat
    from: matrix
    to: quat:wxyz
    input: [[-41/49, -12/49, 24/49], [-12/49, -31/49, -36/49], [24/49, -36/49, 23/49]]
    expected: [0, 2/7, -3/7, 6/7]
    why: The differences across the diagonal are zero, so they give no sign.
  - id: half-turn-2-m3-m6-quat
    from: matrix
    to: quat:wxyz
    input: [[-41/49, -12/49, -24/49], [-12/49, -31/49, 36/49], [-24/49, 36/49, 23/49]]
    expected: [0, 2/7, -3/7, -6/7]
    why: The differences across the diagonal are zero, so they give no sign.
  # A zero component, which cannot lend its sign to the others.
  - id: half-turn-0-3-m4-axis-angle
    from: matrix
    to: axis_angle
    input: [[-1, 0, 0], [0, -7/25, -24/25], [0, -24/25, 7/25]]
    expected: [0, 3/5, -4/5, pi]
    unique: false
    why: The axis formula divides by sin(pi), and one row of products is all zero.
  - id: half-turn-0-4-3-axis-angle
    from: matrix
    to: axis_angle
    input: [[-1, 0, 0], [0, 7/25, 24/25], [0, 24/25, -7/25]]
    expected: [0, 4/5, 3/5, pi]
    unique: false
    why: The axis formula divides by sin(pi), and one row of products is all zero.
  - id: half-turn-3-0-m4-axis-angle
    from: matrix
    to: axis_angle
    input: [[-7/25, 0, -24/25], [0, -1, 0], [-24/25, 0, 7/25]]
    expected: [3/5, 0, -4/5, pi]
    unique: false
    why: The axis formula divides by sin(pi), and one row of products is all zero.
  - id: half-turn-4-0-3-axis-angle
    from: matrix
    to: axis_angle
    input: [[7/25, 0, 24/25], [0, -1, 0], [24/25, 0, -7/25]]
    expected: [4/5, 0, 3/5, pi]
    unique: false
    why: The axis formula divides by sin(pi), and one row of products is all zero.
  - id: half-turn-4-m3-0-axis-angle
    from: matrix
    to: axis_angle
    input: [[7/25, -24/25, 0], [-24/25, -7/25, 0], [0, 0, -1]]
    expected: [4/5, -3/5, 0, pi]
    unique: false
    why: The axis formula divides by sin(pi), and one row of products is all zero.
  - id: half-turn-3-4-0-axis-angle
    from: matrix
    to: axis_angle
    input: [[-7/25, 24/25, 0], [24/25, 7/25, 0], [0, 0, -1]]
    expected: [3/5, 4/5, 0, pi]
    unique: false
    why: The axis formula divides by sin(pi), and one row of products is all zero.
  # Other representations.
  - id: half-turn-matrix-to-rotvec
    from: matrix
    to: rotvec
    input: [[-1/3, -2/3, -2/3], [-2/3, -1/3, 2/3], [-2/3, 2/3, -1/3]]
    expected: [pi/sqrt(3), -pi/sqrt(3), -pi/sqrt(3)]
    unique: false
    why: The logarithm's factor angle / sin(angle) is infinite, and the diagonal is a three-way tie.
  - id: half-turn-quat-to-rotvec
    from: quat:wxyz
    to: rotvec
    input: [0, -3/5, 0, 4/5]
    expected: [3*pi/5, 0, -4*pi/5]
    unique: false
    why: Multiplying by sign(w) wipes out the quaternion.
  - id: half-turn-quat-to-mrp
    from: quat:wxyz
    to: mrp
    input: [0, 2/7, -3/7, 6/7]
    expected: [2/7, -3/7, 6/7]
    unique: false
    why: The parameters and their shadow set both have length 1.
  - id: half-turn-mrp-to-matrix
    from: mrp
    to: matrix
    input: [2/7, -3/7, 6/7]
    expected: [[-41/49, -12/49, 24/49], [-12/49, -31/49, -36/49], [24/49, -36/49, 23/49]]
    why: The scalar part 1 - |p|^2 cancels.
  - id: half-turn-rotvec-to-quat
    from: rotvec
    to: quat:wxyz
    input: [0, -3*pi/5, 4*pi/5]
    expected: [0, 0, -3/5, 4/5]
    why: The scalar part is a rounding error of either sign.
  - id: half-turn-minus-pi
    from: axis_angle
    to: matrix
    input: [[2/7, -3/7, 6/7], -pi]
    expected: [[-41/49, -12/49, 24/49], [-12/49, -31/49, -36/49], [24/49, -36/49, 23/49]]
    why: The angle is at the open end of (-pi, pi].
  - id: half-turn-z-to-euler
    from: quat:wxyz
    to: euler:zyx,intrinsic
    input: [0, 0, 0, 1]
    expected: [pi, 0, 0]
    why: An outer angle lies on the branch cut of atan2, where its sine has no sign.
  - id: half-turn-y-to-euler
    from: quat:wxyz
    to: euler:zyx,intrinsic
    input: [0, 0, 1, 0]
    expected: [pi, 0, pi]
    why: An outer angle lies on the branch cut of atan2, where its sine has no sign.
  - id: half-turn-x-to-euler
    from: quat:wxyz
    to: euler:zyx,intrinsic
    input: [0, 1, 0, 0]
    expected: [0, 0, pi]
    why: An outer angle lies on the branch cut of atan2, where its sine has no sign.
