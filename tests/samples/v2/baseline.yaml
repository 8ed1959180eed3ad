# What `rotcheck check --baseline` accepts. Give each finding a reason.
schema: 2

findings:
- id: euler_to_matrix:inaccurate:identity
  finding: returns a different rotation near the identity
  reason: Our gyroscope cannot resolve turns this small.
  severity: error
  places:
  - sequences: [xyz]
    identity 1e-13: 3.2e-13 in 56%
    identity 1e-12 to 1e-5: 3.2e-12 to 3.2e-5 in 100%
    identity 1e-4: 1.6e-4 in 70%
    right: [defect-matrix-to-axis-angle-tiny, defect-matrix-to-axis-angle-tiny-rounded, tiny-7e-8-rotvec-to-quat]
  witnesses:
  - sequence: xyz
    input: [-9.868421218217228e-05, -9.303540984544207e-05, 8.465390111610101e-05]

- id: rotvec_to_quat:inaccurate:identity
  finding: returns a different rotation near the identity
  reason: Our gyroscope cannot resolve turns this small.
  severity: error
  places:
  - identity 1e-13: 3.2e-13 in 65%
    identity 1e-12 to 1e-5: 3.2e-12 to 3.2e-5 in 100%
    identity 1e-4: 1e-4 in 62%
    right: [defect-matrix-to-axis-angle-tiny, defect-matrix-to-axis-angle-tiny-rounded, tiny-7e-8-rotvec-to-quat]
  witnesses:
  - input: [-5.773502687118313e-05, 5.773502687107211e-05, 5.773502687129415e-05]

conventions:
  euler_to_matrix[xyz]: euler:xyz,intrinsic -> matrix
  euler_to_matrix[yzx]: euler:yzx,intrinsic -> matrix
  euler_to_matrix[zyx]: euler:zyx,intrinsic -> matrix
  rotvec_to_quat: rotvec -> quat:wxyz

facts:
  euler_to_matrix:
    NaN input: gives NaN
  euler_to_matrix[xyz]:
    float32 input: accepted
  rotvec_to_quat:
    NaN input: gives NaN
    float32 input: accepted
    quaternion sign: w >= 0
