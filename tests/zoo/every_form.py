"""Sound code for every operation on every form, by way of the plain quaternion functions."""

import math

import numpy as np

from zoo import plain


def sixd_to_quat(x):
    first = plain.unit(x[:3])
    third = plain.unit(plain.cross(first, x[3:]))
    return plain.matrix_to_quat(np.column_stack([first, plain.cross(third, first), third]))


def quat_to_sixd(q):
    return plain.quat_to_matrix(q).T[:2].ravel()


def gibbs_to_quat(g):
    return plain.unit([1, *g])


def quat_to_gibbs(q):
    w, *vector = map(float, q)
    return [part / w for part in vector]  # a half turn raises


def quat_distance(a, b):
    w, *vector = plain.quat_multiply(plain.quat_inverse(a), b)
    return 2 * math.atan2(math.hypot(*vector), abs(w))


def matrix_normalise(m):
    left, _, right = np.linalg.svd(m)
    return left @ right


READERS = {
    "quat": lambda q: q,
    "matrix": plain.matrix_to_quat,
    "euler": plain.euler_to_quat,
    "axis_angle": plain.axis_angle_to_quat,
    "rotvec": plain.rotvec_to_quat,
    "mrp": plain.mrp_to_quat,
    "gibbs": gibbs_to_quat,
    "sixd": sixd_to_quat,
}
WRITERS = {
    "quat": lambda q: q,
    "matrix": plain.quat_to_matrix,
    "euler": plain.quat_to_euler,
    "axis_angle": plain.quat_to_axis_angle,
    "rotvec": plain.quat_to_rotvec,
    "mrp": plain.quat_to_mrp,
    "gibbs": quat_to_gibbs,
    "sixd": quat_to_sixd,
}


def operations(kind):
    read, write = READERS[kind], WRITERS[kind]
    n = 2 if kind == "axis_angle" else 1  # arguments to a rotation

    def pair(x):
        return read(*x[:n]), read(*x[n : 2 * n])

    functions = {
        f"{kind}_multiply": lambda *x: write(plain.quat_multiply(*pair(x))),
        f"{kind}_inverse": lambda *x: write(plain.quat_inverse(read(*x))),
        f"{kind}_rotate": lambda *x: plain.quat_rotate(read(*x[:n]), x[n]),
        f"{kind}_slerp": lambda *x: write(plain.quat_slerp(*pair(x), x[-1])),
        f"{kind}_distance": lambda *x: quat_distance(*pair(x)),
    }
    if kind != "euler":
        functions[f"{kind}_between"] = lambda u, v: write(plain.quat_between(u, v))
    return functions


def conversion(source, target):
    return lambda *x: WRITERS[target](READERS[source](*x))


SOUND = {
    **{name: f for kind in READERS for name, f in operations(kind).items()},
    **{
        f"{source}_to_{target}": conversion(source, target)
        for kind in ("gibbs", "sixd")
        for other in ("quat", "matrix", "euler", "rotvec")
        for source, target in ((kind, other), (other, kind))
    },
    "quat_normalise": plain.unit,
    "matrix_normalise": matrix_normalise,
}
