# Ties between the largest of Baruh's Eqs. (5)-(8), from which a matrix-to-quaternion routine
# chooses its branch. Each is named by the components that tie.
schema: 1
from: matrix
to: quat:wxyz
precision: exact
source: exact algebra
why: With strict comparisons no branch wins, and the last one is taken whether or not it is safe.
cases:
  - id: tie-wx
    input: [[7/9, -4/9, 4/9], [-4/9, 1/9, 8/9], [-4/9, -8/9, -1/9]]
    expected: [2/3, -2/3, 1/3, 0]
  - id: tie-wy
    input: [[1/9, -4/9, -8/9], [-4/9, 7/9, -4/9], [8/9, 4/9, -1/9]]
    expected: [2/3, 1/3, -2/3, 0]
  - id: tie-wz
    input: [[1/9, 8/9, -4/9], [-8/9, -1/9, -4/9], [-4/9, 4/9, 7/9]]
    expected: [2/3, 1/3, 0, -2/3]
  - id: tie-xy
    input: [[1/9, -8/9, -4/9], [-8/9, 1/9, -4/9], [4/9, 4/9, -7/9]]
    expected: [1/3, 2/3, -2/3, 0]
  - id: tie-xz
    input: [[1/9, 4/9, -8/9], [-4/9, -7/9, -4/9], [-8/9, 4/9, 1/9]]
    expected: [1/3, 2/3, 0, -2/3]
  - id: tie-yz
    input: [[-7/9, 4/9, 4/9], [-4/9, 1/9, -8/9], [-4/9, -8/9, 1/9]]
    expected: [1/3, 0, 2/3, -2/3]
  - id: tie-wxy
    input: [[15/49, -40/49, 24/49], [-24/49, 15/49, 40/49], [-40/49, -24/49, -15/49]]
    expected: [4/7, -4/7, 4/7, 1/7]
  - id: tie-wxz
    input: [[15/49, -40/49, -24/49], [24/49, -15/49, 40/49], [-40/49, -24/49, 15/49]]
    expected: [4/7, -4/7, 1/7, 4/7]
  - id: tie-wyz
    input: [[-15/49, -40/49, -24/49], [24/49, 15/49, -40/49], [40/49, -24/49, 15/49]]
    expected: [4/7, 1/7, -4/7, 4/7]
  - id: tie-xyz
    input: [[-15/49, -40/49, 24/49], [-24/49, -15/49, -40/49], [40/49, -24/49, -15/49]]
    expected: [1/7, 4/7, -4/7, 4/7]
  - id: tie-trace-zero
    input: [[-12/25, -4/5, -9/25], [3/5, 0, -4/5], [16/25, -3/5, 12/25]]
    expected: [1/2, 1/10, -1/2, 7/10]
    why: The trace is exactly 0, where many routines change branch.
