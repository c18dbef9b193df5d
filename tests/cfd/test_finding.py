"""Which OpenFOAM is used, among stand-ins that answer as real installations do."""

import os
from pathlib import Path

import pytest

from kayak_mdo import InputError
from kayak_mdo.cfd.foam.openfoam import CHOICE, OpenFoam, choosing

pytestmark = pytest.mark.skipif(os.name == "nt", reason="The stand-ins are shell scripts.")
SHA1 = (
    "echo '--> FOAM FATAL IO ERROR:'; echo 'error in IOstream \"sha1\" for operation Foam::Ostream&'; exit 1"
)


@pytest.fixture
def install(tmp_path, monkeypatch):
    folder = tmp_path / "programs of mine"
    folder.mkdir()
    monkeypatch.setenv("PATH", str(folder))
    monkeypatch.delenv(CHOICE, raising=False)

    def program(name, release, solving='echo "$PWD"'):
        usage = f"echo 'Using: OpenFOAM-{release} - visit www.openfoam.com'"
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        (folder / name).write_text(f'#!/bin/sh\ncase "$*" in *-help) {usage};; *) {solving};; esac\n')
        (folder / name).chmod(0o755)
        return str(folder / name)

    OpenFoam.find.cache_clear()
    yield program
    OpenFoam.find.cache_clear()


@pytest.mark.parametrize("on_path", ["v1912 (1912)", "11"])
def test_the_newest_launcher_beats_debians_programs_and_openfoam_orgs(install, on_path):
    install("simpleFoam", on_path)
    install("openfoam2306", "2306")
    newest = install("openfoam2412", "2412")
    assert OpenFoam.find() == OpenFoam((newest,), "2412")


def test_releases_are_told_by_what_they_say_and_not_by_their_names(install):
    install("openfoam2306", "2306")
    newest = install("openfoam", "v2506")
    assert OpenFoam.find().launcher == (newest,)


@pytest.mark.parametrize("solving", [SHA1, SHA1.removesuffix("; exit 1"), "exit 127"])
def test_one_that_cannot_measure_forces_gives_way_to_an_older_one(install, solving):
    install("openfoam2412", "2412", solving)
    install("simpleFoam", "v1912")
    assert OpenFoam.find() == OpenFoam((), "1912")


@pytest.mark.parametrize("method", ["free-surface", "double-body", "rigid-body"])
def test_ubuntus_fault_is_named_before_any_method_runs(install, cli, tmp_path, method):
    install("simpleFoam", "v1912", SHA1)
    outcome = cli("cfd", "chine_kayak", "--mass", 100, "--speeds", 2, "--method", method)
    assert outcome.status == 2 and not (tmp_path / "results").exists()
    assert all(words in outcome.err for words in ('"sha1"', "Ubuntu", "openfoam2412-default"))


def test_one_is_named_by_launcher_release_or_folder(install):
    install("simpleFoam", "v1912")
    install("openfoam2412", "2412")
    older, apart = install("openfoam2306", "2306"), Path(install("own/etc/openfoam", "2212"))
    names = {"openfoam2306": "2306", "v2306": "2306", older: "2306", "path": "1912"}
    for name, version in (names | {str(apart.parents[1]): "2212", None: "2412"}).items():
        with choosing(name):
            assert OpenFoam.chosen().version == version
    with pytest.raises(InputError, match="has: path, openfoam2412, openfoam2306"):
        OpenFoam.find("openfoam2512")


def test_a_named_one_that_fails_is_not_replaced_in_silence(install, cli):
    install("openfoam2412", "2412")
    install("openfoam2106", "2106", SHA1)
    outcome = cli("cfd", "chine_kayak", "--mass", 100, "--speeds", 2, "--openfoam", "openfoam2106")
    assert outcome.status == 2 and "sha1" in outcome.err


def test_a_solver_sees_a_plain_name_for_a_folder_with_a_space(install, tmp_path):
    install("openfoam2412", "2412")
    (case := tmp_path / "Jo's boats").mkdir()
    OpenFoam.find().run(case, "simpleFoam")
    seen = (case / "log.simpleFoam").read_text().strip()
    assert seen and not {" ", "'"} & set(seen) and not seen.startswith("/proc")
    assert not Path(seen).parent.exists(), "the link is cleared away"
