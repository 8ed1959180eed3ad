# What `rotcheck check --baseline` accepts. Give each finding a reason.
schema: 2

findings:
- id: quat_to_euler:inaccurate:gimbal_lock
  finding: returns a different rotation near gimbal lock
  reason: Within 1e-4 rad of vertical we show roll as zero, so that the display does not spin. That costs at most 0.012 degrees, and no control loop reads these angles.
  severity: error
  places:
  - gimbal_lock 1e-13 to 1e-6: 6.3e-13 to 6.3e-6 in 81%
    gimbal_lock 1e-5: 6.2e-5 in 95%
    gimbal_lock 1e-4: 2e-4 in 63%
    gimbal_lock 1e-3: 1.8e-12 in 25%
  witnesses:
  - input: [-0.632423908466544, -0.3162435770098343, 0.6324871540196686, -0.3162119542332718]

conventions:
  euler_to_quat: euler:zyx,intrinsic -> quat:wxyz
  quat_multiply: quat:wxyz -> quat:wxyz
  quat_to_euler: quat:wxyz -> euler:zyx,intrinsic
  quat_to_matrix: quat:wxyz -> matrix

facts:
  euler_to_quat:
    NaN input: gives NaN
    float32 input: accepted
    quaternion sign: w may be negative
  quat_multiply:
    NaN input: gives NaN
    float32 input: accepted
    non-unit quaternion: accepted
    quaternion sign: w may be negative
    zero quaternion: accepted silently
  quat_to_euler:
    NaN input: gives NaN
    at gimbal lock: zeroes a2
    euler range: '[-pi, pi] [-pi/2, pi/2] [-pi, pi]'
    float32 input: accepted
    non-unit quaternion: accepted
    zero quaternion: gives NaN
  quat_to_matrix:
    NaN input: gives NaN
    float32 input: accepted
    non-unit quaternion: accepted
    zero quaternion: gives NaN
