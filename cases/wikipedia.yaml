# The article prints no worked example. These cases hold its conventions, its erratum and the two
# limits that it states. Its angles are listed roll, pitch, yaw, so body 3-2-1 is extrinsic x-y-z.
schema: 1
precision: exact
source: Wikipedia, Conversion between quaternions and Euler angles
cases:
  - id: wikipedia-handedness
    from: quat:wxyz
    to: matrix
    input: [sqrt(2)/2, 0, 0, sqrt(2)/2]
    expected: [[0, -1, 0], [1, 0, 0], [0, 0, 1]]
    erratum: The text calls the rotation left-handed; the matrix under it is right-handed.
    why: A quarter turn about z takes x to y.
  - id: wikipedia-321-matrix
    from: euler:xyz,extrinsic
    to: matrix
    input: [pi/2, pi/6, pi/3]
    expected: [[sqrt(3)/4, 1/4, sqrt(3)/2], [3/4, sqrt(3)/4, -1/2], [-1/2, sqrt(3)/2, 0]]
    why: Yaw is the leftmost factor.
  - id: wikipedia-321-quaternion
    from: euler:xyz,extrinsic
    to: quat:wxyz
    input: [pi/2, pi/3, -pi/2]
    expected: [(sqrt(3)-1)/4, (sqrt(3)+1)/4, (1-sqrt(3))/4, -(sqrt(3)+1)/4]
    why: Both terms of each component count.
  - id: wikipedia-homogeneous
    formula: wikipedia.homogeneous_matrix
    input: [[1, 0, 0, 1]]
    expected: [[0, -2, 0], [2, 0, 0], [0, 0, 2]]
    why: A non-unit quaternion gives a multiple of the rotation.
  - id: wikipedia-inhomogeneous
    formula: wikipedia.inhomogeneous_matrix
    input: [[1, 0, 0, 1]]
    expected: [[-1, -2, 0], [2, -1, 0], [0, 0, 1]]
    why: The same quaternion gives a distorted matrix.
  - id: wikipedia-arctan
    from: quat:wxyz
    to: euler:xyz,extrinsic
    input: [1/2, sqrt(3)/2, 0, 0]
    expected: [2*pi/3, 0, 0]
    why: arctan loses the quadrant, as the article warns, and gives a roll of -pi/3.
  - id: wikipedia-atan2-lock
    from: quat:wxyz
    to: euler:xyz,extrinsic
    input: [1/2, 1/2, 1/2, -1/2]
    expected: [pi/2, pi/2, 0]
    unique: false
    why: At lock the atan2 form is atan2(0, 0); the article warns that lock needs its own handling.
