# Forms that the four documents do not have, and operations on forms other than quaternions.
schema: 1
precision: exact
source: exact algebra
cases:
  - id: sixd-skewed-columns
    from: sixd:columns
    to: matrix
    input: [0, 2, 0, -3, 5, 0]
    expected: [[0, -1, 0], [1, 0, 0], [0, 0, 1]]
    why: The first vector is only scaled; the second loses its part along the first.
  - id: sixd-rows-interleaved
    from: sixd:rows,interleaved
    to: quat:wxyz
    input: [0, 1, 0, 0, 1, 0]
    expected: [1/2, 1/2, 1/2, 1/2]
    why: The rows are z and x; read as columns they give the inverse rotation.
  - id: multiply-mrp-to-full-turn
    operation: mrp_multiply
    from: mrp
    input: [[0, 0, 1], [0, 0, 1]]
    expected: [0, 0, 0]
    why: Two half turns make a full turn, where the direct formula divides by zero.
  - id: multiply-rotvec-past-half-turn
    operation: rotvec_multiply
    from: rotvec
    input: [[0, 2*pi/3, 0], [0, 2*pi/3, 0]]
    expected: [0, -2*pi/3, 0]
    why: The product passes a half turn, and its axis turns round.
  - id: inverse-euler-into-lock
    operation: euler_inverse
    from: euler:zyx,intrinsic,deg
    input: [90, 0, 90]
    expected: [-90, -90, 0]
    unique: false
    why: The input is far from gimbal lock, and its inverse is exactly at it.
  - id: gibbs-third-turn
    from: gibbs
    to: quat:wxyz
    input: [1, 1, 1]
    expected: [1/2, 1/2, 1/2, 1/2]
    why: Its length is tan(60 degrees); as modified Rodrigues parameters it is another turn.
  - id: gibbs-nearly-half-turn
    from: quat:wxyz
    to: gibbs
    input: [1e-8, 0, 3/5, -4/5]
    expected: [0, 6e7, -8e7]
    why: One plus the trace is 4e-16, so dividing by it leaves no digit.
  - id: multiply-gibbs-quarter-turns
    operation: gibbs_multiply
    from: gibbs
    input: [[1, 0, 0], [0, 1, 0]]
    expected: [1, 1, 1]
    why: The cross product's sign decides the order of the two turns.
