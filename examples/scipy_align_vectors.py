"""SciPy's `align_vectors` for one pair of vectors, where it is documented as the shortest turn."""

import scipy
from scipy.spatial.transform import Rotation

VERSION = scipy.__version__


def quat_between(u, v):
    return Rotation.align_vectors(v, u)[0].as_quat()
