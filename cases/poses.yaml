# Poses and twists, where each is easily got wrong.
schema: 1
from: pose
precision: exact
source: exact algebra
cases:
  - id: twist-at-rest
    from: twist:angular_first
    to: pq:xyz_wxyz
    input: [0, 0, 0, 0, 0, 0]
    expected: [0, 0, 0, 1, 0, 0, 0]
    why: Neither part has a direction.
  - id: twist-without-a-turn
    from: twist:linear_first
    to: pose
    input: [1, 2, -1, 0, 0, 0]
    expected: [[1, 0, 0, 1], [0, 1, 0, 2], [0, 0, 1, -1], [0, 0, 0, 1]]
    why: Every coefficient of the closed form is 0 / 0.
  - id: twist-half-screw
    from: twist:angular_first
    to: pose:rows
    input: [0, 0, pi, pi, 0, 1]
    expected: [[-1, 0, 0, 0], [0, -1, 0, 0], [0, 0, 1, 0], [0, 2, 1, 1]]
    why: Half a circle of radius 1, rising by 1. The linear part is not the translation.
  - id: twist-small-turn
    from: twist:linear_first
    to: pose
    input: [1, 0, 0, 0, 0, 0.002]
    expected: [[0.99999800000066667, -0.0019999986666669333, 0, 0.99999933333346667],
               [0.0019999986666669333, 0.99999800000066667, 0, 0.00099999966666671111],
               [0, 0, 1, 0],
               [0, 0, 0, 1]]
    precision: 1e-16
    source: the matrix exponential
    why: A small-angle branch that turns the linear part by the whole angle gives y = 0.002.
  - id: pose-near-half-turn
    to: twist:angular_first
    input: [[-0.8571428571428525, 0.28571420553591243, 0.42857148202367588, -1.2182932010976279],
            [0.28571436589265757, -0.428571428571425, 0.85714283041673081, 0.96628952590093461],
            [0.42857137511917912, 0.85714288386897919, 0.2857142857142875, 0.42857138309858624],
            [0, 0, 0, 1]]
    expected: [0.8396259274552328, 1.6792518549104656, 2.5188777823656984, 1, 2, -1]
    precision: 1e-14
    source: the matrix exponential of the expected twist, 1e-7 short of a half turn about (1, 2, 3)
    why: A logarithm that divides by the sine of the angle fails here.
  - id: pose-half-turn
    to: twist:angular_first
    input: [[-1, 0, 0, 0], [0, -1, 0, 2], [0, 0, 1, 1], [0, 0, 0, 1]]
    expected: [0, 0, pi, pi, 0, 1]
    unique: false
    why: Either sign of the axis is right, but the linear part must go with the one chosen.
  - id: pose-negated-quaternion
    from: pq:xyz_xyzw
    to: twist:linear_first
    input: [1000, 2000, -1000, 0, 0, 0, -1]
    expected: [1000, 2000, -1000, 0, 0, 0]
    why: Read as a whole turn, this quaternion makes the inverse Jacobian infinite.
  - id: pose-product
    operation: pq_multiply
    from: pq:xyz_wxyz
    input: [[1, 2, 3, sqrt(1/2), 0, 0, sqrt(1/2)], [1, 0, 0, sqrt(1/2), sqrt(1/2), 0, 0]]
    expected: [1, 3, 3, 1/2, 1/2, 1/2, 1/2]
    why: The first rotation turns the second translation.
  - id: pose-inverse
    operation: pose_inverse
    input: [[0, -1, 0, 1], [1, 0, 0, 2], [0, 0, 1, 3], [0, 0, 0, 1]]
    expected: [[0, 1, 0, -2], [-1, 0, 0, 1], [0, 0, 1, -3], [0, 0, 0, 1]]
    why: The translation is turned back as well as negated.
  - id: pose-of-the-origin
    operation: pq_apply
    from: pq:xyz_wxyz
    input: [[1, 2, 3, 1/2, 1/2, 1/2, 1/2], [0, 0, 0]]
    expected: [1, 2, 3]
    why: The point is turned first, and moved afterwards.
  - id: pose-of-a-far-point
    operation: pq_apply
    from: pq:xyz_wxyz
    input: [[0.001, 0, 0, 1/2, 1/2, 1/2, 1/2], [1000, 0, 0]]
    expected: [0.001, 1000, 0]
    why: A millimetre must survive beside a kilometre.
  - id: twist-jacobian-small-turn
    operation: twist_jacobian
    from: twist:linear_first
    input: [1, 2, -1, 0, 0, 0.0003]
    expected: [[0.999999985, 0.000149999998875, 0, 9.99999991e-5, -0.49999998875, -0.9999499925],
               [-0.000149999998875, 0.999999985, 0, 0.49999998875, 9.99999991e-5, 0.50009999625],
               [0, 0, 1, 1.0000499925, -0.49989999625, 0],
               [0, 0, 0, 0.999999985, 0.000149999998875, 0],
               [0, 0, 0, -0.000149999998875, 0.999999985, 0],
               [0, 0, 0, 0, 0, 1]]
    precision: 1e-11
    source: the sum of (-ad)^k / (k + 1)!
    why: The corner block divides by the fourth and fifth powers of the angle.
  - id: dual-quaternion
    from: pq:xyz_wxyz
    to: dq:wxyz
    input: [2, 0, 0, sqrt(1/2), 0, 0, sqrt(1/2)]
    expected: [sqrt(1/2), 0, 0, sqrt(1/2), 0, sqrt(1/2), -sqrt(1/2), 0]
    why: The dual half is t q / 2, not q t / 2.
  - id: dual-quaternion-negated
    from: dq:xyzw
    to: twist:linear_first
    input: [0, 0, 0, -1, -1/2, -1, 1/2, 0]
    expected: [1, 2, -1, 0, 0, 0]
    why: Both halves are negated, which changes neither the turn nor the translation.
  - id: pose-relative
    operation: pq_relative
    from: pq:xyz_wxyz
    input: [[1, 2, 3, sqrt(1/2), 0, 0, sqrt(1/2)], [1, 3, 3, 1/2, 1/2, 1/2, 1/2]]
    expected: [1, 0, 0, sqrt(1/2), sqrt(1/2), 0, 0]
    why: The difference of the positions is turned into the first pose's frame.
  - id: pose-power-without-a-turn
    operation: pq_power
    from: pq:xyz_wxyz
    input: [[2, 4, -2, 1, 0, 0, 0], [1/2]]
    expected: [1, 2, -1, 1, 0, 0, 0]
    why: A screw that does not turn has no axis and no pitch.
  - id: screw-without-a-turn
    operation: pq_slerp
    from: pq:xyz_wxyz
    input: [[0, 0, 0, 1/2, 1/2, 1/2, 1/2], [4, 8, -4, 1/2, 1/2, 1/2, 1/2], [1/4]]
    expected: [1, 2, -1, 1/2, 1/2, 1/2, 1/2]
    why: Between equal rotations a screw is a straight line.
  - id: screw-round-a-circle
    operation: pq_slerp
    from: pq:xyz_wxyz
    input: [[1, 0, 0, 1, 0, 0, 0], [0, 1, 2, sqrt(1/2), 0, 0, sqrt(1/2)], [2/3]]
    expected: [1/2, sqrt(3/4), 4/3, sqrt(3/4), 0, 0, 1/2]
    why: The position goes round the z axis as it rises.
  - id: split-along-a-chord
    operation: pq_slerp
    from: pq:xyz_wxyz
    convention: split
    input: [[1, 0, 0, 1, 0, 0, 0], [0, 1, 2, sqrt(1/2), 0, 0, sqrt(1/2)], [2/3]]
    expected: [1/3, 2/3, 4/3, sqrt(3/4), 0, 0, 1/2]
    why: Here it cuts across that circle.
  - id: compose-uneven-scales
    from: trs:trs_xyzw
    to: affine
    input: [1, 2, 3, 0, 0, sqrt(1/2), sqrt(1/2), 2, 3, 4]
    expected: [[0, -3, 0, 1], [2, 0, 0, 2], [0, 0, 4, 3], [0, 0, 0, 1]]
    why: Each scale multiplies a column, not a row.
  - id: decompose-millimetres-and-kilometres
    from: affine
    to: trs:trs_xyzw
    input: [[0, 0, 1, 1], [0.001, 0, 0, 2], [0, 1000, 0, 3], [0, 0, 0, 1]]
    expected: [1, 2, 3, 1/2, 1/2, 1/2, 1/2, 0.001, 1000, 1]
    why: The scales must come out of the columns before a quaternion is read from them.
