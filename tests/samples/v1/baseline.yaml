# What `rotcheck check --baseline` accepts. Give each finding a reason.
# `--write-baseline` keeps your reasons and limits, but not comments.
schema: 1

findings:
- id: euler_to_matrix:inaccurate:identity
  finding: returns a different rotation near the identity
  reason: Our gyroscope cannot resolve turns this small.
  severity: error
  ceiling: 0.00048
  reach: 0.01
  sequences: [xyz]
  witnesses:
  - sequence: xyz
    input: [-9.868421218225943e-05, -9.303540984534963e-05, 8.465390111610101e-05]
  - sequence: xyz
    input: [0.0, 0.0, 3.0e-05]
  - sequence: xyz
    input: [-9.456809231486838e-05, -5.326681142224342e-05, -8.860435099070562e-05]

- id: rotvec_to_quat:inaccurate:identity
  finding: returns a different rotation near the identity
  reason: Our gyroscope cannot resolve turns this small.
  severity: error
  ceiling: 0.0003
  reach: 0.001
  witnesses:
  - input: [-5.773502687118313e-05, 5.773502687107211e-05, 5.773502687129415e-05]
  - input: [0.0, 0.0, 1.0e-05]
  - input: [5.773502687093333e-05, -5.773502687087782e-05, 5.77350268707668e-05]

conventions:
  euler_to_matrix[xyz]: euler:xyz,intrinsic -> matrix
  euler_to_matrix[yzx]: euler:yzx,intrinsic -> matrix
  euler_to_matrix[zyx]: euler:zyx,intrinsic -> matrix
  rotvec_to_quat: rotvec -> quat:wxyz
