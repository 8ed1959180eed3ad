# What `rotcheck check --baseline` accepts. Give each finding a reason.
schema: 2

findings:
- id: euler_to_matrix:inaccurate:identity
  finding: returns a different rotation near the identity
  reason: Our gyroscope cannot resolve turns this small.
  severity: error
  witnesses:
  - sequence: xyz
    input: [-8.071909662224104e-05, 8.071258131264002e-05, 8.071909662224104e-05]

- id: rotvec_to_quat:inaccurate:identity
  finding: returns a different rotation near the identity
  reason: Our gyroscope cannot resolve turns this small.
  severity: error
  witnesses:
  - input: [0.0, -7.071067805972922e-05, 7.071067805972919e-05]

places:
  euler_to_matrix:
  - sequences: [xyz]
    results:
      identity, 1e-13: 3.1e-13 in 50%
      identity, 1e-12 to 1e-5: 3.2e-12 to 3.1e-5
      identity, 1e-4: 1.4e-4 in 73%
      right: tiny-7e-8-rotvec-to-quat
  rotvec_to_quat:
  - results:
      identity, 1e-13: 2.8e-13 in 72%
      identity, 1e-12 to 1e-5: 3.4e-12 to 3.1e-5
      identity, 1e-4: 1e-4 in 60%
      right: tiny-7e-8-rotvec-to-quat

conventions:
  euler_to_matrix[xyz]: euler:xyz,intrinsic -> matrix
  euler_to_matrix[yzx]: euler:yzx,intrinsic -> matrix
  euler_to_matrix[zyx]: euler:zyx,intrinsic -> matrix
  rotvec_to_quat: rotvec -> quat:wxyz

facts:
  euler_to_matrix:
  - sequences: [xyz]
    NaN input: gives NaN
    batch of batches: refused
    empty batch: accepted
    float32 input: accepted
    row without a batch: refused
  - sequences: [yzx, zyx]
    NaN input: gives NaN
  rotvec_to_quat:
  - NaN input: gives NaN
    batch of batches: refused
    empty batch: accepted
    float32 input: accepted
    quaternion sign: w >= 0
    row without a batch: refused
