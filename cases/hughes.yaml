# Every number of the 3-1-2 example and of Fig. 4, and the places where the paper is wrong.
schema: 1
precision: 5e-5
source: Hughes, Quaternion to Euler Angle Conversion for Arbitrary Rotation Sequence
cases:
  - id: hughes-nomenclature
    formula: hughes.next_axis
    input: [123]
    expected: [1, 0, 0]
    precision: exact
    erratum: The nomenclature's example has i2nn = 2 for i2n = 3; the index after 3 is 1.
    source: Hughes, Nomenclature
    why: The indices go round in a circle.
  - id: hughes-eq-6
    from: euler:312,intrinsic,deg
    to: quat:xyzw
    input: [30, 60, 45]
    expected: [0.360423, 0.439680, 0.391904, 0.723317]
    precision: 5e-7
    printed: [0.360423, 0.439679, 0.391904, 0.723317]
    erratum: q2 is 0.43967974; it was cut off, though the other three are rounded.
    source: Hughes, Eqs. (1), (6), (17)
    why: The running example.
  - id: hughes-fig-1
    from: quat:xyzw
    to: euler:312,intrinsic,deg
    input: [0.360423, 0.439679, 0.391904, 0.723317]
    expected: [30, 60, 45]
    precision: 2e-4
    printed: [30, 45, 45]
    erratum: The text before Fig. 1 has 45 for the x angle; the caption's 60 is right.
    source: Hughes, Fig. 1, Eqs. (20), (21), (52)
    why: The whole method, from the six decimals printed.
  - id: hughes-eq-7-8
    from: euler:312,intrinsic,deg
    to: axis_angle:deg
    input: [30, 60, 45]
    expected: [0.5220, 0.6367, 0.5676, 87.3419]
    printed: [0.5220, 0.6367, 0.5676, 43.671]
    erratum: Eq. (8) gives half the rotation angle.
    source: Hughes, Eqs. (7), (8)
    why: A half angle is easily taken for the angle.
  - id: hughes-eq-11-12
    operation: quat_multiply
    from: quat:xyzw
    input: [[0.360423, 0.439679, 0.391904, 0.723317], [0.0, 0.0, 0.0, 1.0]]
    expected: [0.360423, 0.439679, 0.391904, 0.723317]
    precision: 1e-6
    source: Hughes, Eqs. (11), (12)
    why: The identity has its 1 last.
  - id: hughes-eq-14
    formula: hughes.multiply
    input: [[2/5, 2/5, 4/5, 1/5], [2/5, 2/5, 4/5, -1/5]]
    expected: [0, 0, 0, -1]
    precision: exact
    printed: [0, 0, 0, 1]
    erratum: >-
      The second form of Eq. (13) is minus the conjugate, so its product is minus the identity.
    source: Hughes, Eqs. (13), (14)
    why: The same rotation is not the same quaternion.
  - id: hughes-fig-4
    operation: quat_rotate
    from: quat:xyzw
    input: [[0.0, 0.0, 0.707107, 0.707107], [1, 1, 1]]
    expected: [-1, 1, 1]
    precision: exact
    source: Hughes, Fig. 4
    why: The rotation is active.
  - id: hughes-eq-19
    operation: quat_rotate
    from: quat:xyzw
    input: [[0.360423, 0.439679, 0.391904, 0.723317], [0, 1, 0]]
    expected: [-0.2500, 0.4330, 0.8660]
    source: Hughes, Eqs. (18), (19)
    why: The third axis, turned, fixes the first two angles.
  - id: hughes-eq-20-21
    formula: hughes.first_two_angles
    input: [[0.360423, 0.439679, 0.391904, 0.723317], 312]
    expected: [30, 60]
    precision: 5e-4
    erratum: The text calls axis i2 y; in 3-1-2 it is x.
    source: Hughes, Eqs. (20), (21)
    why: The printed quaternion is 1e-6 short of unit length, which moves the arcsine.
  - id: hughes-eq-43
    from: axis_angle:deg
    to: quat:xyzw
    input: [[0, 0, 1], 30]
    expected: [0.0, 0.0, 0.2588, 0.9659]
    source: Hughes, Eq. (43)
    why: The first turn alone.
  - id: hughes-eq-44
    from: axis_angle:deg
    to: quat:xyzw
    input: [[1, 0, 0], 60]
    expected: [0.5, 0.0, 0.0, 0.8660]
    source: Hughes, Eq. (44)
    why: The second turn alone.
  - id: hughes-eq-45
    operation: quat_multiply
    from: quat:xyzw
    input: [[0, 0, (sqrt(6)-sqrt(2))/4, (sqrt(6)+sqrt(2))/4], [1/2, 0, 0, sqrt(3)/2]]
    expected: [0.4830, 0.1294, 0.2241, 0.8365]
    source: Hughes, Eq. (45)
    why: Intrinsic turns multiply from left to right.
  - id: hughes-eq-46
    formula: hughes.next_axis
    input: [312]
    expected: [0.0, 0.0, 1.0]
    precision: exact
    source: Hughes, Eq. (46)
    why: Axis 3 follows axis 2.
  - id: hughes-eq-47
    operation: quat_rotate
    from: quat:xyzw
    input: [[0.4829629131, 0.1294095226, 0.224143868, 0.8365163037], [0, 0, 1]]
    expected: [0.4330, -0.7500, 0.5000]
    erratum: Eqs. (37) and (38) print the product sign where the rotation of Eq. (15) is meant.
    source: Hughes, Eqs. (37), (47)
    why: The first of the two vectors that differ by the third angle.
  - id: hughes-eq-48
    operation: quat_rotate
    from: quat:xyzw
    input: [[0.360423, 0.439679, 0.391904, 0.723317], [0, 0, 1]]
    expected: [0.9186, -0.1768, 0.3536]
    source: Hughes, Eqs. (38), (48)
    why: The second of the two vectors.
  - id: hughes-eq-49-51
    formula: hughes.dot_and_cross
    input: [[0.360423, 0.439679, 0.391904, 0.723317], 312, [30, 60]]
    expected: [0.7071, -0.1768, 0.3062, 0.6124]
    erratum: Eq. (51) names its first operand twice; its numbers are those of Eq. (40).
    source: Hughes, Eqs. (49), (51)
    why: The dot product gives the third angle's size, the cross product its sign.
  - id: hughes-eq-50-52
    formula: hughes.third_angle
    input: [[0.360423, 0.439679, 0.391904, 0.723317], 312, [30, 60]]
    expected: 45
    precision: 2e-4
    source: Hughes, Eqs. (50), (52)
    why: The third angle, from the six decimals printed.
  - id: hughes-third-angle-180
    from: quat:xyzw
    to: euler:312,intrinsic,deg
    input: [0, 1, 0, 0]
    expected: [0, 0, 180]
    precision: exact
    printed: [0, 0, 0]
    erratum: At 180 degrees m is 0, so Eq. (42) gives 0.
    source: Hughes, Eq. (42)
    why: A sign taken from a sine is lost at a half turn.
  - id: hughes-lock-difference
    from: euler:312,intrinsic,deg
    to: euler:312,intrinsic,deg
    input: [50, -90, 20]
    expected: [30, -90, 0]
    precision: exact
    unique: false
    erratum: The sum of the outer angles is kept at one pole only; here it is the difference.
    source: Hughes, Testing Results
    why: The two poles keep different combinations of the outer angles.
