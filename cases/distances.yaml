# The angle between two rotations, and the nearest rotation, where each is easily got wrong.
schema: 1
from: quat:wxyz
precision: exact
source: exact algebra
cases:
  - id: distance-to-itself
    operation: quat_distance
    input: [[1/5, 2/5, 2/5, 4/5], [1/5, 2/5, 2/5, 4/5]]
    expected: 0
    why: In floats the dot product is just over 1, where acos gives NaN.
  - id: distance-to-negated
    operation: quat_distance
    input: [[2/9, -4/9, 5/9, 6/9], [-2/9, 4/9, -5/9, -6/9]]
    expected: 0
    why: q and -q are one rotation; without an absolute value the distance is a full turn.
  - id: distance-quarter-turn-negated
    operation: quat_distance
    input: [[1, 0, 0, 0], [-sqrt(1/2), 0, -sqrt(1/2), 0]]
    expected: pi/2
    why: The long way round is three quarters of a turn.
  - id: distance-half-turn
    operation: quat_distance
    input: [[1/2, 1/2, 1/2, 1/2], [1/2, -1/2, 1/2, -1/2]]
    expected: pi
    why: The trace of the relative matrix is -1, at the other end of the range of acos.
  - id: distance-third-turn
    operation: quat_distance
    input: [[sqrt(1/2), sqrt(1/2), 0, 0], [sqrt(1/2), 0, sqrt(1/2), 0]]
    expected: 2*pi/3
    why: Two quarter turns about perpendicular axes are a third of a turn apart.
  - id: distance-tiny
    operation: rotvec_distance
    from: rotvec
    input: [[0, 0, 1], [0, 0, 1.000000001]]
    expected: 1e-9
    why: The cosine of this angle rounds to 1, so acos returns 0.
  - id: distance-nearly-half-turn
    operation: rotvec_distance
    from: rotvec
    input: [[0, 0, 0], [pi-1e-9, 0, 0]]
    expected: pi-1e-9
    why: The cosine of this angle rounds to -1, and its sine has lost its sign.
  - id: distance-across-the-cut
    operation: euler_distance
    from: euler:zyx,intrinsic,deg
    input: [[179, 0, 0], [-179, 0, 0]]
    expected: pi/90
    why: The angles differ by 358 degrees, and the rotations by 2.
  - id: normalise-long
    operation: quat_normalise
    input: [1, 2, 2, 4]
    expected: [1/5, 2/5, 2/5, 4/5]
    why: Dividing by the squared length leaves a length of 1/5.
  - id: normalise-short
    operation: quat_normalise
    input: [0.002, -0.004, 0.005, 0.006]
    expected: [2/9, -4/9, 5/9, 6/9]
    why: A guard against zero that is set on the squared length swallows it.
  - id: normalise-uneven-scale
    operation: matrix_normalise
    from: matrix
    input: [[0, -3, 0], [2, 0, 0], [0, 0, 4]]
    expected: [[0, -1, 0], [1, 0, 0], [0, 0, 1]]
    why: A quarter turn times a diagonal matrix; one common factor does not undo that.
  - id: normalise-shear
    operation: matrix_normalise
    from: matrix
    input: [[1, 1/4, 0], [1/4, 1, 0], [0, 0, 1]]
    expected: [[1, 0, 0], [0, 1, 0], [0, 0, 1]]
    why: A symmetric stretch is no turn at all, but Gram-Schmidt turns by 14 degrees.
  - id: distance-dot-product-rounds-up
    operation: quat_distance
    binary: float64
    input: [[0.5144957554275265, 0.5144957554275265, 0.6859943405700353, 0], [0.5144957554275265, 0.5144957554275265, 0.6859943405700353, 1.1e-8]]
    expected: 2.2e-8
    precision: 1e-22
    source: twice the arctangent of the last component
    why: The ends differ by more than a guard for equal ends allows, yet their dot product passes 1.
