# Angles of a full turn and beyond.
schema: 1
precision: exact
source: exact algebra
cases:
  - id: full-turn-axis-angle
    from: axis_angle
    to: quat:wxyz
    input: [[2/7, -3/7, 6/7], 2*pi]
    expected: [-1, 0, 0, 0]
    why: The quaternion is minus the identity.
  - id: full-turn-rotvec-to-mrp
    from: rotvec
    to: mrp
    input: [0, 0, 2*pi]
    expected: [0, 0, 0]
    why: tan(angle / 4) is infinite.
  - id: full-turn-rotvec-to-matrix
    from: rotvec
    to: matrix
    input: [4*pi/7, -6*pi/7, 12*pi/7]
    expected: [[1, 0, 0], [0, 1, 0], [0, 0, 1]]
    why: The sine is zero though the angle is not.
  - id: past-full-turn-450
    from: axis_angle:deg
    to: quat:wxyz
    input: [[0, 0, 1], 450]
    expected: [sqrt(2)/2, 0, 0, sqrt(2)/2]
    why: A turn and a quarter is a quarter turn.
  - id: past-full-turn-minus-540
    from: axis_angle:deg
    to: matrix
    input: [[2/7, -3/7, 6/7], -540]
    expected: [[-41/49, -12/49, 24/49], [-12/49, -31/49, -36/49], [24/49, -36/49, 23/49]]
    why: The remainder of a negative angle differs between languages.
  - id: past-full-turn-rotvec
    from: rotvec
    to: quat:wxyz
    input: [0, -13*pi/3, 0]
    expected: [sqrt(3)/2, 0, -1/2, 0]
    why: The length is more than two full turns.
  - id: past-full-turn-euler
    from: euler:zyx,intrinsic,deg
    to: matrix
    input: [390, -420, 810]
    expected: [[sqrt(3)/4, -3/4, 1/2], [1/4, -sqrt(3)/4, -sqrt(3)/2], [sqrt(3)/2, 1/2, 0]]
    why: Every angle is outside its usual range.
  - id: past-pole-euler
    from: euler:zyx,intrinsic,deg
    to: matrix
    input: [30, 120, -90]
    expected: [[-sqrt(3)/4, -3/4, -1/2], [-1/4, -sqrt(3)/4, sqrt(3)/2], [-sqrt(3)/2, 1/2, 0]]
    why: The cosine of the middle angle is negative, so sqrt(1 - sin^2) is wrong.
  - id: past-half-turn-quat-to-axis-angle
    from: quat:wxyz
    to: axis_angle
    input: [-1/2, 1/2, 1/2, 1/2]
    expected: [-sqrt(3)/3, -sqrt(3)/3, -sqrt(3)/3, 2*pi/3]
    why: Reducing 240 degrees to 120 must reverse the axis too.
  - id: past-half-turn-mrp
    from: mrp
    to: quat:wxyz
    input: [0, 2, 0]
    expected: [3/5, 0, -4/5, 0]
    why: A shadow set, longer than 1.
