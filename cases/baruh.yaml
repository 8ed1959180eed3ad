# Every number of the two examples. Most of parts (c) and (d) follows only from unrounded numbers,
# so those inputs have ten decimals here.
schema: 1
precision: 5e-7
source: Kamman, Conversion of Direction Cosines to Euler Parameters (after Baruh)
cases:
  # Example 1: 350 degrees about (2, -3, 6) / 7.
  - id: baruh-example-1a
    from: axis_angle:deg
    to: quat:xyzw
    input: [[2/7, -3/7, 6/7], 350]
    expected: [0.024902, -0.037352, 0.074705, -0.996195]
    source: Kamman after Baruh, example 1 (a)
    why: Beyond a half turn the scalar part is negative.
  - id: baruh-example-1b
    from: axis_angle:deg
    to: matrix:passive
    input: [[2/7, -3/7, 6/7], 350]
    expected:
      - [0.986048, -0.150702, -0.070700]
      - [0.146981, 0.987598, -0.055195]
      - [0.078141, 0.044033, 0.995969]
    source: Kamman after Baruh, example 1 (b)
    why: The matrix is passive.
  - id: baruh-example-1c-magnitudes
    formula: baruh.magnitudes
    input:
      - [0.9860479364, -0.1507015703, -0.0707000973, 0.14698102, 0.9875981657, -0.0551945905, 0.0781411979, 0.0440329396, 0.9959694039]
    expected: [0.024902, 0.037352, 0.074705, 0.996195]
    source: Kamman after Baruh, example 1 (c)
    why: The largest chooses the branch.
  - id: baruh-example-1c
    from: matrix:passive
    to: quat:xyzw
    input:
      - [0.9860479364, -0.1507015703, -0.0707000973]
      - [0.14698102, 0.9875981657, -0.0551945905]
      - [0.0781411979, 0.0440329396, 0.9959694039]
    expected: [-0.024902, 0.037352, -0.074705, 0.996195]
    source: Kamman after Baruh, example 1 (c)
    why: The largest parameter is e4; the result is minus that of part (a).
  - id: baruh-example-1c-printed-matrix
    from: matrix:passive
    to: quat:xyzw
    input:
      - [0.986048, -0.150702, -0.070700]
      - [0.146981, 0.987598, -0.055195]
      - [0.078141, 0.044033, 0.995969]
    expected: [-0.024902, 0.037352, -0.074705, 0.996195]
    precision: 1e-6
    source: Kamman after Baruh, example 1 (b, c)
    why: Six decimals leave the matrix about 1e-6 from orthogonal.
  - id: baruh-example-1d-positive
    from: quat:xyzw
    to: axis_angle:deg
    input: [-0.0249016408, 0.0373524612, -0.0747049224, 0.9961946981]
    expected: [-0.285714, 0.428571, -0.857143, 10]
    source: Kamman after Baruh, example 1 (d)
    why: The same rotation as the example began with, inside a half turn.
  - id: baruh-example-1d-negative
    formula: baruh.axis_and_negative_angle
    input: [[-0.0249016408, 0.0373524612, -0.0747049224, 0.9961946981]]
    expected: [0.285714, -0.428571, 0.857143, -10]
    source: Kamman after Baruh, example 1 (d)
    why: The second solution reverses both direction and angle.
  # Example 2: -250 degrees about (2, -3, 6) / 7.
  - id: baruh-example-2a
    from: axis_angle:deg
    to: quat:xyzw
    input: [[2/7, -3/7, 6/7], -250]
    expected: [-0.234043, 0.351065, -0.702130, -0.573576]
    source: Kamman after Baruh, example 2 (a)
    why: Beyond a half turn the scalar part is negative.
  - id: baruh-example-2b
    from: axis_angle:deg
    to: matrix:passive
    input: [[2/7, -3/7, 6/7], -250]
    expected:
      - [-0.232467, 0.641122, 0.731383]
      - [-0.969780, -0.095527, -0.224503]
      - [-0.074067, -0.761471, 0.643954]
    source: Kamman after Baruh, example 2 (b)
    why: The matrix is passive.
  - id: baruh-example-2c-magnitudes
    formula: baruh.magnitudes
    input:
      - [-0.232467, 0.641122, 0.731383, -0.969780, -0.095527, -0.224503, -0.074067, -0.761471, 0.643954]
    expected: [0.234044, 0.351065, 0.702130, 0.573576]
    source: Kamman after Baruh, example 2 (c)
    why: These follow from the matrix as printed, so e1 differs from part (a) in its last digit.
  - id: baruh-example-2c
    from: matrix:passive
    to: quat:xyzw
    input:
      - [-0.2324674786, 0.6411218207, 0.7313834032]
      - [-0.969779815, -0.0955266476, -0.2245033855]
      - [-0.0740674146, -0.7614705974, 0.6439538395]
    expected: [0.234043, -0.351065, 0.702130, 0.573576]
    source: Kamman after Baruh, example 2 (c)
    why: The largest parameter is e3; the result is minus that of part (a).
  - id: baruh-example-2c-printed-matrix
    from: matrix:passive
    to: quat:xyzw
    input:
      - [-0.232467, 0.641122, 0.731383]
      - [-0.969780, -0.095527, -0.224503]
      - [-0.074067, -0.761471, 0.643954]
    expected: [0.234043, -0.351065, 0.702130, 0.573576]
    precision: 1e-6
    source: Kamman after Baruh, example 2 (b, c)
    why: Six decimals leave the matrix about 1e-6 from orthogonal.
  - id: baruh-example-2d-positive
    from: quat:xyzw
    to: axis_angle:deg
    input: [0.2340434412, -0.3510651618, 0.7021303237, 0.5735764364]
    expected: [0.285714, -0.428571, 0.857143, 110]
    source: Kamman after Baruh, example 2 (d)
    why: The same rotation as the example began with, inside a half turn.
  - id: baruh-example-2d-negative
    formula: baruh.axis_and_negative_angle
    input: [[0.2340434412, -0.3510651618, 0.7021303237, 0.5735764364]]
    expected: [-0.285714, 0.428571, -0.857143, -110]
    source: Kamman after Baruh, example 2 (d)
    why: The second solution reverses both direction and angle.
  # Where the notes' procedure fails.
  - id: baruh-half-turn
    from: matrix:passive
    to: quat:xyzw
    input: [[-41/49, -12/49, 24/49], [-12/49, -31/49, -36/49], [24/49, -36/49, 23/49]]
    expected: [2/7, -3/7, 6/7, 0]
    precision: exact
    erratum: >-
      The second procedure is said to be free of singularities, but at a half turn Eqs. (2)-(4) are
      0/0.
    source: Kamman after Baruh, after Eq. (8)
    why: The sums R12 + R21 = 4 e1 e2 and their like are needed.
