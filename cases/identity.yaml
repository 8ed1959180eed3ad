# The identity in both signs, and turns so small that their cosine rounds to 1.
schema: 1
precision: exact
source: exact algebra
cases:
  - id: identity-quat-to-matrix
    from: quat:wxyz
    to: matrix
    input: [1, 0, 0, 0]
    expected: [[1, 0, 0], [0, 1, 0], [0, 0, 1]]
    why: The sign of the quaternion must not matter.
  - id: identity-quat-to-axis-angle
    from: quat:wxyz
    to: axis_angle
    input: [1, 0, 0, 0]
    expected: [1, 0, 0, 0]
    unique: false
    why: The axis is 0/0; any finite one will do.
  - id: identity-quat-to-rotvec
    from: quat:wxyz
    to: rotvec
    input: [1, 0, 0, 0]
    expected: [0, 0, 0]
    why: The factor angle / sin(angle / 2) is 0/0.
  - id: identity-quat-to-mrp
    from: quat:wxyz
    to: mrp
    input: [1, 0, 0, 0]
    expected: [0, 0, 0]
    why: The shadow set is infinite.
  - id: identity-quat-to-euler
    from: quat:wxyz
    to: euler:zxz,intrinsic
    input: [1, 0, 0, 0]
    expected: [0, 0, 0]
    unique: false
    why: For a repeated axis the identity is a gimbal lock.
  - id: minus-identity-quat-to-matrix
    from: quat:wxyz
    to: matrix
    input: [-1, 0, 0, 0]
    expected: [[1, 0, 0], [0, 1, 0], [0, 0, 1]]
    why: The sign of the quaternion must not matter.
  - id: minus-identity-quat-to-axis-angle
    from: quat:wxyz
    to: axis_angle
    input: [-1, 0, 0, 0]
    expected: [1, 0, 0, 0]
    unique: false
    why: The axis is 0/0; any finite one will do.
  - id: minus-identity-quat-to-rotvec
    from: quat:wxyz
    to: rotvec
    input: [-1, 0, 0, 0]
    expected: [0, 0, 0]
    why: The factor angle / sin(angle / 2) is 2 pi / 0.
  - id: minus-identity-quat-to-mrp
    from: quat:wxyz
    to: mrp
    input: [-1, 0, 0, 0]
    expected: [0, 0, 0]
    why: The divisor 1 + w is zero.
  - id: minus-identity-quat-to-euler
    from: quat:wxyz
    to: euler:zxz,intrinsic
    input: [-1, 0, 0, 0]
    expected: [0, 0, 0]
    unique: false
    why: For a repeated axis the identity is a gimbal lock.
  - id: identity-matrix-to-axis-angle
    from: matrix
    to: axis_angle
    input: [[1, 0, 0], [0, 1, 0], [0, 0, 1]]
    expected: [1, 0, 0, 0]
    unique: false
    why: Every vector is an eigenvector.
  - id: identity-matrix-to-rotvec
    from: matrix
    to: rotvec
    input: [[1, 0, 0], [0, 1, 0], [0, 0, 1]]
    expected: [0, 0, 0]
    why: The factor angle / sin(angle) is 0/0.
  - id: identity-rotvec-to-quat
    from: rotvec
    to: quat:wxyz
    input: [0, 0, 0]
    expected: [1, 0, 0, 0]
    why: The vector cannot be normalised.
  - id: identity-rotvec-to-matrix
    from: rotvec
    to: matrix
    input: [0, 0, 0]
    expected: [[1, 0, 0], [0, 1, 0], [0, 0, 1]]
    why: Both coefficients of Rodrigues' formula are 0/0.
  - id: identity-axis-angle-to-quat
    from: axis_angle
    to: quat:wxyz
    input: [[2/7, -3/7, 6/7], 0]
    expected: [1, 0, 0, 0]
    why: The axis must leave no trace.
  # Tiny turns about (2, -3, 6) / 7. Expected values are from sines and cosines at 700 digits.
  - id: tiny-7e-4-rotvec-to-quat
    from: rotvec
    to: quat:wxyz
    input: [2e-4, -3e-4, 6e-4]
    expected: [0.99999993875000062526, 9.999999795833335e-5, -0.0001499999969375, 0.000299999993875]
    precision: 1e-19
    source: the half-angle formulas, in mpmath
    why: A series cut short still shows here.
  - id: tiny-1.4e-3-quat-to-rotvec
    from: quat:wxyz
    to: rotvec
    input: [0.99999975499996998749, 2e-4, -3e-4, 6e-4]
    expected: [0.00040000003266667386967, -0.0006000000490000108045, 0.001200000098000021609]
    precision: 1e-22
    source: the half-angle formulas, in mpmath
    why: A series cut short still shows here.
  - id: tiny-7e-8-rotvec-to-quat
    from: rotvec
    to: quat:wxyz
    input: [2e-8, -3e-8, 6e-8]
    expected: [0.9999999999999993875, 9.999999999999998e-9, -1.5e-8, 2.999999999999999e-8]
    precision: 1e-23
    source: the half-angle formulas, in mpmath
    why: The cosine of the half angle rounds to 1, so arccos gives 0.
  - id: tiny-1.4e-8-quat-to-rotvec
    from: quat:wxyz
    to: rotvec
    input: [0.9999999999999999755, 2e-9, -3e-9, 6e-9]
    expected: [4.0000000000000000327e-9, -6.000000000000000049e-9, 1.2000000000000000098e-8]
    precision: 1e-27
    source: the half-angle formulas, in mpmath
    why: The cosine of the half angle rounds to 1, so arccos gives 0.
  - id: tiny-7e-16-rotvec-to-quat
    from: rotvec
    to: quat:wxyz
    input: [2e-16, -3e-16, 6e-16]
    expected: [0.99999999999999999999999999999994, 1e-16, -1.5e-16, 3e-16]
    precision: 1e-31
    source: the half-angle formulas, in mpmath
    why: The angle is below a threshold of a few epsilons.
  - id: tiny-1.4e-15-quat-to-rotvec
    from: quat:wxyz
    to: rotvec
    input: [1, 2e-16, -3e-16, 6e-16]
    expected: [4e-16, -6e-16, 1.2e-15]
    precision: 1e-34
    source: the half-angle formulas, in mpmath
    why: The angle is below a threshold of a few epsilons.
  - id: tiny-7e-200-rotvec-to-quat
    from: rotvec
    to: quat:wxyz
    input: [2e-200, -3e-200, 6e-200]
    expected: [1, 1e-200, -1.5e-200, 3e-200]
    precision: 1e-220
    source: the half-angle formulas, in mpmath
    why: The square of the angle underflows.
  - id: tiny-1.4e-199-quat-to-rotvec
    from: quat:wxyz
    to: rotvec
    input: [1, 2e-200, -3e-200, 6e-200]
    expected: [4e-200, -6e-200, 1.2e-199]
    precision: 1e-218
    source: the half-angle formulas, in mpmath
    why: The square of the angle underflows.
  - id: tiny-7e-9-matrix-to-axis-angle
    from: matrix
    to: axis_angle
    input: [[1, -6e-9, -3e-9], [6e-9, 1, -2e-9], [3e-9, 2e-9, 1]]
    expected: [2/7, -3/7, 6/7, 6.9999999999999998857e-9]
    precision: 1e-28
    source: the rotation nearest to I + K turns by arctan |K|
    why: The trace is exactly 3, so the turn shows only off the diagonal.
  - id: tiny-7e-9-minus-quat-to-rotvec
    from: quat:wxyz
    to: rotvec
    input: [-1, -1e-9, 1.5e-9, -3e-9]
    expected: [1.9999999999999999918e-9, -2.9999999999999999877e-9, 5.9999999999999999755e-9]
    precision: 1e-28
    source: the half-angle formulas, in mpmath
    why: Just short of a full turn, where small-angle code forgets the sign of w.
