# The 24 rotations of a cube, named by where x and y go (m is minus). Quarter turns about faces,
# half turns about faces and edges, and third turns about corners.
schema: 1
from: matrix
to: quat:wxyz
precision: exact
source: exact algebra
why: Every entry is exactly 0 or 1 in size, so each branch and comparison is met on its edge.
cases:
  - id: cube-x-y
    input: [[1, 0, 0], [0, 1, 0], [0, 0, 1]]
    expected: [1, 0, 0, 0]
  - id: cube-x-my
    input: [[1, 0, 0], [0, -1, 0], [0, 0, -1]]
    expected: [0, 1, 0, 0]
  - id: cube-mx-y
    input: [[-1, 0, 0], [0, 1, 0], [0, 0, -1]]
    expected: [0, 0, 1, 0]
  - id: cube-mx-my
    input: [[-1, 0, 0], [0, -1, 0], [0, 0, 1]]
    expected: [0, 0, 0, 1]
  - id: cube-x-z
    input: [[1, 0, 0], [0, 0, -1], [0, 1, 0]]
    expected: [sqrt(2)/2, sqrt(2)/2, 0, 0]
  - id: cube-mz-y
    input: [[0, 0, 1], [0, 1, 0], [-1, 0, 0]]
    expected: [sqrt(2)/2, 0, sqrt(2)/2, 0]
  - id: cube-y-mx
    input: [[0, -1, 0], [1, 0, 0], [0, 0, 1]]
    expected: [sqrt(2)/2, 0, 0, sqrt(2)/2]
  - id: cube-my-x
    input: [[0, 1, 0], [-1, 0, 0], [0, 0, 1]]
    expected: [sqrt(2)/2, 0, 0, -sqrt(2)/2]
  - id: cube-z-y
    input: [[0, 0, -1], [0, 1, 0], [1, 0, 0]]
    expected: [sqrt(2)/2, 0, -sqrt(2)/2, 0]
  - id: cube-x-mz
    input: [[1, 0, 0], [0, 0, 1], [0, -1, 0]]
    expected: [sqrt(2)/2, -sqrt(2)/2, 0, 0]
  - id: cube-y-x
    input: [[0, 1, 0], [1, 0, 0], [0, 0, -1]]
    expected: [0, sqrt(2)/2, sqrt(2)/2, 0]
  - id: cube-z-my
    input: [[0, 0, 1], [0, -1, 0], [1, 0, 0]]
    expected: [0, sqrt(2)/2, 0, sqrt(2)/2]
  - id: cube-mz-my
    input: [[0, 0, -1], [0, -1, 0], [-1, 0, 0]]
    expected: [0, sqrt(2)/2, 0, -sqrt(2)/2]
  - id: cube-my-mx
    input: [[0, -1, 0], [-1, 0, 0], [0, 0, -1]]
    expected: [0, sqrt(2)/2, -sqrt(2)/2, 0]
  - id: cube-mx-z
    input: [[-1, 0, 0], [0, 0, 1], [0, 1, 0]]
    expected: [0, 0, sqrt(2)/2, sqrt(2)/2]
  - id: cube-mx-mz
    input: [[-1, 0, 0], [0, 0, -1], [0, -1, 0]]
    expected: [0, 0, sqrt(2)/2, -sqrt(2)/2]
  - id: cube-y-z
    input: [[0, 0, 1], [1, 0, 0], [0, 1, 0]]
    expected: [1/2, 1/2, 1/2, 1/2]
  - id: cube-mz-x
    input: [[0, 1, 0], [0, 0, -1], [-1, 0, 0]]
    expected: [1/2, 1/2, 1/2, -1/2]
  - id: cube-z-mx
    input: [[0, -1, 0], [0, 0, -1], [1, 0, 0]]
    expected: [1/2, 1/2, -1/2, 1/2]
  - id: cube-my-z
    input: [[0, 0, -1], [-1, 0, 0], [0, 1, 0]]
    expected: [1/2, 1/2, -1/2, -1/2]
  - id: cube-mz-mx
    input: [[0, -1, 0], [0, 0, 1], [-1, 0, 0]]
    expected: [1/2, -1/2, 1/2, 1/2]
  - id: cube-my-mz
    input: [[0, 0, 1], [-1, 0, 0], [0, -1, 0]]
    expected: [1/2, -1/2, 1/2, -1/2]
  - id: cube-y-mz
    input: [[0, 0, -1], [1, 0, 0], [0, -1, 0]]
    expected: [1/2, -1/2, -1/2, 1/2]
  - id: cube-z-x
    input: [[0, 1, 0], [0, 0, 1], [1, 0, 0]]
    expected: [1/2, -1/2, -1/2, -1/2]
