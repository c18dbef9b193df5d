"""Michell's integral, against a plain NumPy version, and the cost of its gradient."""

from unittest.mock import patch

from harness import best_times, report

# isort: split
import numpy as np

from kayak_mdo import load_case
from kayak_mdo.hull.family import family_hull
from kayak_mdo.resistance.thin_ship.free_waves import DEEP
from kayak_mdo.resistance.thin_ship.michell import WaveSource
from kayak_mdo.resistance.thin_ship.strengths import Strengths
from kayak_mdo.resistance.thin_ship.waves import WaveResistance
from kayak_mdo.study.study import Study

G, BEAM, DRAFT, AREA = 9.81, 0.1, 0.0625, 0.14879
WIGLEY = {
    0.2: 0.8876,
    0.25: 1.0639,
    0.3: 2.1417,
    0.35: 1.2479,
    0.4: 2.7339,
    0.5: 4.5173,
    0.6: 3.9184,
    0.8: 2.5953,
    1.0: 1.8364,
}

X, Z, T = np.linspace(-0.5, 0.5, 33), np.linspace(-DRAFT, 0, 33), (np.arange(320) + 0.5) * 3.2 / 320
SIMPSON = np.array([1, *[4, 2] * 15, 4, 1]) / 96
OFFSETS = np.outer(SIMPSON * (1 - 4 * X**2), SIMPSON * (1 - (Z / DRAFT) ** 2)) * BEAM / 2 * DRAFT
SECANT = np.cosh(T)


def plain(speed: float) -> float:
    """A matrix product with direct exponentials, on 33 × 33 × 320."""
    k = G / speed**2
    sections = OFFSETS @ np.exp(np.outer(Z, k * SECANT**2))
    amplitude = (sections * np.exp(1j * np.outer(X, k * SECANT))).sum(axis=0)
    return 4000 * G * k**3 / np.pi * np.sum(np.abs(amplitude) ** 2 * SECANT**4) * (T[1] - T[0])


hull, speed = family_hull(1, BEAM, DRAFT, (1, 1, 0)), 0.5 * np.sqrt(G)
source = WaveSource.of(hull, DRAFT)
errors = [
    source.resistance(fn * G**0.5, 1000) / (0.5 * G * fn**2 * AREA * cw) - 1 for fn, cw in WIGLEY.items()
]
report("Michell: largest error on Wigley, Fn 0.2 to 1", 100 * np.abs(errors).max(), "%", at_most=0.1)
component, conditions = WaveResistance(hull), (1.0, DRAFT, speed, 1000.0, DEEP)


def by_every_point() -> object:
    """The adjoint, carried back through the strengths."""
    strengths = Strengths(hull.y, hull.z, DRAFT, DRAFT)
    by_strengths = component.differentiate(strengths.values, *conditions)[0][0]
    return strengths.gradients(by_strengths[:, None])


reference, value, gradient, whole, whole_gradient = best_times(
    lambda: plain(speed),
    lambda: source.resistance(speed, 1000),
    lambda: component.differentiate(source.strengths, *conditions),
    lambda: WaveSource.of(hull, DRAFT).resistance(speed, 1000),
    by_every_point,
    rounds=15,
    calls=50,
)


def both(first: float, second: float) -> str:
    return f"{1e6 * first:.0f} and {1e6 * second:.0f} µs"


report(
    "Michell at one more speed: faster than plain NumPy",
    reference / value,
    at_least=2,
    detail=both(value, reference),
)
with patch.object(WaveSource, "resistance", autospec=True, side_effect=WaveSource.resistance) as counted:
    Study(load_case("fishing_paddle", {"drag": "michell"})).evaluate()
speeds = counted.call_count
ours = whole + (speeds - 1) * value
report(
    f"Michell as `fishing_paddle` runs it, on a new hull at {speeds} speeds: faster than plain NumPy",
    speeds * reference / ours,
    at_least=2,
    detail=both(ours, speeds * reference),
)
report(
    "Michell on a new hull at one speed: faster than plain NumPy",
    reference / whole,
    detail=both(whole, reference),
)
report("Michell: value and gradient over value", gradient / value, at_most=3, detail=both(gradient, value))
report(
    "Michell on a new hull: value and gradient by every point over value",
    whole_gradient / whole,
    at_most=3,
    detail=both(whole_gradient, whole),
)
