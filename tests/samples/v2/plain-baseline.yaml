# What `rotcheck check --baseline` accepts. Give each finding a reason.
schema: 2

findings:
# Agreed with the display team.
- id: quat_to_euler__quat2rpy:inaccurate:gimbal_lock
  finding: returns a different rotation near gimbal lock
  reason: The display never points straight up.
  severity: error
  witnesses:
  - input: [0.0, 0.7071067811865476, 0.0, 0.7071067811865476]

- id: quat_to_euler__quat2rpy:not_a_rotation:gimbal_lock
  finding: returns something that is not a rotation near gimbal lock
  reason: The display never points straight up.
  severity: error
  witnesses:
  - input: [0.0, 0.7071067811865475, 0.0, 0.7071067811865477]

- id: rotvec_to_quat__rotvec2quat:inaccurate:identity
  finding: returns a different rotation near the identity
  reason: The gyroscope cannot resolve turns this small.
  severity: error
  witnesses:
  - input: [9.99999999997218e-06, 8.326672684688674e-17, 5.551115123125783e-17]

places:
  quat_to_euler__quat2rpy:
  - results:
      gimbal_lock, 0: 3.1 in 91%
      gimbal_lock, 1e-17 to 1e-15: 7.5 to 0.8 in 66%
      gimbal_lock, 1e-14 to 1e-11: 0.021 to 3.9e-5 in 72%
      gimbal_lock, 1e-10 to 1e-9: 2.5e-6 to 2.8e-7 in 38%
      gimbal_lock, 1e-8 to 1e-6: 3.6e-8 to 6e-10 in 86%
      gimbal_lock, 1e-5 to 1e-4: 4.4e-11 to 5.4e-12 in 61%
      gimbal_lock, 1e-3: 5.9e-13 in 27%
      gimbal_lock, 0 to 1e-13: not_a_rotation in 14%
      gimbal_lock, 1e-12 to 1e-9: not_a_rotation in 15%
      gimbal_lock pole 1, 1e-8: not_a_rotation in 7.5%
      gimbal_lock pole 2, 1e-8: not_a_rotation in 2.7%
      right: cube-z-y
  rotvec_to_quat__rotvec2quat:
  - results:
      identity, 1e-13: 3.1e-13 in 75%
      identity, 1e-12 to 1e-6: 3.2e-12 to 3.1e-6
      identity, 1e-5: 1e-5 in 56%
      right: tiny-7e-8-rotvec-to-quat

conventions:
  euler_to_quat__euler2quat[xyz]: euler:xyz,intrinsic -> quat:wxyz
  euler_to_quat__euler2quat[zyx]: euler:zyx,intrinsic -> quat:wxyz
  quat_inverse__quat_conj: quat:wxyz -> quat:wxyz
  quat_multiply__quat_mul: quat:wxyz -> quat:wxyz
  quat_rotate__rotate_vector: quat:wxyz -> vector
  quat_to_euler__quat2rpy: quat:wxyz -> euler:xyz,extrinsic
  quat_to_matrix__quat2mat: quat:wxyz -> matrix
  rotvec_to_quat__rotvec2quat: rotvec -> quat:wxyz

facts:
  euler_to_quat__euler2quat:
  - sequences: [xyz]
    NaN input: gives NaN
    float32 input: accepted
    quaternion sign: w may be negative
  - sequences: [zyx]
    NaN input: gives NaN
    quaternion sign: w may be negative
  quat_inverse__quat_conj:
  - NaN input: gives NaN
    float32 input: accepted
    non-unit quaternion: accepted
    quaternion sign: w may be negative
    zero quaternion: accepted silently
  quat_multiply__quat_mul:
  - NaN input: gives NaN
    float32 input: accepted
    non-unit quaternion: accepted
    quaternion sign: w may be negative
    zero quaternion: accepted silently
  quat_rotate__rotate_vector:
  - NaN input: gives NaN
    float32 input: accepted
    non-unit quaternion: accepted
    zero quaternion: gives NaN
  quat_to_euler__quat2rpy:
  - NaN input: gives NaN
    at gimbal lock: zeroes a0 and a2
    euler range: '[-pi, pi] [-pi/2, pi/2] [-pi, pi]'
    float32 input: accepted
    non-unit quaternion: accepted
    zero quaternion: gives NaN
  quat_to_matrix__quat2mat:
  - NaN input: gives NaN
    float32 input: accepted
    non-unit quaternion: accepted
    zero quaternion: gives NaN
  rotvec_to_quat__rotvec2quat:
  - NaN input: gives NaN
    float32 input: accepted
    quaternion sign: w >= 0
