# What `rotcheck check --baseline` accepts. Give each finding a reason.
schema: 3
provenance: {rotcheck: 0.2.0}

findings:
# Agreed with the display team.
- id: quat_to_euler__quat2rpy:inaccurate:gimbal_lock
  finding: returns a different rotation near gimbal lock
  reason: The display never points straight up.
  functions: [quat2rpy]
  severity: error
  witnesses:
  - {input: [0.0, 0.7071067811865476, 0.0, 0.7071067811865476]}

- id: quat_to_euler__quat2rpy:not_a_rotation:gimbal_lock
  finding: returns something that is not a rotation near gimbal lock
  reason: The display never points straight up.
  functions: [quat2rpy]
  severity: error
  witnesses:
  - {input: [0.0, 0.7071067811865475, 0.0, 0.7071067811865477]}

- id: rotvec_to_quat__rotvec2quat:inaccurate:identity
  finding: returns a different rotation near the identity
  reason: The gyroscope cannot resolve turns this small.
  functions: [rotvec2quat]
  severity: error
  witnesses:
  - {input: [9.99999999997218e-06, 8.326672684688674e-17, 5.551115123125783e-17]}

functions:
  euler2quat:
    name: euler_to_quat__euler2quat
    call: [call, euler2quat, angles, sequence]
    default: euler:zyx,intrinsic
    sequences:
      euler:{},intrinsic -> quat:wxyz: [xyz, zyx]
  quat2mat: {name: quat_to_matrix__quat2mat, call: [call, quat2mat, q], convention: 'quat:wxyz -> matrix'}
  quat2rpy: {name: quat_to_euler__quat2rpy, call: [call, quat2rpy, q], convention: 'quat:wxyz -> euler:xyz,extrinsic'}
  quat_conj: {name: quat_inverse__quat_conj, call: [call, quat_conj, q], convention: 'quat:wxyz -> quat:wxyz'}
  quat_mul: {name: quat_multiply__quat_mul, call: [call, quat_mul, q1, q2], convention: 'quat:wxyz -> quat:wxyz'}
  rotate_vector: {name: quat_rotate__rotate_vector, call: [call, rotate_vector, q, v], convention: 'quat:wxyz -> vector'}
  rotvec2quat: {name: rotvec_to_quat__rotvec2quat, call: [call, rotvec2quat, v], convention: 'rotvec -> quat:wxyz'}

places:
- functions: [quat2rpy]
  results:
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
- functions: [rotvec2quat]
  results:
    identity, 1e-13: 3.1e-13 in 75%
    identity, 1e-12 to 1e-6: 3.2e-12 to 3.1e-6
    identity, 1e-5: 1e-5 in 56%
    right: tiny-7e-8-rotvec-to-quat

facts:
- functions: ['euler2quat[xyz]']
  NaN input: gives NaN
  float32 input: accepted
  quaternion sign: w may be negative
- functions: ['euler2quat[zyx]']
  NaN input: gives NaN
  quaternion sign: w may be negative
- functions: [quat_conj, quat_mul]
  NaN input: gives NaN
  float32 input: accepted
  non-unit quaternion: accepted
  quaternion sign: w may be negative
  zero quaternion: accepted silently
- functions: [rotate_vector, quat2mat]
  NaN input: gives NaN
  float32 input: accepted
  non-unit quaternion: accepted
  zero quaternion: gives NaN
- functions: [quat2rpy]
  NaN input: gives NaN
  euler range: '[-pi, pi] [-pi/2, pi/2] [-pi, pi]'
  float32 input: accepted
  non-unit quaternion: accepted
  zero quaternion: gives NaN
- functions: [rotvec2quat]
  NaN input: gives NaN
  float32 input: accepted
  quaternion sign: w may be negative
  quaternion sign, for usual inputs: w >= 0
