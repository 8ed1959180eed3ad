# Product, inverse, rotating a vector, slerp and the shortest turn, where each is easily got wrong.
schema: 1
from: quat:wxyz
precision: exact
source: exact algebra
cases:
  - id: multiply-i-j
    operation: quat_multiply
    input: [[0, 1, 0, 0], [0, 0, 1, 0]]
    expected: [0, 0, 0, 1]
    why: Two half turns about perpendicular axes make a third; every scalar part is zero.
  - id: multiply-x-quarter-y-quarter
    operation: quat_multiply
    input: [[sqrt(1/2), sqrt(1/2), 0, 0], [sqrt(1/2), 0, sqrt(1/2), 0]]
    expected: [1/2, 1/2, 1/2, 1/2]
    why: The reversed product has z = -1/2.
  - id: multiply-by-inverse
    operation: quat_multiply
    input: [[1/5, 2/5, 2/5, 4/5], [1/5, -2/5, -2/5, -4/5]]
    expected: [1, 0, 0, 0]
    why: The whole vector part cancels.
  - id: multiply-to-full-turn
    operation: quat_multiply
    input: [[0, 2/7, -3/7, 6/7], [0, 2/7, -3/7, 6/7]]
    expected: [-1, 0, 0, 0]
    why: The product is minus the identity.
  - id: multiply-rational
    operation: quat_multiply
    input: [[1/5, 2/5, 2/5, 4/5], [2/9, -4/9, 5/9, 6/9]]
    expected: [-24/45, -8/45, -19/45, 32/45]
    why: No term is zero, so each of the sixteen signs counts.

  - id: inverse-minus-identity
    operation: quat_inverse
    input: [-1, 0, 0, 0]
    expected: [-1, 0, 0, 0]
    why: There is no axis to reverse.
  - id: inverse-half-turn
    operation: quat_inverse
    input: [0, 3/5, -4/5, 0]
    expected: [0, -3/5, 4/5, 0]
    why: A half turn is its own inverse, and its scalar part has no sign to go by.

  - id: rotate-zero-vector
    operation: quat_rotate
    input: [[1/5, 2/5, 2/5, 4/5], [0, 0, 0]]
    expected: [0, 0, 0]
    why: Code that normalises the vector divides by zero.
  - id: rotate-along-axis
    operation: quat_rotate
    input: [[3/5, 8/35, -12/35, 24/35], [2, -3, 6]]
    expected: [2, -3, 6]
    why: A vector on the axis stays, and keeps its length of 7.
  - id: rotate-half-turn
    operation: quat_rotate
    input: [[0, sqrt(1/2), -sqrt(1/2), 0], [1, 2, 3]]
    expected: [-2, -1, -3]
    why: The scalar part is zero.
  - id: rotate-third-turn
    operation: quat_rotate
    input: [[-1/2, -1/2, -1/2, -1/2], [1, 2, 3]]
    expected: [3, 1, 2]
    why: The coordinates move one place on, though the scalar part is negative.

  - id: slerp-equal-ends
    operation: quat_slerp
    input: [[1/5, 2/5, 2/5, 4/5], [1/5, 2/5, 2/5, 4/5], 3/10]
    expected: [1/5, 2/5, 2/5, 4/5]
    why: The weights sin(t a) / sin(a) are 0/0, and the rounded dot product may exceed 1.
  - id: slerp-opposite-signs
    operation: quat_slerp
    input: [[1/5, 2/5, 2/5, 4/5], [-1/5, -2/5, -2/5, -4/5], 1/2]
    expected: [1/5, 2/5, 2/5, 4/5]
    why: Both ends are one rotation, and their plain average is zero.
  - id: slerp-start
    operation: quat_slerp
    input: [[3/5, 4/5, 0, 0], [-1/5, -2/5, 2/5, 4/5], 0]
    expected: [3/5, 4/5, 0, 0]
    why: At t = 0 the result is the first end.
  - id: slerp-end
    operation: quat_slerp
    input: [[3/5, 4/5, 0, 0], [-1/5, -2/5, 2/5, 4/5], 1]
    expected: [-1/5, -2/5, 2/5, 4/5]
    why: At t = 1 the result is the second end, though the dot product is negative.
  - id: slerp-constant-speed
    operation: quat_slerp
    input: [[1, 0, 0, 0], [1/2, 0, 0, sqrt(3)/2], 1/4]
    expected: [(sqrt(6)+sqrt(2))/4, 0, 0, (sqrt(6)-sqrt(2))/4]
    why: A quarter of 120 degrees is 30; a normalised straight line gives 27.8.
  - id: slerp-half-turn-apart
    operation: quat_slerp
    input: [[1, 0, 0, 0], [0, 0, 1, 0], 1/2]
    expected: [sqrt(1/2), 0, sqrt(1/2), 0]
    unique: false
    why: The dot product is zero, so its sign cannot choose the arc; either arc is right.

  - id: between-equal
    operation: quat_between
    input: [[2/7, -3/7, 6/7], [2/7, -3/7, 6/7]]
    expected: [1, 0, 0, 0]
    why: The cross product is zero, so there is no axis to normalise.
  - id: between-perpendicular
    operation: quat_between
    input: [[1, 0, 0], [0, 1, 0]]
    expected: [sqrt(1/2), 0, 0, sqrt(1/2)]
    why: The dot product is zero.
  - id: between-opposite-x
    operation: quat_between
    input: [[1, 0, 0], [-1, 0, 0]]
    expected: [0, 0, 0, 1]
    unique: false
    why: Any perpendicular axis will do, but one made by crossing with x is zero.
  - id: between-opposite-y
    operation: quat_between
    input: [[0, -1, 0], [0, 1, 0]]
    expected: [0, 1, 0, 0]
    unique: false
    why: Any perpendicular axis will do, but one made by crossing with y is zero.
  - id: between-opposite-z
    operation: quat_between
    input: [[0, 0, 1], [0, 0, -1]]
    expected: [0, 1, 0, 0]
    unique: false
    why: Any perpendicular axis will do, but one made by crossing with z is zero.
  - id: between-opposite-oblique
    operation: quat_between
    input: [[2/7, -3/7, 6/7], [-2/7, 3/7, -6/7]]
    expected: [0, 3/7, 6/7, 2/7]
    unique: false
    why: No coordinate axis is perpendicular, so a fixed fallback axis is wrong.
