# A frozen sample of schema 1, with every key. It must load for ever; do not edit it.
schema: 1
golden: {seed: 0, note: [free, form]}
from: quat:wxyz
precision: exact
source: exact algebra
why: A default for the cases that give no reason.
cases:
  - id: rows
    to: matrix
    input: [sqrt(2)/2, 0, 0, sqrt(2)/2]
    expected:
      - [0, -1, 0]
      - [1, 0, 0]
      - [0, 0, 1]
  - id: lock
    to: euler:zyx,intrinsic,deg
    input: [1/2, 1/2, 1/2, -1/2]
    expected: [0, 90, 90]
    unique: false
    why: Another triple than the oracle's, for the same rotation at 90° pitch.
  - id: binary
    from: rotvec
    to: axis_angle
    binary: float32
    input: [0, 0.1, 0]
    expected: [[0, 1, 0], 0.10000000149]
    precision: 1e-11
    region: generic
    compare: rotation
    tolerance: 1e-5
    digits: 11
  - id: operation
    operation: quat_rotate
    input: [[0, 0, 0, 1], [1, 2, 0x1.8p1]]
    expected: [-1, -2, 3]
  - id: formula
    formula: hughes.third_angle
    input: [[0, 1, 0, 0], 312, [0, 0]]
    expected: 0
  - id: erratum
    from: axis_angle:deg
    to: rotvec
    input: [0, 0, 1, 180]
    expected: [0, 0, pi]
    unique: false
    printed: [0, 0, 180]
    erratum: The angle was left in degrees.
    source: an example
