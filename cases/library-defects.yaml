# Inputs on which released libraries fail, bit for bit and in the form that the function takes. The
# right values are exact algebra, or come from mpmath at 120 digits or more: Rodrigues' formula, an
# SVD for the nearest rotation, and arctangents of matrix entries.
schema: 1
binary: float64
precision: 1e-19
cases:
  # Gimbal lock.
  - id: defect-quat-to-euler-near-lock
    from: quat:wxyz
    to: euler:xyz,extrinsic
    input: [0.517382160899394, 0.48199138953208953, -0.5173821608993926, 0.48199138953208914]
    expected: [1.01299473168091951844, -1.57079632679489450543, 0.48700526831908051744]
    source: transforms3d 0.4.2, quat2euler
    why: Gave 0.148 rad off, since the outer angles come separately from terms that cancel.
  - id: defect-matrix-to-euler-near-lock
    from: matrix
    to: euler:xyz,extrinsic
    input:
      - [1.1102230246251565e-15, 0.74570521217672, -0.666276021279824]
      - [-2.220446049250313e-16, -0.6662760212798238, -0.74570521217672]
      - [-0.9999999999999998, 8.326672684688674e-16, 0.0]
    expected: [1.87819641429192000209, 1.5707963267948956705, -0.42180358570807986178]
    source: transforms3d 0.4.2, mat2euler
    why: Gave 0.53 rad off, on a matrix that is a few ulp from orthogonal and 1e-15 from lock.
  - id: defect-quat-to-euler-at-lock
    from: quat:wxyz
    to: euler:Rx(a2)Ry(a1)Rz(a0)
    input: [0.5, 0.5, 0.5, 0.5]
    expected: [pi/2, pi/2, 0]
    unique: false
    source: pyquaternion 0.9.9, yaw_pitch_roll
    why: Gave (0, pi/2, 0), losing both outer angles.
  - id: defect-quat-to-euler-arcsine
    from: quat:wxyz
    to: euler:Rx(a2)Ry(a1)Rz(a0)
    input: [0.7071067811865476, 0, 0.7071067811865476, 0]
    expected: [0, pi/2, 0]
    unique: false
    source: pyquaternion 0.9.9, yaw_pitch_roll
    why: Gave NaN, since the sine rounds to just above 1.
  - id: defect-quat-to-euler-ulps-from-lock
    from: quat:wxyz
    to: euler:xyz,extrinsic
    input: [0.6205445805637456, 0.339005049421045, 0.6205445805637456, -0.33900504942104476]
    expected: [2.07079632679489659933, 1.57079632679489630521, 1.07079632679489663914]
    source: PyGLM 2.8.3, eulerAngles in float64
    why: Gave 0.24 rad off, a few ulp from lock.
  - id: defect-quat-to-euler-snaps-to-lock
    from: quat:xyzw
    to: euler:xyz,intrinsic
    input: [0.6966932945469108, 0.12012135785919184, 0.6969430512765076, 0.12024847606862543]
    expected: [0.29999999999997943035, 1.57039999999999997789, 2.5000000000000205647]
    source: three.js 0.187.0, Euler.setFromQuaternion
    why: Gave 7.5e-4 rad off, by treating a pitch of 1.5704 as lock.
  - id: defect-quat-to-euler-inside-threshold
    from: quat:xyzw
    to: euler:zyx,intrinsic
    input: [0.6899406346013891, 0.15486111608630115, -0.6899405711612872, 0.1548611110510786]
    expected: [0.30000000020163665293, 1.57079623679489660332, 3.00000000020163664417]
    source: SciPy 1.17.1, Rotation.as_euler
    why: Gave 1.8e-7 rad off, by treating 9e-8 from lock as lock.
  - id: control-quat-to-euler-outside-threshold
    from: quat:xyzw
    to: euler:zyx,intrinsic
    input: [0.6899409200817787, 0.15486113874478702, -0.6899402856807593, 0.15486108839256169]
    expected: [0.30000000004153185224, 1.57079542679489662902, 3.00000000004153185546]
    source: SciPy 1.17.1, Rotation.as_euler
    why: Was right at 9e-7 from lock, just outside the threshold of the case above.
  # Half turns.
  - id: defect-matrix-to-quat-half-turn
    from: matrix
    to: quat:wxyz
    input: [[1, 0, 0], [0, -1, 0], [0, 0, -1]]
    expected: [0, 1, 0, 0]
    source: AHRS 0.4.0, dcm2quat and chiaverini
    why: Gave NaN and the identity, since the trace is -1.
  - id: defect-matrix-to-quat-half-turn-signs
    from: matrix
    to: quat:wxyz
    input: [[0, -1, 0], [-1, 0, 0], [0, 0, -1]]
    expected: [0, sqrt(2)/2, -sqrt(2)/2, 0]
    source: AHRS 0.4.0, sarabandi and hughes
    why: Gave the half turn about (1, 1, 0).
  - id: defect-matrix-to-axis-angle-half-turn-signs
    from: matrix
    to: axis_angle
    input: [[0, -1, 0], [-1, 0, 0], [0, 0, -1]]
    expected: [sqrt(2)/2, -sqrt(2)/2, 0, pi]
    unique: false
    source: pytransform3d 3.15.0, axis_angle_from_matrix
    why: Gave the axis (1, 1, 0); mended in 3.16.0.
  - id: defect-matrix-to-rotvec-near-half-turn
    from: matrix
    to: rotvec
    input:
      - [-0.999999999999995, -9.999999995880663e-08, 0]
      - [9.999999995880663e-08, -0.999999999999995, 0]
      - [0, 0, 1]
    expected: [0, 0, 3.14159255358979327966]
    source: spatialmath-python 1.1.19, trlog
    why: Gave an angle of 3.14285 for pi - 1e-7.
  - id: defect-matrix-to-axis-angle-near-half-turn
    from: matrix
    to: axis_angle
    input:
      - [-0.999999999999995, -9.999999995880663e-08, 0]
      - [9.999999995880663e-08, -0.999999999999995, 0]
      - [0, 0, 1]
    expected: [0, 0, 1, 3.14159255358979327966]
    source: spatialmath-python 1.1.19, tr2angvec
    why: Gave an angle of 3.14285 for pi - 1e-7.
  - id: defect-matrix-to-axis-angle-snaps-to-half-turn
    from: matrix
    to: axis_angle
    input:
      - [-0.9999920000106667, -0.003999989333341993, 0]
      - [0.003999989333341993, -0.9999920000106667, 0]
      - [0, 0, 1]
    expected: [0, 0, 1, 3.13759265358979311251]
    source: three.js 0.187.0, Vector4.setAxisAngleFromRotationMatrix
    why: Gave pi for pi - 0.004.
  # The identity and small angles.
  - id: defect-matrix-to-axis-angle-snaps-to-identity
    from: matrix
    to: axis_angle
    input:
      - [0.9999920000106667, -0.003999989333341867, 0]
      - [0.003999989333341867, 0.9999920000106667, 0]
      - [0, 0, 1]
    expected: [0, 0, 1, 0.00400000000000000019]
    source: three.js 0.187.0, Vector4.setAxisAngleFromRotationMatrix
    why: Gave 0 for 0.004 rad.
  - id: defect-matrix-to-axis-angle-tiny
    from: matrix
    to: axis_angle
    input:
      - [1.0, -6.324555320336759e-09, 6.661338147750939e-17]
      - [6.324555320336759e-09, 0.9999999999999998, -1.8973665961010277e-08]
      - [6.661338147750939e-17, 1.8973665961010277e-08, 0.9999999999999998]
    expected: [0.94868329805051380171, 0, 0.31622776601683792688, 0.00000002]
    source: transforms3d 0.4.2, mat2axangle
    why: Gave 0.56 rad for 2e-8 about (3, 0, 1). The eigenvector comes from LAPACK, so it may vary.
  - id: defect-matrix-to-axis-angle-tiny-rounded
    from: matrix
    to: axis_angle
    input:
      - [1.0, -6.324555320336759e-09, 6e-17]
      - [6.324555320336759e-09, 0.9999999999999999, -1.8973665961010277e-08]
      - [6e-17, 1.8973665961010277e-08, 0.9999999999999999]
    expected: [0.94868329805051379728, 0, 0.31622776601683794017, 0.00000002]
    source: transforms3d 0.4.2, mat2axangle
    why: Gave -0.24 rad for the same turn, rounded another way.
  - id: defect-quat-to-axis-angle-tiny
    from: quat:wxyz
    to: axis_angle
    input: [1, 0, 0, 5e-09]
    expected: [0, 0, 1, 0.00000001000000000000000013]
    source: transforms3d 0.4.2, quat2axangle
    why: Gave 0 for 1e-8 rad.
  - id: defect-quat-to-axis-angle-minus-identity
    from: quat:wxyz
    to: axis_angle
    input: [-1, 0, 0, 0]
    expected: [1, 0, 0, 0]
    unique: false
    source: AHRS 0.4.0, Quaternion.to_axang
    why: Gave a NaN axis.
  - id: defect-rotvec-to-quat-zero
    from: rotvec
    to: quat:wxyz
    input: [0, 0, 0]
    expected: [1, 0, 0, 0]
    source: spatialmath-python 1.1.19, UnitQuaternion.EulerVec
    why: Raised an exception.
  # Slerp and the shortest turn.
  - id: defect-slerp-long-way
    operation: quat_slerp
    from: quat:wxyz
    input: [[1, 0, 0, 0], [-0.8, 0, 0, -0.6], 0.5]
    expected: [0.94868329805051380662, 0, 0, 0.31622776601683791213]
    source: pyquaternion 0.9.2, Quaternion.slerp
    why: Went the long way round.
  - id: defect-slerp-near-ends
    operation: quat_slerp
    from: quat:xyzw
    input: [[0, 0, 0, 1], [0, 0, 0.0004999999791666669, 0.9999998750000026], 0.1]
    expected: [0, 0, 0.00004999999997916667, 0.99999999875000000026]
    source: three.js 0.93.0, Quaternion.slerp
    why: Gave the midpoint, z = 2.5e-4, whatever t was.
  - id: defect-between-nearly-opposite
    operation: quat_between
    from: quat:xyzw
    input: [[0, 0, 1], [0.0009999998333333417, 0, -0.9999995000000417]]
    expected: [0, 0.99999987500000260417, 0, 0.00049999997916666693]
    source: three.js 0.126.1, Quaternion.setFromUnitVectors
    why: Missed the target, taking vectors 0.001 rad from opposite as opposite.
  - id: defect-between-ulps-from-opposite
    operation: quat_between
    from: quat:xyzw
    input: [[0, 0, 1], [0, 2.220446049250313e-16, -0.9999999999999996]]
    expected: [-1, 0, 0, 0.00000000000000011102]
    source: three.js 0.177.0, Quaternion.setFromUnitVectors
    why: Missed the target, since 1 + u.v is nothing but rounding error.
  # Others.
  - id: defect-quat-to-euler-sum-one
    from: quat:wxyz
    to: euler:xyz,extrinsic,passive
    input: [0, 1, 0, 0]
    expected: [pi, 0, 0]
    source: AHRS 0.4.0, q2euler
    why: Gave zeros for any quaternion whose components sum to 1.
  - id: defect-matrix-to-euler-integers
    from: matrix
    to: euler:xyz,extrinsic
    input: [[0, -1, 0], [1, 0, 0], [0, 0, 1]]
    expected: [0, 0, pi/2]
    source: transforms3d 0.4.2, mat2euler
    why: Raised an exception under NumPy 2 when given these as integers.
