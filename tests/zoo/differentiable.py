"""Batched functions whose results are all right, and whose gradients are right only in `SOUND`.

Quaternions are wxyz. `xp` may be NumPy, PyTorch or `jax.numpy`.
"""

import numpy as xp

BATCH = True


def parts(x):
    return [x[..., n] for n in range(x.shape[-1])]


def squared(values):
    return sum(x * x for x in values)


def exponential(v, *, shielded=True, slope=0.5):
    square = squared(parts(v))
    small = square < 1e-15
    angle = xp.sqrt(xp.where(small, 1.0, square) if shielded else square)
    ratio = xp.where(small, slope, xp.sin(angle / 2) / angle)
    w = xp.where(small, 1 - square / 8, xp.cos(angle / 2))
    return xp.stack([w, *(ratio * x for x in parts(v))], -1)


def logarithm(q, positive):
    w, *vector = parts(q)
    small = squared(vector) < 1e-15
    sine = xp.sqrt(xp.where(small, 1.0, squared(vector)))
    ratio = xp.where(small, 2.0, 2 * xp.atan2(sine, positive(w)) / sine)
    return xp.stack([xp.where(w < 0, -ratio, ratio) * x for x in vector], -1)


def flipped(w):
    return xp.where(w < 0, -w, w)


def product(a, b):
    (aw, ax, ay, az), (bw, bx, by, bz) = parts(a), parts(b)
    return xp.stack(
        [
            aw * bw - ax * bx - ay * by - az * bz,
            aw * bx + ax * bw + ay * bz - az * by,
            aw * by - ax * bz + ay * bw + az * bx,
            aw * bz + ax * by - ay * bx + az * bw,
        ],
        -1,
    )


def conjugate(q):
    w, *vector = parts(q)
    return xp.stack([w, *(-x for x in vector)], -1)


def rotvec_to_quat(v):
    return exponential(v)


def rotvec_to_quat__negated_from_degrees(v):
    return -exponential(v * 0.017453292519943295)


def quat_to_rotvec(q):
    return logarithm(q, flipped)


def quat_to_matrix(q):
    """Not normalised, so it is right only along the sphere."""
    w, x, y, z = parts(q)
    rows = [
        [1 - 2 * (y * y + z * z), 2 * (x * y - w * z), 2 * (x * z + w * y)],
        [2 * (x * y + w * z), 1 - 2 * (x * x + z * z), 2 * (y * z - w * x)],
        [2 * (x * z - w * y), 2 * (y * z + w * x), 1 - 2 * (x * x + y * y)],
    ]
    return xp.stack([xp.stack(row, -1) for row in rows], -2)


def matrix_to_quat(m, *, shielded=True):
    (xx, xy, xz), (yx, yy, yz), (zx, zy, zz) = (parts(m[..., n, :]) for n in range(3))
    outer = [
        [1 + xx + yy + zz, zy - yz, xz - zx, yx - xy],
        [zy - yz, 1 + xx - yy - zz, xy + yx, xz + zx],
        [xz - zx, xy + yx, 1 - xx + yy - zz, yz + zy],
        [yx - xy, xz + zx, yz + zy, 1 - xx - yy + zz],
    ]
    q = [0 * xx] * 4
    for n, row in enumerate(outer):
        usable = row[n] > 0.9
        length = xp.sqrt(xp.where(usable, squared(row), 1.0) if shielded else squared(row))
        q = [xp.where(usable, new / length, old) for new, old in zip(row, q, strict=True)]
    return xp.stack(q, -1)


def quat_to_euler(q):
    """z-x-z. Its gradient is NaN at gimbal lock, where there is none."""
    w, x, y, z = parts(q)
    total, difference = xp.atan2(z, w), xp.atan2(y, x)
    middle = 2 * xp.atan2(xp.sqrt(x * x + y * y), xp.sqrt(w * w + z * z))
    return xp.stack([total + difference, middle, total - difference], -1)


def quat_distance(a, b):
    """It has kinks for equal rotations and half a turn apart, with a finite gradient at both."""
    w, *vector = parts(product(conjugate(a), b))
    is_apart = squared(vector) > 0
    sine = xp.where(is_apart, xp.sqrt(xp.where(is_apart, squared(vector), 1.0)), 0.0)
    return 2 * xp.atan2(sine, xp.abs(w))


def quat_slerp(a, b, t):
    step = quat_to_rotvec(product(conjugate(a), b))
    held = xp.where(t == 0, 0.0, t)  # as a clamp would
    return product(a, exponential(xp.stack([held * x for x in parts(step)], -1)))


def rotvec_to_quat__unshielded(v):
    return exponential(v, shielded=False)


def rotvec_to_quat__snapped(v):
    return exponential(v, slope=0.0)


def quat_to_rotvec__abs(q):
    return logarithm(q, lambda w: xp.where(w == 0, 0.0, xp.abs(w)))


def matrix_to_quat__unshielded(m):
    return matrix_to_quat(m, shielded=False)


def quat_inverse__underflow(q):
    """In float32 alone, this is a root of zero."""
    return conjugate(q) + 0 * xp.sqrt(q * q * 0 + 1e-60)


SOUND = [
    *("rotvec_to_quat", "rotvec_to_quat__negated_from_degrees", "quat_to_rotvec", "quat_to_matrix"),
    *("matrix_to_quat", "quat_to_euler", "quat_distance", "quat_slerp"),
]
FAULTY = {
    "rotvec_to_quat__unshielded": "nan_gradient:identity",
    "rotvec_to_quat__snapped": "wrong_gradient:near_identity",
    "quat_to_rotvec__abs": "wrong_gradient:half_turn",
    "matrix_to_quat__unshielded": "nan_gradient:special_axis",
    "quat_inverse__underflow": "nan_gradient:uniform:float32",
}
