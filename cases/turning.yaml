# Turns about one axis, further turns, and cameras.
schema: 1
from: matrix
precision: exact
source: exact algebra
cases:
  - id: about-x
    operation: matrix_about
    input: [pi/2]
    expected: [[1, 0, 0], [0, 0, -1], [0, 1, 0]]
    why: A right-handed quarter turn about x takes y to z.
  - id: about-y
    operation: matrix_about
    convention: y, deg
    input: [90]
    expected: [[0, 0, 1], [0, 1, 0], [-1, 0, 0]]
    why: About y the minus sign is below the diagonal, since z goes to x.
  - id: about-z-half-turn
    operation: quat_about
    from: quat:wxyz
    convention: z
    input: [pi]
    expected: [0, 0, 0, 1]
    why: The quaternion holds the sine of half the angle.
  - id: vector-about-y
    operation: vector_about
    convention: y
    input: [[1, 2, 3], [pi/2]]
    expected: [3, 2, -1]
    why: The part along the axis stays where it is.
  - id: point-about-a-centre
    operation: point_about
    convention: z
    input: [[3, 1, 5], [1, 1, 0], [pi/2]]
    expected: [1, 3, 5]
    why: The centre is taken off before the turn, and added afterwards.
  - id: turn-body
    operation: quat_turn
    from: quat:wxyz
    input: [[sqrt(1/2), 0, 0, sqrt(1/2)], [pi/2]]
    expected: [1/2, 1/2, 1/2, 1/2]
    why: A turn about the body's own x axis multiplies on the right.
  - id: turn-world
    operation: quat_turn_about
    from: quat:wxyz
    convention: world, deg
    input: [[sqrt(1/2), 0, 0, sqrt(1/2)], [1, 0, 0], [90]]
    expected: [1/2, 1/2, -1/2, 1/2]
    why: One about the world's x axis multiplies on the left.
  - id: pose-turn-body
    operation: pq_turn
    from: pq:xyz_wxyz
    convention: z
    input: [[1, 2, 3, 1, 0, 0, 0], [pi/2]]
    expected: [1, 2, 3, sqrt(1/2), 0, 0, sqrt(1/2)]
    why: A body that turns about its own axis stays in its place.
  - id: pose-turn-world
    operation: pq_turn_about
    from: pq:xyz_wxyz
    convention: world
    input: [[1, 2, 3, 1, 0, 0, 0], [0, 0, 1], [pi/2]]
    expected: [-2, 1, 3, sqrt(1/2), 0, 0, sqrt(1/2)]
    why: About the world's axis, its position swings too.
  - id: look-tilted-up
    operation: matrix_look
    input: [[1, 0, 0], [3/5, 4/5, 0]]
    expected: [[0, 0, -1], [0, 1, 0], [1, 0, 0]]
    why: Up is not at right angles to forward, so their cross product is short.
  - id: look-long-vectors
    operation: matrix_look
    input: [[2, 0, 0], [0, 3, 0]]
    expected: [[0, 0, -1], [0, 1, 0], [1, 0, 0]]
    why: The way from an eye to a target seldom has unit length.
  - id: look-behind
    operation: quat_look
    from: quat:wxyz
    input: [[0, 0, 1], [0, 1, 0]]
    expected: [0, 0, 1, 0]
    why: It is a half turn, whose matrix has the trace -1.
  - id: look-at-rotation
    operation: matrix_look_at
    convention: +x/+z
    input: [[1, 2, 3], [1, 7, 3], [0, 0, 2]]
    expected: [[0, -1, 0], [1, 0, 0], [0, 0, 1]]
    why: Neither the way to the target nor up has unit length.
  - id: look-view-matrix
    operation: pose_look
    from: pose
    convention: inverted
    input: [[5, 1, 0], [2, 1, 0], [0, 1, 0]]
    expected: [[0, 0, -1, 0], [0, 1, 0, -1], [1, 0, 0, -5], [0, 0, 0, 1]]
    why: A view matrix takes the eye to the origin, and the target onto -z.
