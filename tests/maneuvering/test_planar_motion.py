import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from kayak_mdo import InputError, load_case, solve
from kayak_mdo.formats.tabular.planar_motion import read_planar_motion
from kayak_mdo.maneuvering.planar_motion import Run, fit_planar_motion

KNOWN = {
    "y_vdot": -40,
    "y_rdot": -9,
    "n_vdot": -8,
    "n_rdot": -30,
    "y_v": -18,
    "y_r": 14,
    "n_v": -16,
    "n_r": -28,
}
SPEED = 2.0


def record(kind, frequency=1.5, noise=0.0, seed=0, count=2000, cycles=6.3):
    """Time, sway, heading, force and moment of a test. Each signal's noise is a share of its own spread."""
    time = np.linspace(0, cycles * 2 * np.pi / frequency, count)
    phase, zero = frequency * time + 0.4, np.zeros(count)
    sway, across = 0.2 * np.sin(phase), 0.2 * frequency * np.cos(phase)
    swing = -0.2 * frequency**2 * np.sin(phase)
    if kind == "sway":
        heading, motion = zero, {"v": across, "vdot": swing, "r": zero, "rdot": zero}
    else:
        heading = across / SPEED
        motion = {"v": zero, "vdot": zero, "r": swing / SPEED, "rdot": -(frequency**2) * heading}
    loads = [
        3.0
        + sum(KNOWN[f"{load}_{cause}"] * x * (1 if "dot" in cause else SPEED) for cause, x in motion.items())
        for load in "yn"
    ]
    random = np.random.default_rng(seed)
    return [time, *(x + noise * x.std() * random.normal(size=count) for x in (sway, heading, *loads))]


def run(kind, **options):
    time, sway, heading, force, moment = record(kind, **options)
    return Run(time, force, moment, SPEED, position=sway, heading=heading)


@settings(max_examples=15)
@given(st.integers(0, 1000), st.floats(1.0, 2.0))
def test_a_noisy_record_gives_all_eight_within_two_percent(seed, frequency):
    runs = [
        run(kind, frequency=frequency, noise=0.05, seed=seed + (kind == "yaw")) for kind in ("sway", "yaw")
    ]
    assert fit_planar_motion(runs).values == pytest.approx(KNOWN, rel=0.02)


def test_pure_sway_gives_the_four_of_the_thesis_exactly():
    expected = {name: value for name, value in KNOWN.items() if "_v" in name}
    assert fit_planar_motion([run("sway", cycles=1.2, count=40)]).values == pytest.approx(expected, rel=1e-5)


def test_pure_yaw_gives_only_its_own_four():
    assert set(fit_planar_motion([run("yaw", noise=0.05)]).values) == {"y_rdot", "n_rdot", "y_r", "n_r"}


def test_one_mixed_run_is_refused():
    time, sway, heading, force, moment = record("yaw")
    with pytest.raises(InputError, match="cannot tell sway from yaw"):
        fit_planar_motion([Run(time, force, moment, SPEED, position=2 * sway, heading=heading)])


def write(path, header, columns, separator=","):
    rows = [separator.join(f"{value:.7g}" for value in row) for row in np.transpose(columns)]
    path.write_text("\n".join([header, *rows]), encoding="utf-8")
    return path


def test_a_spreadsheets_file_with_other_units_and_two_runs(tmp_path):
    time, sway, heading, force, moment = np.hstack([record(kind, count=200) for kind in ("sway", "yaw")])
    header = "Tank test 4\nTime [ms];Sway (mm);Yaw angle (rad);Side force (kN);Yaw moment (Nm);Speed (km/h)"
    columns = [1e3 * time, 1e3 * sway, heading, force / 1e3, moment, np.full(400, 3.6 * SPEED)]
    file = write(tmp_path / "test.csv", header, columns, ";")
    file.write_text(file.read_text().replace(".", ","), encoding="utf-16")
    assert read_planar_motion(file).values == pytest.approx(KNOWN, rel=1e-4)


@pytest.mark.parametrize(
    ("header", "change", "speed", "message"),
    [
        ("time,sway,force,moment", lambda x: x, None, "no column 'speed'"),
        ("time,sway,force,moment", lambda x: x, 0, "speed above zero"),
        ("time,depth,force,moment", lambda x: x, 2, "has no motion"),
        ("time,sway,drag,moment", lambda x: x, 2, "side force"),
        ("time,sway,force,moment", lambda x: x[:, :5], 2, "5 samples"),
        ("time,sway,force,moment", lambda x: x[:, :15], 2, "of a cycle"),
        ("time,sway,force,moment", lambda x: x * [[1], [0], [1], [1]], 2, "no steady sine"),
        ("time,sway,force,moment", lambda x: x * [[0], [1], [1], [1]], 2, "time stands still"),
        ("time,sway,force,moment", lambda x: x * [[1], [1], [0], [1]], 2, "never changes"),
        ("time,sway,force,moment", lambda x: x * [[1], [1], [-1], [1]], 2, "water's force on the hull"),
    ],
)
def test_bad_records_name_the_cause(tmp_path, header, change, speed, message):
    columns = change(np.array(record("sway", count=200))[[0, 1, 3, 4]])
    with pytest.raises(InputError, match=message):
        read_planar_motion(write(tmp_path / "bad.csv", header, columns), speed)


def test_a_record_of_a_model_replaces_a_cases_derivatives(tmp_path):
    columns = np.array(record("sway", count=200))[[0, 1, 3, 4]]
    file = write(tmp_path / "sway.csv", "t,sway,force,moment", columns)
    settings = {"record": str(file), "record_speed": "7.2 km/h", "trials": "none", "water:density": 1000}
    result = solve(load_case("kayak_maneuvers", {**settings, "hull:length": 5, "record:scale": 1.25}))
    assert result["derivative:y_v"] == pytest.approx(-18 / (500 * 4**2), rel=1e-4)
    assert result["derivative:n_vdot"] == pytest.approx(-8 / (500 * 4**4), rel=1e-4)
    assert result["derivative:n_r"] < 0
    assert {"record_force", "record_moment"} <= {chart.name for chart in result.charts}
