# Both poles of all 12 sequences. At a pole the outer turns share an axis, so only their sum or
# their difference is fixed; each expected triple puts all of it in the first angle.
schema: 1
precision: exact
source: exact algebra
why: The usual formulas for both outer angles are atan2(0, 0), and the poles differ in a sign.
cases:
  # From a matrix, intrinsic: the outer turns come to 150 degrees, or to -60 at the second pole.
  - id: lock-xyx-0-matrix
    from: matrix
    to: euler:xyx,intrinsic,deg
    input: [[1, 0, 0], [0, -sqrt(3)/2, -1/2], [0, 1/2, -sqrt(3)/2]]
    expected: [150, 0, 0]
    unique: false
  - id: lock-xyx-180-matrix
    from: matrix
    to: euler:xyx,intrinsic,deg
    input: [[-1, 0, 0], [0, 1/2, -sqrt(3)/2], [0, -sqrt(3)/2, -1/2]]
    expected: [-60, 180, 0]
    unique: false
  - id: lock-xyz-plus-90-matrix
    from: matrix
    to: euler:xyz,intrinsic,deg
    input: [[0, 0, 1], [1/2, -sqrt(3)/2, 0], [sqrt(3)/2, 1/2, 0]]
    expected: [150, 90, 0]
    unique: false
  - id: lock-xyz-minus-90-matrix
    from: matrix
    to: euler:xyz,intrinsic,deg
    input: [[0, 0, -1], [sqrt(3)/2, 1/2, 0], [1/2, -sqrt(3)/2, 0]]
    expected: [-60, -90, 0]
    unique: false
  - id: lock-xzx-0-matrix
    from: matrix
    to: euler:xzx,intrinsic,deg
    input: [[1, 0, 0], [0, -sqrt(3)/2, -1/2], [0, 1/2, -sqrt(3)/2]]
    expected: [150, 0, 0]
    unique: false
  - id: lock-xzx-180-matrix
    from: matrix
    to: euler:xzx,intrinsic,deg
    input: [[-1, 0, 0], [0, -1/2, sqrt(3)/2], [0, sqrt(3)/2, 1/2]]
    expected: [-60, 180, 0]
    unique: false
  - id: lock-xzy-plus-90-matrix
    from: matrix
    to: euler:xzy,intrinsic,deg
    input: [[0, -1, 0], [-sqrt(3)/2, 0, -1/2], [1/2, 0, -sqrt(3)/2]]
    expected: [150, 90, 0]
    unique: false
  - id: lock-xzy-minus-90-matrix
    from: matrix
    to: euler:xzy,intrinsic,deg
    input: [[0, 1, 0], [-1/2, 0, sqrt(3)/2], [sqrt(3)/2, 0, 1/2]]
    expected: [-60, -90, 0]
    unique: false
  - id: lock-yxy-0-matrix
    from: matrix
    to: euler:yxy,intrinsic,deg
    input: [[-sqrt(3)/2, 0, 1/2], [0, 1, 0], [-1/2, 0, -sqrt(3)/2]]
    expected: [150, 0, 0]
    unique: false
  - id: lock-yxy-180-matrix
    from: matrix
    to: euler:yxy,intrinsic,deg
    input: [[1/2, 0, sqrt(3)/2], [0, -1, 0], [sqrt(3)/2, 0, -1/2]]
    expected: [-60, 180, 0]
    unique: false
  - id: lock-yxz-plus-90-matrix
    from: matrix
    to: euler:yxz,intrinsic,deg
    input: [[-sqrt(3)/2, 1/2, 0], [0, 0, -1], [-1/2, -sqrt(3)/2, 0]]
    expected: [150, 90, 0]
    unique: false
  - id: lock-yxz-minus-90-matrix
    from: matrix
    to: euler:yxz,intrinsic,deg
    input: [[1/2, sqrt(3)/2, 0], [0, 0, 1], [sqrt(3)/2, -1/2, 0]]
    expected: [-60, -90, 0]
    unique: false
  - id: lock-yzx-plus-90-matrix
    from: matrix
    to: euler:yzx,intrinsic,deg
    input: [[0, sqrt(3)/2, 1/2], [1, 0, 0], [0, 1/2, -sqrt(3)/2]]
    expected: [150, 90, 0]
    unique: false
  - id: lock-yzx-minus-90-matrix
    from: matrix
    to: euler:yzx,intrinsic,deg
    input: [[0, 1/2, -sqrt(3)/2], [-1, 0, 0], [0, sqrt(3)/2, 1/2]]
    expected: [-60, -90, 0]
    unique: false
  - id: lock-yzy-0-matrix
    from: matrix
    to: euler:yzy,intrinsic,deg
    input: [[-sqrt(3)/2, 0, 1/2], [0, 1, 0], [-1/2, 0, -sqrt(3)/2]]
    expected: [150, 0, 0]
    unique: false
  - id: lock-yzy-180-matrix
    from: matrix
    to: euler:yzy,intrinsic,deg
    input: [[-1/2, 0, -sqrt(3)/2], [0, -1, 0], [-sqrt(3)/2, 0, 1/2]]
    expected: [-60, 180, 0]
    unique: false
  - id: lock-zxy-plus-90-matrix
    from: matrix
    to: euler:zxy,intrinsic,deg
    input: [[-sqrt(3)/2, 0, 1/2], [1/2, 0, sqrt(3)/2], [0, 1, 0]]
    expected: [150, 90, 0]
    unique: false
  - id: lock-zxy-minus-90-matrix
    from: matrix
    to: euler:zxy,intrinsic,deg
    input: [[1/2, 0, sqrt(3)/2], [-sqrt(3)/2, 0, 1/2], [0, -1, 0]]
    expected: [-60, -90, 0]
    unique: false
  - id: lock-zxz-0-matrix
    from: matrix
    to: euler:zxz,intrinsic,deg
    input: [[-sqrt(3)/2, -1/2, 0], [1/2, -sqrt(3)/2, 0], [0, 0, 1]]
    expected: [150, 0, 0]
    unique: false
  - id: lock-zxz-180-matrix
    from: matrix
    to: euler:zxz,intrinsic,deg
    input: [[1/2, -sqrt(3)/2, 0], [-sqrt(3)/2, -1/2, 0], [0, 0, -1]]
    expected: [-60, 180, 0]
    unique: false
  - id: lock-zyx-plus-90-matrix
    from: matrix
    to: euler:zyx,intrinsic,deg
    input: [[0, -1/2, -sqrt(3)/2], [0, -sqrt(3)/2, 1/2], [-1, 0, 0]]
    expected: [150, 90, 0]
    unique: false
  - id: lock-zyx-minus-90-matrix
    from: matrix
    to: euler:zyx,intrinsic,deg
    input: [[0, sqrt(3)/2, -1/2], [0, 1/2, sqrt(3)/2], [1, 0, 0]]
    expected: [-60, -90, 0]
    unique: false
  - id: lock-zyz-0-matrix
    from: matrix
    to: euler:zyz,intrinsic,deg
    input: [[-sqrt(3)/2, -1/2, 0], [1/2, -sqrt(3)/2, 0], [0, 0, 1]]
    expected: [150, 0, 0]
    unique: false
  - id: lock-zyz-180-matrix
    from: matrix
    to: euler:zyz,intrinsic,deg
    input: [[-1/2, sqrt(3)/2, 0], [sqrt(3)/2, 1/2, 0], [0, 0, -1]]
    expected: [-60, 180, 0]
    unique: false
  # From a quaternion, extrinsic: the outer turns come to -120 degrees, or to 120 at the second
  # pole.
  - id: lock-xyx-0-quat
    from: quat:wxyz
    to: euler:xyx,extrinsic,deg
    input: [1/2, -sqrt(3)/2, 0, 0]
    expected: [-120, 0, 0]
    unique: false
  - id: lock-xyx-180-quat
    from: quat:wxyz
    to: euler:xyx,extrinsic,deg
    input: [0, 0, 1/2, -sqrt(3)/2]
    expected: [120, 180, 0]
    unique: false
  - id: lock-xyz-plus-90-quat
    from: quat:wxyz
    to: euler:xyz,extrinsic,deg
    input: [sqrt(2)/4, -sqrt(6)/4, sqrt(2)/4, sqrt(6)/4]
    expected: [-120, 90, 0]
    unique: false
  - id: lock-xyz-minus-90-quat
    from: quat:wxyz
    to: euler:xyz,extrinsic,deg
    input: [sqrt(2)/4, sqrt(6)/4, -sqrt(2)/4, sqrt(6)/4]
    expected: [120, -90, 0]
    unique: false
  - id: lock-xzx-0-quat
    from: quat:wxyz
    to: euler:xzx,extrinsic,deg
    input: [1/2, -sqrt(3)/2, 0, 0]
    expected: [-120, 0, 0]
    unique: false
  - id: lock-xzx-180-quat
    from: quat:wxyz
    to: euler:xzx,extrinsic,deg
    input: [0, 0, sqrt(3)/2, 1/2]
    expected: [120, 180, 0]
    unique: false
  - id: lock-xzy-plus-90-quat
    from: quat:wxyz
    to: euler:xzy,extrinsic,deg
    input: [sqrt(2)/4, -sqrt(6)/4, -sqrt(6)/4, sqrt(2)/4]
    expected: [-120, 90, 0]
    unique: false
  - id: lock-xzy-minus-90-quat
    from: quat:wxyz
    to: euler:xzy,extrinsic,deg
    input: [sqrt(2)/4, sqrt(6)/4, -sqrt(6)/4, -sqrt(2)/4]
    expected: [120, -90, 0]
    unique: false
  - id: lock-yxy-0-quat
    from: quat:wxyz
    to: euler:yxy,extrinsic,deg
    input: [1/2, 0, -sqrt(3)/2, 0]
    expected: [-120, 0, 0]
    unique: false
  - id: lock-yxy-180-quat
    from: quat:wxyz
    to: euler:yxy,extrinsic,deg
    input: [0, 1/2, 0, sqrt(3)/2]
    expected: [120, 180, 0]
    unique: false
  - id: lock-yxz-plus-90-quat
    from: quat:wxyz
    to: euler:yxz,extrinsic,deg
    input: [sqrt(2)/4, sqrt(2)/4, -sqrt(6)/4, -sqrt(6)/4]
    expected: [-120, 90, 0]
    unique: false
  - id: lock-yxz-minus-90-quat
    from: quat:wxyz
    to: euler:yxz,extrinsic,deg
    input: [sqrt(2)/4, -sqrt(2)/4, sqrt(6)/4, -sqrt(6)/4]
    expected: [120, -90, 0]
    unique: false
  - id: lock-yzx-plus-90-quat
    from: quat:wxyz
    to: euler:yzx,extrinsic,deg
    input: [sqrt(2)/4, sqrt(6)/4, -sqrt(6)/4, sqrt(2)/4]
    expected: [-120, 90, 0]
    unique: false
  - id: lock-yzx-minus-90-quat
    from: quat:wxyz
    to: euler:yzx,extrinsic,deg
    input: [sqrt(2)/4, sqrt(6)/4, sqrt(6)/4, -sqrt(2)/4]
    expected: [120, -90, 0]
    unique: false
  - id: lock-yzy-0-quat
    from: quat:wxyz
    to: euler:yzy,extrinsic,deg
    input: [1/2, 0, -sqrt(3)/2, 0]
    expected: [-120, 0, 0]
    unique: false
  - id: lock-yzy-180-quat
    from: quat:wxyz
    to: euler:yzy,extrinsic,deg
    input: [0, -sqrt(3)/2, 0, 1/2]
    expected: [120, 180, 0]
    unique: false
  - id: lock-zxy-plus-90-quat
    from: quat:wxyz
    to: euler:zxy,extrinsic,deg
    input: [sqrt(2)/4, sqrt(2)/4, sqrt(6)/4, -sqrt(6)/4]
    expected: [-120, 90, 0]
    unique: false
  - id: lock-zxy-minus-90-quat
    from: quat:wxyz
    to: euler:zxy,extrinsic,deg
    input: [sqrt(2)/4, -sqrt(2)/4, sqrt(6)/4, sqrt(6)/4]
    expected: [120, -90, 0]
    unique: false
  - id: lock-zxz-0-quat
    from: quat:wxyz
    to: euler:zxz,extrinsic,deg
    input: [1/2, 0, 0, -sqrt(3)/2]
    expected: [-120, 0, 0]
    unique: false
  - id: lock-zxz-180-quat
    from: quat:wxyz
    to: euler:zxz,extrinsic,deg
    input: [0, 1/2, -sqrt(3)/2, 0]
    expected: [120, 180, 0]
    unique: false
  - id: lock-zyx-plus-90-quat
    from: quat:wxyz
    to: euler:zyx,extrinsic,deg
    input: [sqrt(2)/4, -sqrt(6)/4, sqrt(2)/4, -sqrt(6)/4]
    expected: [-120, 90, 0]
    unique: false
  - id: lock-zyx-minus-90-quat
    from: quat:wxyz
    to: euler:zyx,extrinsic,deg
    input: [sqrt(2)/4, -sqrt(6)/4, -sqrt(2)/4, sqrt(6)/4]
    expected: [120, -90, 0]
    unique: false
  - id: lock-zyz-0-quat
    from: quat:wxyz
    to: euler:zyz,extrinsic,deg
    input: [1/2, 0, 0, -sqrt(3)/2]
    expected: [-120, 0, 0]
    unique: false
  - id: lock-zyz-180-quat
    from: quat:wxyz
    to: euler:zyz,extrinsic,deg
    input: [0, sqrt(3)/2, 1/2, 0]
    expected: [120, 180, 0]
    unique: false
