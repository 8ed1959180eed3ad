# What `rotcheck check --baseline` accepts. Give each finding a reason.
# `--write-baseline` keeps your reasons and limits, but not comments.
schema: 1

findings:
- id: quat_to_euler:inaccurate:gimbal_lock
  finding: returns a different rotation near gimbal lock
  reason: Within 1e-4 rad of vertical we show roll as zero, so that the display does not spin. That costs at most 0.012 degrees, and no control loop reads these angles.
  severity: error
  ceiling: 0.0006
  reach: 0.001
  witnesses:
  - input: [-0.632423908466544, -0.3162435770098343, 0.6324871540196686, -0.3162119542332718]
  - input: [0.7071035623584426, 0.0, 0.70711, 0.0]
  - input: [-0.7070714249636489, -0.0, 0.7071421356416792, -0.0]

conventions:
  euler_to_quat: euler:zyx,intrinsic -> quat:wxyz
  quat_multiply: quat:wxyz -> quat:wxyz
  quat_to_euler: quat:wxyz -> euler:zyx,intrinsic
  quat_to_matrix: quat:wxyz -> matrix
