"""Find the turn that sets a whole hull square to its axes, when it lies askew or diagonally."""

import numpy as np
from scipy.optimize import least_squares
from scipy.spatial.transform import Rotation

from kayak_mdo.core.dual import Array

MOST_DEGREES = 10.0
_SQUARE = 2e-4
"""Sides that differ by less than this share of the hull's size need no turn."""
_MIRRORED = 4e-3
"""A turn is only trusted if the sides then differ by less than this."""
_DIAGONAL = np.radians(6)
"""Up to this angle, a hull's cuts are square enough to find its turn from."""
_MOST_TRIANGLES = 40_000
_AROUND, _OUTWARDS = (
    np.array([np.cos(angles), np.sin(angles)])
    for angles in (np.radians(np.arange(0, 360, 2)), np.radians(np.arange(-75, 76, 15)))
)


def diagonal_turn(triangles: Array) -> tuple[int, Rotation] | None:
    """The axis about which a hull lies diagonally, as on a printer's bed, and the turn that lays it straight.

    The principal axis of a symmetric surface lies in its centre plane.
    """
    import shapely

    sample = triangles[:: len(triangles) // _MOST_TRIANGLES + 1].astype(float)
    sample -= sample.mean(axis=(0, 1))
    areas = np.linalg.norm(np.cross(sample[:, 1] - sample[:, 0], sample[:, 2] - sample[:, 0]), axis=1)
    if not areas.sum() > 0:
        return None
    # The middles of a triangle's edges give its second moments exactly.
    middles = ((sample + np.roll(sample, 1, axis=1)) / 2).reshape(-1, 3)
    longest = np.linalg.eigh(np.cov(middles.T, aweights=np.repeat(areas, 3), ddof=0))[1][:, -1]
    axis = int(np.argmin(abs(longest)))
    plane = [(axis + 1) % 3, (axis + 2) % 3]
    heading = np.arctan2(*longest[plane][::-1])
    if abs(_off_square(heading)) < _DIAGONAL / 3:
        return None
    plan = sample[..., plane].reshape(-1, 2)
    length = np.ptp(plan @ [np.cos(heading), np.sin(heading)])
    outline = shapely.simplify(shapely.convex_hull(shapely.linestrings(plan)), 1e-4 * length)
    edges = np.diff(shapely.get_coordinates(outline), axis=0)
    # Half of a hull is not symmetric, but has one straight edge from end to end.
    straight = edges[np.hypot(*edges.T) > 0.85 * length]
    angle = _off_square(np.arctan2(*straight[0, ::-1]) if len(straight) == 1 else heading)
    return (axis, Rotation.from_rotvec(-angle * np.eye(3)[axis])) if abs(angle) > _DIAGONAL else None


def _off_square(angle: float) -> float:
    """From the nearest axis."""
    return float((angle + np.pi / 4) % (np.pi / 2) - np.pi / 4)


def squaring_turn(slices: list[Array], along: int, up: str | None) -> Rotation | None:
    """The turn after which the two sides mirror each other; None if they do already, or if none does it.

    `slices` are the points (x, y, z) of cuts across the hull. Trim cannot be found in this way.
    """
    if len(slices) < 3:
        return None
    axes = [axis for axis in range(3) if axis != along]
    size = np.ptp(np.vstack(slices)[:, axes], axis=0).max() or 1.0
    outlines = np.array([p[(_AROUND.T @ p[:, axes].T).argmax(axis=1)] for p in slices]) / size
    outlines -= outlines.mean(axis=(0, 1))
    planes = [pair for pair in (axes, axes[::-1]) if not up or "xyz"[pair[1]] == up[0]]
    starts = [_fit_start(outlines, along, *pair) for pair in planes]
    if not starts or min(before for before, _ in starts) < _SQUARE:
        return None
    fits = []
    for (across, vertical), (before, start) in zip(planes, starts, strict=True):
        shape = outlines[..., [along, across, vertical]]
        rough = least_squares(_differences, start, args=(shape,), max_nfev=10)
        if np.mean(abs(rough.fun)) > 3 * _MIRRORED:
            continue
        # A robust loss keeps a fitting on one side from pulling the plane towards it.
        fit = least_squares(_differences, rough.x, args=(shape,), loss="soft_l1", f_scale=1e-4, max_nfev=15)
        # Yaw is undone about the vertical, and then heel about the length, which adds no trim.
        ahead, out, above = np.eye(3)[[along, across, vertical]]
        yaw = Rotation.from_rotvec(np.cross(out, ahead) * np.arctan(fit.x[1]))
        turn = Rotation.from_rotvec(np.cross(above, out) * fit.x[2]) * yaw
        after = float(np.mean(abs(fit.fun)))
        if after < min(_MIRRORED, 0.3 * before) and np.degrees(turn.magnitude()) < MOST_DEGREES:
            fits.append((after, turn))
    best = min(fits, key=lambda fit: fit[0], default=None)
    return best[1] if best and best[0] < min(before for before, _ in starts) else None


def _fit_start(outlines: Array, along: int, across: int, vertical: int) -> tuple[float, list[float]]:
    """How much the sides differ as the hull lies, and the plane through the middle of each slice."""
    shape = outlines[..., [along, across, vertical]]
    middles = (shape[..., 1].min(axis=1) + shape[..., 1].max(axis=1)) / 2
    slope, offset = np.polyfit(shape[:, 0, 0], middles, 1)
    before = np.mean(abs(_differences(np.array([np.median(middles), 0.0, 0.0]), shape)))
    return float(before), [offset, slope, 0.0]


def _differences(plane: Array, shape: Array) -> Array:
    """How much further each slice reaches than its mirror image in a plane: its offset, slope and heel."""
    offset, slope, heel = plane
    y, z = shape[..., 1] - offset - slope * shape[..., 0], shape[..., 2]
    points = np.stack([y * np.cos(heel) + z * np.sin(heel), z * np.cos(heel) - y * np.sin(heel)], axis=-1)
    reach = _OUTWARDS.T @ np.stack([points, points * [-1, 1]]).swapaxes(-1, -2)
    return np.diff(reach.max(axis=-1), axis=0).ravel()
