// gl-matrix, with its default Float32Array.

import { mat3, mat4, quat, vec3 } from "gl-matrix";

// In older releases fromEuler has one order, and ignores the label.
const HAS_ORDERS = /xzy/.test(quat.fromEuler);
export const EULER_SEQUENCES = HAS_ORDERS ? ["xyz", "xzy", "yxz", "yzx", "zxy", "zyx"] : ["zyx"];

// Matrices are stored by column, `size` numbers to each.
function stored(out, size, m) {
  m.forEach((numbers, row) => numbers.forEach((x, column) => (out[size * column + row] = x)));
  return out;
}

function rows(m, size) {
  return [0, 1, 2].map((row) => [0, 1, 2].map((column) => m[size * column + row]));
}

export function quat_to_matrix__mat3(q) {
  return rows(mat3.fromQuat(mat3.create(), quat.clone(q)), 3);
}

export function quat_to_matrix__mat4(q) {
  return rows(mat4.fromQuat(mat4.create(), quat.clone(q)), 4);
}

export function quat_to_axis_angle__getAxisAngle(q) {
  const axis = vec3.create();
  const angle = quat.getAxisAngle(axis, quat.clone(q));
  return Float32Array.of(...axis, angle);
}

export function matrix_to_quat__fromMat3(m) {
  return quat.fromMat3(quat.create(), stored(mat3.create(), 3, m));
}

export function matrix_to_quat__getRotation(m) {
  return mat4.getRotation(quat.create(), stored(mat4.create(), 4, m));
}

export function euler_to_quat__fromEuler(angles, sequence) {
  return quat.fromEuler(quat.create(), ...angles, sequence);
}

export function axis_angle_to_quat(axis, angle) {
  return quat.setAxisAngle(quat.create(), vec3.clone(axis), angle);
}

export function axis_angle_to_matrix(axis, angle) {
  return rows(mat4.fromRotation(mat4.create(), angle, vec3.clone(axis)), 4);
}

export function quat_multiply(a, b) {
  return quat.multiply(quat.create(), quat.clone(a), quat.clone(b));
}

export function quat_inverse(q) {
  return quat.invert(quat.create(), quat.clone(q));
}

export function quat_inverse__conjugate(q) {
  return quat.conjugate(quat.create(), quat.clone(q));
}

export function quat_rotate(q, v) {
  return vec3.transformQuat(vec3.create(), vec3.clone(v), quat.clone(q));
}

export function quat_slerp(a, b, t) {
  return quat.slerp(quat.create(), quat.clone(a), quat.clone(b), t);
}

export function quat_between__rotationTo(u, v) {
  return quat.rotationTo(quat.create(), vec3.clone(u), vec3.clone(v));
}

export function quat_distance__getAngle(a, b) {
  return Math.fround(quat.getAngle(quat.clone(a), quat.clone(b)));
}

export function quat_normalise(q) {
  return quat.normalize(quat.create(), quat.clone(q));
}

export function matrix_multiply(a, b) {
  const [left, right] = [a, b].map((m) => stored(mat3.create(), 3, m));
  return rows(mat3.multiply(mat3.create(), left, right), 3);
}

export function matrix_inverse(m) {
  return rows(mat3.invert(mat3.create(), stored(mat3.create(), 3, m)), 3);
}

export function matrix_rotate(m, v) {
  return vec3.transformMat3(vec3.create(), vec3.clone(v), stored(mat3.create(), 3, m));
}

export const CALLS = {
  axis_angle_to_matrix: ["gl-matrix.mat4.fromRotation"],
  axis_angle_to_quat: ["gl-matrix.quat.setAxisAngle"],
  euler_to_quat__fromEuler: ["gl-matrix.quat.fromEuler"],
  matrix_inverse: ["gl-matrix.mat3.invert"],
  matrix_multiply: ["gl-matrix.mat3.multiply"],
  matrix_rotate: ["gl-matrix.vec3.transformMat3"],
  matrix_to_quat__fromMat3: ["gl-matrix.quat.fromMat3"],
  matrix_to_quat__getRotation: ["gl-matrix.mat4.getRotation"],
  quat_between__rotationTo: ["gl-matrix.quat.rotationTo"],
  quat_distance__getAngle: ["gl-matrix.quat.getAngle"],
  quat_inverse: ["gl-matrix.quat.invert"],
  quat_inverse__conjugate: ["gl-matrix.quat.conjugate"],
  quat_multiply: ["gl-matrix.quat.multiply"],
  quat_normalise: ["gl-matrix.quat.normalize"],
  quat_rotate: ["gl-matrix.vec3.transformQuat"],
  quat_slerp: ["gl-matrix.quat.slerp"],
  quat_to_axis_angle__getAxisAngle: ["gl-matrix.quat.getAxisAngle"],
  quat_to_matrix__mat3: ["gl-matrix.mat3.fromQuat"],
  quat_to_matrix__mat4: ["gl-matrix.mat4.fromQuat"],
};
