// Rotation code in the shapes that JavaScript has. Only toAxisAngle is faulty: at the identity.

function product([ax, ay, az, aw], [bx, by, bz, bw]) {
  return [
    aw * bx + ax * bw + ay * bz - az * by,
    aw * by - ax * bz + ay * bw + az * bx,
    aw * bz + ax * by - ay * bx + az * bw,
    aw * bw - ax * bx - ay * by - az * bz,
  ];
}
const turn = (axis, angle) => [...axis.map((x) => x * Math.sin(angle / 2)), Math.cos(angle / 2)];
const turned = ([x, y, z, w], v) => product(product([x, y, z, w], [...v, 0]), [-x, -y, -z, w]);

function Vec3(x, y, z) {
  Object.assign(this, { x, y, z });
}
Vec3.prototype = {
  applyQuaternion(q) {
    [this.x, this.y, this.z] = turned(q.toArray(), [this.x, this.y, this.z]);
    return this;
  },
};

class Quaternion {
  constructor(x = 0, y = 0, z = 0, w = 1) {
    Object.assign(this, { x, y, z, w });
  }

  toArray() {
    return [this.x, this.y, this.z, this.w];
  }

  setFromEuler(x, y, z, order = "XYZ") {
    const turns = { X: turn([1, 0, 0], x), Y: turn([0, 1, 0], y), Z: turn([0, 0, 1], z) };
    const letters = ["XYZ", "ZYX", "YXZ", "ZXY"].includes(order) ? order : "XYZ";
    [this.x, this.y, this.z, this.w] = [...letters].map((axis) => turns[axis]).reduce(product);
    return this;
  }

  toAxisAngle() {
    const sine = Math.hypot(this.x, this.y, this.z);
    const axis = new Vec3(this.x / sine, this.y / sine, this.z / sine);
    return { angle: 2 * Math.atan2(sine, this.w), axis };
  }
}

const quat = {
  create: () => Float32Array.of(0, 0, 0, 1),
  multiply(out, a, b) {
    product(a, b).forEach((x, n) => (out[n] = x));
    return out;
  },
  conjugate(a) {
    [a[0], a[1], a[2]] = [-a[0], -a[1], -a[2]];
    return a;
  },
};
quat.mul = quat.multiply;

const mat3 = {
  // Stored by row.
  fromQuat(q) {
    const columns = [0, 1, 2].map((n) => turned(q, [0, 1, 2].map((k) => Number(k === n))));
    return [0, 1, 2].flatMap((row) => columns.map((column) => column[row]));
  },
};

module.exports = Object.assign({}, { Vec3, Quaternion, quat, mat3 });
