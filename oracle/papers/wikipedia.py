"""Wikipedia, "Conversion between quaternions and Euler angles" (an old revision, unnumbered).

Quaternions q0, q1, q2, q3 have the scalar first; nothing normalises them. Matrices are active.
The angles are listed roll phi, pitch theta, yaw psi, in radians, for the body 3-2-1 sequence.
"""

from ..algebra import Vector, hamilton_product
from ..precision import Real
from .page import ANGLES, NUMBER, QUATERNION, Page, formula


@formula(QUATERNION, degrees=False)
def squared_norm(p: Page, q: Vector) -> Vector:
    """Section "Definition": 1 for a rotation."""
    q0, q1, q2, q3 = q
    return (q0**2 + q1**2 + q2**2 + q3**2,)


@formula(NUMBER, ANGLES, degrees=False)
def quaternion(p: Page, alpha: Real, beta: Vector) -> Vector:
    """Section "Definition": the turn by `alpha`. The cosines of `beta` must be a unit vector."""
    return (p.cos(alpha / 2), *(p.sin(alpha / 2) * p.cos(angle) for angle in beta))


@formula(QUATERNION, degrees=False)
def inhomogeneous_matrix(p: Page, q: Vector) -> Vector:
    """Section "Rotation matrices", for a unit quaternion. Right-handed (erratum)."""
    q0, q1, q2, q3 = q
    return (
        *(1 - 2 * (q2**2 + q3**2), 2 * (q1 * q2 - q0 * q3), 2 * (q0 * q2 + q1 * q3)),
        *(2 * (q1 * q2 + q0 * q3), 1 - 2 * (q1**2 + q3**2), 2 * (q2 * q3 - q0 * q1)),
        *(2 * (q1 * q3 - q0 * q2), 2 * (q0 * q1 + q2 * q3), 1 - 2 * (q1**2 + q2**2)),
    )


@formula(QUATERNION, degrees=False)
def homogeneous_matrix(p: Page, q: Vector) -> Vector:
    """Section "Rotation matrices": |q|^2 times a rotation, for any quaternion."""
    q0, q1, q2, q3 = q
    return (
        *(q0**2 + q1**2 - q2**2 - q3**2, 2 * (q1 * q2 - q0 * q3), 2 * (q0 * q2 + q1 * q3)),
        *(2 * (q1 * q2 + q0 * q3), q0**2 - q1**2 + q2**2 - q3**2, 2 * (q2 * q3 - q0 * q1)),
        *(2 * (q1 * q3 - q0 * q2), 2 * (q0 * q1 + q2 * q3), q0**2 - q1**2 - q2**2 + q3**2),
    )


@formula(ANGLES, degrees=False)
def body_321_matrix(p: Page, angles: Vector) -> Vector:
    """Section "Rotation matrices": from body to lab coordinates, for any angles."""
    (phi, theta, psi), sin, cos = angles, p.sin, p.cos
    return (
        cos(theta) * cos(psi),
        -cos(phi) * sin(psi) + sin(phi) * sin(theta) * cos(psi),
        sin(phi) * sin(psi) + cos(phi) * sin(theta) * cos(psi),
        cos(theta) * sin(psi),
        cos(phi) * cos(psi) + sin(phi) * sin(theta) * sin(psi),
        -sin(phi) * cos(psi) + cos(phi) * sin(theta) * sin(psi),
        -sin(theta),
        sin(phi) * cos(theta),
        cos(phi) * cos(theta),
    )


@formula(ANGLES, degrees=False)
def body_321_product(p: Page, angles: Vector) -> Vector:
    """Section "Conversion": yaw times pitch times roll, for any angles."""
    phi, theta, psi = angles
    yaw = (p.cos(psi / 2), 0, 0, p.sin(psi / 2))
    pitch = (p.cos(theta / 2), 0, p.sin(theta / 2), 0)
    roll = (p.cos(phi / 2), p.sin(phi / 2), 0, 0)
    return hamilton_product(hamilton_product(yaw, pitch), roll)


@formula(ANGLES, degrees=False)
def body_321_quaternion(p: Page, angles: Vector) -> Vector:
    """Section "Conversion": the same product multiplied out."""
    c_phi, c_theta, c_psi = (p.cos(angle / 2) for angle in angles)
    s_phi, s_theta, s_psi = (p.sin(angle / 2) for angle in angles)
    return (
        c_phi * c_theta * c_psi + s_phi * s_theta * s_psi,
        s_phi * c_theta * c_psi - c_phi * s_theta * s_psi,
        c_phi * s_theta * c_psi + s_phi * c_theta * s_psi,
        c_phi * c_theta * s_psi - s_phi * s_theta * c_psi,
    )


@formula(QUATERNION, degrees=False)
def angles_by_arctan(p: Page, q: Vector) -> Vector:
    """Section "Conversion". For a unit quaternion with all three angles inside +-pi/2."""
    q0, q1, q2, q3 = q
    roll = p.divide([2 * (q0 * q1 + q2 * q3)], 1 - 2 * (q1**2 + q2**2), "cos(phi) cos(theta)")
    yaw = p.divide([2 * (q0 * q3 + q1 * q2)], 1 - 2 * (q2**2 + q3**2), "cos(psi) cos(theta)")
    return (p.atan(*roll), p.asin(2 * (q0 * q2 - q3 * q1)), p.atan(*yaw))


@formula(QUATERNION, degrees=False)
def angles_by_atan2(p: Page, q: Vector) -> Vector:
    """Section "Conversion", for a unit quaternion. At lock both outer angles are lost."""
    q0, q1, q2, q3 = q
    return (
        p.atan2(2 * (q0 * q1 + q2 * q3), 1 - 2 * (q1**2 + q2**2)),
        p.asin(2 * (q0 * q2 - q3 * q1)),
        p.atan2(2 * (q0 * q3 + q1 * q2), 1 - 2 * (q2**2 + q3**2)),
    )
