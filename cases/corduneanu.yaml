# The paper prints no worked example. These cases hold its convention, its ranges and its errata:
# z-x-z with the third angle negated, and a passive matrix.
schema: 1
precision: exact
source: Corduneanu, Expressions of Euler Angles as Functions of the Directional Cosines
cases:
  - id: corduneanu-eq-13
    from: euler:Rz(a0)Rx(a1)Rz(-a2),deg
    to: matrix:passive
    input: [30, 60, 90]
    expected: [[1/4, -sqrt(3)/4, -sqrt(3)/2], [sqrt(3)/2, 1/2, 0], [sqrt(3)/4, -3/4, 1/2]]
    source: Corduneanu, Eq. (13)
    why: The third angle is measured towards the node line, not away from it.
  - id: corduneanu-eq-13-textbook
    from: euler:zxz,intrinsic,deg
    to: matrix:passive
    input: [30, 60, 90]
    expected: [[-1/4, sqrt(3)/4, sqrt(3)/2], [-sqrt(3)/2, -1/2, 0], [sqrt(3)/4, -3/4, 1/2]]
    printed: [[1/4, -sqrt(3)/4, -sqrt(3)/2], [sqrt(3)/2, 1/2, 0], [sqrt(3)/4, -3/4, 1/2]]
    erratum: Eq. (13) is presented as the usual matrix, but has phi negated.
    source: Corduneanu, Eq. (13)
    why: Taking Eq. (13) for the textbook matrix gives another rotation.
  - id: corduneanu-eq-34-36
    formula: corduneanu.angles_from_six_cosines
    input: [[-1/4, sqrt(3)/4, sqrt(3)/2, sqrt(3)/2, 1/2, 0, -sqrt(3)/4, 3/4, -1/2]]
    expected: [210, 120, 270]
    source: Corduneanu, Eqs. (34)-(36)
    why: The outer angles lie in [0, 360).
  - id: corduneanu-eq-37
    formula: corduneanu.angles_from_five_cosines
    input: [[-1/4, sqrt(3)/4, sqrt(3)/2, sqrt(3)/2, 1/2, 0, -sqrt(3)/4, 3/4, -1/2]]
    expected: [210, 120, 270]
    source: Corduneanu, Eq. (37)
    why: The second inverse form agrees with the first.
  - id: corduneanu-nutation-0
    from: matrix:passive
    to: euler:Rz(a0)Rx(a1)Rz(-a2),deg
    input: [[1/2, sqrt(3)/2, 0], [-sqrt(3)/2, 1/2, 0], [0, 0, 1]]
    expected: [60, 0, 0]
    unique: false
    erratum: This nutation is inside the stated domain, yet Eqs. (34), (35), (37) are 0/0.
    source: Corduneanu, Eqs. (34)-(37)
    why: Only psi - phi is fixed.
  - id: corduneanu-nutation-180
    from: matrix:passive
    to: euler:Rz(a0)Rx(a1)Rz(-a2),deg
    input: [[-1/2, sqrt(3)/2, 0], [sqrt(3)/2, 1/2, 0], [0, 0, -1]]
    expected: [120, 180, 0]
    unique: false
    erratum: This nutation is inside the stated domain, yet Eqs. (34), (35), (37) are 0/0.
    source: Corduneanu, Eqs. (34)-(37)
    why: Only psi + phi is fixed.
  - id: corduneanu-reflection
    formula: corduneanu.conditions
    input: [[1, 0, 0, 0, 1, 0, 0, 0, -1]]
    expected: [0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0]
    erratum: A reflection meets all twelve conditions; only Eq. (21) excludes it.
    source: Corduneanu, Eqs. (3)-(6)
    why: Orthogonality does not make a rotation.
