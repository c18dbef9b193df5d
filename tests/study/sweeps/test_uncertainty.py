import json
import math
from pathlib import Path

import numpy as np
import pytest
from matplotlib.image import imread
from scipy.stats import norm

from kayak_mdo.study.sweeps.designs import latin_hypercube
from kayak_mdo.study.sweeps.uncertainty import Chance, influences


def test_percentiles_chances_and_shares_of_a_linear_model(cli, box):
    """The fence is 2 (length + width): normal, with mean 11 and deviation 1, of which 36% is the length's."""
    words = ["box:length=normal(3, 0.3)", "box:width=normal(250 cm, 40 cm)", "box:heat=0:30"]
    outcome = cli("uncertainty", box, "--vary", *words, "--samples", 1500, "--out", "a", "--json")
    fence, limit = outcome.json["outputs"]["box:fence"], outcome.json["limits"]["box:fence"]
    assert outcome.status == 0 and outcome.json == json.loads(Path("a/uncertainty.json").read_text())
    for level, value in fence["percentiles"].items():
        assert value == pytest.approx(norm.ppf(int(level) / 100, 11, 1), abs=0.12)
    assert limit["low"] < norm.sf(1) < limit["high"] < limit["low"] + 0.04
    shares = {name: entry["share"] for name, entry in fence["influences"].items()}
    assert shares == pytest.approx({"box:length": 0.36, "box:width": 0.64, "box:heat": 0}, abs=0.01)
    assert fence["influences"]["box:width"]["trend"] == 1 and fence["nominal"] == 6
    assert "starting design" in outcome.json["notes"][0]
    assert imread("a/uncertainty.png")[..., :3].std() > 0.05


def test_shares_are_the_sobol_indices_of_the_ishigami_function():
    block = latin_hypercube(dict.fromkeys("xyz", lambda share: math.pi * (2 * share - 1)), 10_000)
    x, y, z = block.values()
    found = influences(block, np.sin(x) + 7 * np.sin(y) ** 2 + 0.1 * z**4 * np.sin(x))
    first, second, together = (1 + 0.1 * math.pi**4 / 5) ** 2 / 2, 49 / 8, 0.01 * math.pi**8 * 8 / 225
    expected = np.array([first, second, 0]) / (first + second + together)
    assert [one.share for one in found.values()] == pytest.approx(expected, abs=0.02)
    assert [found[name].trend for name in "xy"] == [1, 0]


def test_no_trouble_in_the_samples_is_no_proof_of_none():
    z = norm.ppf(0.975)
    assert Chance.of(0, 500).high == pytest.approx(z**2 / (500 + z**2))


def test_samples_with_no_answer_are_counted_and_not_hidden(cli, box):
    outcome = cli("uncertainty", box, "--vary", "box:length=80:100", "--samples", 40, "--out", "a")
    findings = json.loads(Path("a/uncertainty.json").read_text())
    assert (findings["no_answer"]["value"], findings["any_trouble"]["value"]) == (0.5, 1)
    assert findings["outputs"]["box:area"]["percentiles"]["50"] == pytest.approx(85, abs=0.5)
    assert "It does not fit." in outcome.out and "Of the samples that have an answer" in outcome.out
    assert cli("uncertainty", box, "--vary", "box:length=91:100", "--samples", 20).status == 1


def test_a_result_is_assessed_at_its_optimum_with_its_settings(cli, box):
    """A fence of 16 m holds a square of 4 m, and any price above 1 breaks that limit."""
    assert cli("run", box, "--set", "box:fence.max=16", "--out", "best").status == 0
    words = ["--vary", "box:price=0.5:2.5", "--samples", 40, "--json"]
    findings = cli("uncertainty", "best", *words).json
    assert findings["limits"]["box:fence"]["value"] == 0.75 and not findings["notes"]
    assert findings["outputs"]["box:fence"]["nominal"] == pytest.approx(16)

    Path(box).rename("moved.py")
    assert "add --at best" in cli("uncertainty", "best", *words).err
    assert cli("uncertainty", "moved.py", "--at", "best", *words).json["limits"] == findings["limits"]
    Path("moved.py").write_text(Path("moved.py").read_text().replace('"box:price": 1', '"box:price": 2'))
    assert "no longer gives the design" in cli("uncertainty", "moved.py", "--at", "best", *words).err


@pytest.mark.parametrize(
    ("words", "cause"),
    [
        ("", "which inputs are uncertain"),
        ("--vary box:length=1:2 --samples 5", "at least 20"),
        ("--vary box:length=1:2 --samples 99999999999", "limit is 1,000,000"),
        ("--vary box:length=1:2:5", "no range or distribution"),
        ("--vary box:fence.max=1:2", "only an input"),
    ],
)
def test_bad_input_is_named(cli, box, words, cause):
    outcome = cli("uncertainty", box, *words.split())
    assert outcome.status == 2 and cause in outcome.err
