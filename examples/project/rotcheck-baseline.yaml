# What `rotcheck check --baseline` accepts. Give each finding a reason.
schema: 3
provenance: {rotcheck: 0.2.0}

findings:
- id: quat_to_euler:inaccurate:gimbal_lock
  finding: returns a different rotation near gimbal lock
  reason: Within 1e-4 rad of vertical we show roll as zero, so that the display does not spin. That costs at most 0.012 degrees, and no control loop reads these angles.
  severity: error
  witnesses:
  - {input: [0.4999749993750315, 0.5000249993749686, 0.5000249993749688, -0.4999749993750308]}

functions:
  euler_to_quat: {convention: 'euler:zyx,intrinsic -> quat:wxyz'}
  quat_multiply: {convention: 'quat:wxyz -> quat:wxyz'}
  quat_to_euler: {convention: 'quat:wxyz -> euler:zyx,intrinsic'}
  quat_to_matrix: {convention: 'quat:wxyz -> matrix'}

places:
- functions: [quat_to_euler]
  results:
    gimbal_lock, 1e-13 to 1e-6: 6.3e-13 to 6.2e-6 in 82%
    gimbal_lock, 1e-5: 6.2e-5 in 94%
    gimbal_lock, 1e-4: 2e-4 in 64%
    gimbal_lock, 1e-3: 2.3e-12 in 24%
    gimbal_lock pole 1, 1e-2: 1.4e-13 in 0.68%
    gimbal_lock pole 2, 1e-2: 2.2e-13 in 1.2%

facts:
- functions: [euler_to_quat]
  NaN input: gives NaN
  float32 input: accepted
  quaternion sign: w may be negative
- functions: [quat_multiply]
  NaN input: gives NaN
  float32 input: accepted
  non-unit quaternion: accepted
  quaternion sign: w may be negative
  zero quaternion: accepted silently
- functions: [quat_to_euler]
  NaN input: gives NaN
  at gimbal lock: zeroes a2
  euler range: '[-pi, pi] [-pi/2, pi/2] [-pi, pi]'
  float32 input: accepted
  non-unit quaternion: accepted
  zero quaternion: gives NaN
- functions: [quat_to_matrix]
  NaN input: gives NaN
  float32 input: accepted
  non-unit quaternion: accepted
  zero quaternion: gives NaN
