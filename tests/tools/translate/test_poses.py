"""`translate` carries twists and poses."""

import numpy as np

from rotcheck.suite.tools.translate.document import document
from rotcheck.suite.tools.translate.run import translate
from zoo import moving

SWAP, TO_XYZW_XYZ = [3, 4, 5, 0, 1, 2], [4, 5, 6, 3, 0, 1, 2]
OURS = ("twist_to_pose", "pose_to_pq", "pose_inverse", "twist_jacobian", "quat_rate", "quat_mean")


def test_every_layout_is_carried():
    other = {
        "twist_to_pose": lambda x: moving.twist_to_pose(x[SWAP]).T,
        "pose_to_pq": lambda t: moving.pose_to_pq(t.T)[TO_XYZW_XYZ],
        "twist_jacobian": lambda x: moving.twist_jacobian(x[SWAP])[SWAP][:, SWAP],
        **{name: moving.SOUND[name] for name in ("quat_rate", "quat_mean")},
    }
    found, glue = document(*translate({name: moving.SOUND[name] for name in OURS}, other)), {}
    exec(found["code"], glue)
    assert found["verified"] and not found["source"]["exceptions"] + found["target"]["exceptions"]
    twist = np.array([0.3, -0.2, 0.9, 1, 2, -1])
    pose = moving.twist_to_pose(twist)
    assert np.array_equal(other["twist_to_pose"](glue["twist"](twist)), glue["pose"](pose))
    assert np.array_equal(
        other["pose_to_pq"](glue["pose"](pose)), glue["pq"](moving.pose_to_pq(pose))
    )
