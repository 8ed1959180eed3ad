// Sound, but for quatToEuler at gimbal lock and rotvecToQuat for tiny turns.

export function conjugateQuat(q) {
  return [-q[0], -q[1], -q[2], q[3]];
}

export function multiplyQuat(out, a, b) {
  const x = a[3] * b[0] + a[0] * b[3] + a[1] * b[2] - a[2] * b[1];
  const y = a[3] * b[1] - a[0] * b[2] + a[1] * b[3] + a[2] * b[0];
  const z = a[3] * b[2] + a[0] * b[1] - a[1] * b[0] + a[2] * b[3];
  const w = a[3] * b[3] - a[0] * b[0] - a[1] * b[1] - a[2] * b[2];
  [out[0], out[1], out[2], out[3]] = [x, y, z, w];
  return out;
}

export function quatToMat3(q) {
  const [x, y, z, w] = q;
  const s = 2 / (w * w + x * x + y * y + z * z);
  const columns = [
    [1 - s * (y * y + z * z), s * (x * y + w * z), s * (x * z - w * y)],
    [s * (x * y - w * z), 1 - s * (x * x + z * z), s * (y * z + w * x)],
    [s * (x * z + w * y), s * (y * z - w * x), 1 - s * (x * x + y * y)],
  ];
  return columns.flat();
}

export function rotateVector(q, v) {
  const m = quatToMat3(q);
  return [0, 1, 2].map((n) => m[n] * v[0] + m[3 + n] * v[1] + m[6 + n] * v[2]);
}

export function quatToEuler(q, degrees = false) {
  const [x, y, z, w] = q;
  const roll = Math.atan2(2 * (w * x + y * z), w * w - x * x - y * y + z * z);
  const pitch = Math.asin((2 * (w * y - x * z)) / (w * w + x * x + y * y + z * z));
  const yaw = Math.atan2(2 * (w * z + x * y), w * w + x * x - y * y - z * z);
  return [roll, pitch, yaw].map((angle) => (degrees ? (angle * 180) / Math.PI : angle));
}

export function eulerToQuat(angles, order = "zyx") {
  if (!["zyx", "xyz"].includes(order)) throw new Error("unknown order");
  const q = [0, 0, 0, 1];
  [...order].forEach((axis, n) => {
    const turn = [0, 0, 0, Math.cos(angles[n] / 2)];
    turn["xyz".indexOf(axis)] = Math.sin(angles[n] / 2);
    multiplyQuat(q, q, turn);
  });
  return q;
}

export function rotvecToQuat(v) {
  const angle = Math.hypot(...v);
  if (angle < 1e-5) return [0, 0, 0, 1];
  return [...v.map((part) => (part * Math.sin(angle / 2)) / angle), Math.cos(angle / 2)];
}
