import pytest

from kayak_mdo import InputError
from kayak_mdo.formats.tabular.force_record import read_force_record


def test_a_spreadsheets_export_is_read_in_si(tmp_path):
    text = "Blade 3\r\n\r\nSpeed (cm/s);Drag [lbf];Time (ms);Lift (N)\r\n50;1,5;0;2,5\r\n100;2,0;10;3,5\r\n"
    (tmp_path / "run.csv").write_text(text, encoding="utf-16")
    (run,), _ = read_force_record(tmp_path / "run.csv")
    assert run.time == pytest.approx([0, 0.01])
    assert run.lift == pytest.approx([2.5, 3.5])
    assert run.drag == pytest.approx([1.5 * 4.448222, 2 * 4.448222])
    assert run.speed == pytest.approx([0.5, 1.0])
    assert run.attack is None


@pytest.mark.parametrize(
    ("head", "second", "newtons", "speed"),
    [
        ("Forces in lbf; speed in knots\ntime,lift,drag,speed", 1, 4.448222, 1852 / 3600),
        ("Tested in a tank. Units: ms, kgf, cm/s\ntime,lift,drag,speed", 1e-3, 9.80665, 0.01),
        ("time,lift,drag,speed\nms,kgf,kgf,cm/s", 1e-3, 9.80665, 0.01),
        ("Forces in lbf\ntime,lift (kg),drag (kg),speed", 1, 9.80665, 1),
    ],
)
def test_units_in_a_title_or_a_row(tmp_path, head, second, newtons, speed):
    (tmp_path / "run.csv").write_text(f"{head}\n0,1,1,1\n1,1,1,1\n")
    (run,), _ = read_force_record(tmp_path / "run.csv")
    found = run.time[1], run.lift[1], run.drag[1], run.speed[1]
    assert found == pytest.approx((second, newtons, newtons, speed), rel=1e-5)


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("time,lift,drag,speed\ns,N,V,m/s\n0,1,1,1\n1,1,1,1\n", "line 2: the unit of drag, 'V'"),
        ("time,lift,drag,speed\n0,1,1,1\n0.2,1,1,1\n0.2,1,1,1\n", "line 4: time stands still"),
        ("time,lift,drag,speed\n0,1,1,1\n", "line 2: this run has only one sample"),
        ("time,lift,speed\n0,1,1\n1,1,1\n", "no column is headed 'drag'"),
    ],
)
def test_a_bad_record_names_its_line(tmp_path, text, cause):
    (tmp_path / "run.csv").write_text(text)
    with pytest.raises(InputError, match=cause):
        read_force_record(tmp_path / "run.csv")


def test_time_that_runs_backwards_is_bad_input(cli, tmp_path):
    (tmp_path / "run.csv").write_text("time,lift,drag,speed\n0,1,1,1\n0.2,1,1,1\n0.1,1,1,1\n")
    outcome = cli("run", "wing_paddle", "--set", "record=run.csv")
    assert outcome.status == 2
    assert "run.csv, line 4: time runs backwards, from 0.2 s to 0.1 s" in outcome.err
    assert not (tmp_path / "results").exists()
