import os
import subprocess
import sys
import zipfile
from pathlib import Path

import pytest
from hatchling.builders.wheel import WheelBuilder


@pytest.mark.slow
def test_a_built_wheel_runs_a_shipped_case_from_any_folder(tmp_path):
    (wheel,) = WheelBuilder(str(Path(__file__).parents[1])).build(
        directory=str(tmp_path), versions=["standard"]
    )
    with zipfile.ZipFile(wheel) as archive:
        archive.extractall(tmp_path / "site")
    code = "import sys, kayak_mdo.cli.main as m; print(m.__file__); sys.exit(m.main())"
    done = subprocess.run(
        [sys.executable, "-c", code, "run", "fishing_paddle", "--no-optimize", "--out", "boat"],
        cwd=tmp_path,
        env=os.environ | {"PYTHONPATH": str(tmp_path / "site")},
        capture_output=True,
        text=True,
    )
    assert done.returncode == 0, done.stderr
    assert done.stdout.startswith(str(tmp_path / "site"))
    assert (tmp_path / "boat" / "report.html").is_file()
