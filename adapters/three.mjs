// three.js.

import * as THREE from "three";

export const EULER_SEQUENCES = ["XYZ", "XZY", "YXZ", "YZX", "ZXY", "ZYX"];

// set() takes rows, although the elements are stored by column.
function matrix(m) {
  return new THREE.Matrix4().set(...m[0], 0, ...m[1], 0, ...m[2], 0, 0, 0, 0, 1);
}

function rows(m) {
  return [0, 1, 2].map((row) => [0, 1, 2].map((column) => m.elements[4 * column + row]));
}

export function quat_to_matrix(q) {
  return rows(new THREE.Matrix4().makeRotationFromQuaternion(new THREE.Quaternion(...q)));
}

export function quat_to_euler__setFromQuaternion(q, sequence) {
  const { x, y, z } = new THREE.Euler().setFromQuaternion(new THREE.Quaternion(...q), sequence);
  return [x, y, z];
}

export function quat_to_axis_angle__setAxisAngleFromQuaternion(q) {
  return new THREE.Vector4().setAxisAngleFromQuaternion(new THREE.Quaternion(...q)).toArray();
}

export function matrix_to_quat(m) {
  return new THREE.Quaternion().setFromRotationMatrix(matrix(m)).toArray();
}

export function matrix_to_euler__setFromRotationMatrix(m, sequence) {
  const { x, y, z } = new THREE.Euler().setFromRotationMatrix(matrix(m), sequence);
  return [x, y, z];
}

export function matrix_to_axis_angle__setAxisAngleFromRotationMatrix(m) {
  return new THREE.Vector4().setAxisAngleFromRotationMatrix(matrix(m)).toArray();
}

export function euler_to_quat(angles, sequence) {
  return new THREE.Quaternion().setFromEuler(new THREE.Euler(...angles, sequence)).toArray();
}

export function euler_to_matrix(angles, sequence) {
  return rows(new THREE.Matrix4().makeRotationFromEuler(new THREE.Euler(...angles, sequence)));
}

export function axis_angle_to_quat(axis, angle) {
  return new THREE.Quaternion().setFromAxisAngle(new THREE.Vector3(...axis), angle).toArray();
}

export function axis_angle_to_matrix(axis, angle) {
  return rows(new THREE.Matrix4().makeRotationAxis(new THREE.Vector3(...axis), angle));
}

export function quat_multiply(a, b) {
  return new THREE.Quaternion(...a).multiply(new THREE.Quaternion(...b)).toArray();
}

export function quat_inverse(q) {
  return new THREE.Quaternion(...q).invert().toArray();
}

export function quat_inverse__conjugate(q) {
  return new THREE.Quaternion(...q).conjugate().toArray();
}

export function quat_rotate(q, v) {
  return new THREE.Vector3(...v).applyQuaternion(new THREE.Quaternion(...q)).toArray();
}

export function quat_slerp__slerp(a, b, t) {
  return new THREE.Quaternion(...a).slerp(new THREE.Quaternion(...b), t).toArray();
}

export function quat_slerp__slerpFlat(a, b, t) {
  const out = [];
  THREE.Quaternion.slerpFlat(out, 0, a, 0, b, 0, t);
  return out;
}

export function quat_between__setFromUnitVectors(u, v) {
  const [from, to] = [new THREE.Vector3(...u), new THREE.Vector3(...v)];
  return new THREE.Quaternion().setFromUnitVectors(from, to).toArray();
}

export function quat_distance__angleTo(a, b) {
  return new THREE.Quaternion(...a).angleTo(new THREE.Quaternion(...b));
}

export function quat_normalise(q) {
  return new THREE.Quaternion(...q).normalize().toArray();
}

export function matrix_multiply(a, b) {
  return rows(matrix(a).multiply(matrix(b)));
}

export function matrix_inverse(m) {
  return rows(matrix(m).invert());
}

export function matrix_rotate(m, v) {
  return new THREE.Vector3(...v).applyMatrix4(matrix(m)).toArray();
}

export function euler_rotate__applyEuler(angles, v, sequence) {
  return new THREE.Vector3(...v).applyEuler(new THREE.Euler(...angles, sequence)).toArray();
}

export function axis_angle_rotate__applyAxisAngle(axis, angle, v) {
  return new THREE.Vector3(...v).applyAxisAngle(new THREE.Vector3(...axis), angle).toArray();
}

export const CALLS = {
  axis_angle_rotate__applyAxisAngle: ["three.Vector3.applyAxisAngle"],
  axis_angle_to_matrix: ["three.Matrix4.makeRotationAxis"],
  axis_angle_to_quat: ["three.Quaternion.setFromAxisAngle"],
  euler_rotate__applyEuler: ["three.Vector3.applyEuler"],
  euler_to_matrix: ["three.Matrix4.makeRotationFromEuler"],
  euler_to_quat: ["three.Quaternion.setFromEuler"],
  matrix_inverse: ["three.Matrix4.invert"],
  matrix_multiply: ["three.Matrix4.multiply"],
  matrix_rotate: ["three.Vector3.applyMatrix4"],
  matrix_to_axis_angle__setAxisAngleFromRotationMatrix: ["three.Vector4.setAxisAngleFromRotationMatrix"],
  matrix_to_euler__setFromRotationMatrix: ["three.Euler.setFromRotationMatrix"],
  matrix_to_quat: ["three.Quaternion.setFromRotationMatrix"],
  quat_between__setFromUnitVectors: ["three.Quaternion.setFromUnitVectors"],
  quat_distance__angleTo: ["three.Quaternion.angleTo"],
  quat_inverse: ["three.Quaternion.invert"],
  quat_inverse__conjugate: ["three.Quaternion.conjugate"],
  quat_multiply: ["three.Quaternion.multiply"],
  quat_normalise: ["three.Quaternion.normalize"],
  quat_rotate: ["three.Vector3.applyQuaternion"],
  quat_slerp__slerp: ["three.Quaternion.slerp"],
  quat_slerp__slerpFlat: ["three.Quaternion.slerpFlat"],
  quat_to_axis_angle__setAxisAngleFromQuaternion: ["three.Vector4.setAxisAngleFromQuaternion"],
  quat_to_euler__setFromQuaternion: ["three.Euler.setFromQuaternion"],
  quat_to_matrix: ["three.Matrix4.makeRotationFromQuaternion"],
};
