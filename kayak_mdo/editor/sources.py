"""What a person can start from: a question, a hull type, a hull file, a design file or a result."""

from collections.abc import Mapping, Sequence
from functools import cache
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np

from kayak_mdo.core.errors import InputError
from kayak_mdo.designs.design import ENDS, Design, hull_of, hull_types
from kayak_mdo.designs.design_file import design_from, read_design
from kayak_mdo.designs.earlier_release import is_earlier_release, plain_shape
from kayak_mdo.editor.live import Cases, exact_setting
from kayak_mdo.editor.person import Person
from kayak_mdo.editor.shown.pictures import packed
from kayak_mdo.editor.tailoring import tailored
from kayak_mdo.editor.workspace import Workspace
from kayak_mdo.formats.files import MEGABYTE, excerpt, read_bytes
from kayak_mdo.hull.surface import Hull
from kayak_mdo.hull.types import HULL_TYPES
from kayak_mdo.hull.variables import AREAL_DENSITY, HULL_MASS
from kayak_mdo.report.lines import plan_outline, profile_outline
from kayak_mdo.study.loading import shipped_cases, title_of
from kayak_mdo.study.result import RESULT_FILE, Result, load_result
from kayak_mdo.study.study import Study


class Question(NamedTuple):
    """A case, what to call its design, what it asks, and its picture in `page/scenes.svg`."""

    case: str
    name: str
    text: str
    scene: str = ""


_KINDS = (
    Question("fishing_paddle", "A kayak", "Round-bilged, to have moulded or to build in strips.", "paddling"),
    Question("plywood_kayak", "A plywood kayak", "Stitch and glue, with a builder's book.", "plywood"),
    Question("plywood_canoe", "A plywood canoe", "An open boat, with a builder's book.", "canoe"),
    Question("fishing_standup", "A kayak to stand in", "A sit-on-top, steady enough to cast.", "standing"),
)
"""The boats that can be designed for a person."""
_BEST_KIND = {"tripping": "plywood_canoe", "standing": "fishing_standup", "paddleboarding": "fishing_standup"}
_KAYAKS = {
    "recreation": "A recreational kayak",
    "touring": "A touring kayak",
    "tripping": "A touring kayak",
    "paddleboarding": "A recreational kayak",
    "sea": "A sea kayak",
    "racing": "A fast kayak",
}
_QUESTIONS_OF_A_HULL = (
    Question("day_out", "Does it suit me?", "Whether it fits you, and how fast it goes.", "paddling"),
    Question("choose_motor", "Choose a motor", "Which motor and battery to buy for it.", "motor"),
    Question("trolling_motor", "Try my motor", "Its speed and range with the motor you have.", "motor"),
    Question("refine_hull", "Reshape it", "Drag its lines, or let the optimiser cut its drag.", "reshaping"),
)
_MOST_RESULT_BYTES = 50 * MEGABYTE


def _questions(table: Sequence[Question], cases: Cases) -> list[dict[str, str]]:
    own = (
        [Question(cases.own.name, cases.own.stem, title_of(cases.own) or "Your own case.")]
        if cases.own
        else []
    )
    shipped = shipped_cases()
    return [one._asdict() for one in (*own, *(one for one in table if one.case in shipped))]


def _kinds(person: Person) -> list[Question]:
    """The kind that best serves the person's use comes first, and the kayak is named for that use."""
    name = "A child's kayak" if person.is_a_child else _KAYAKS.get(person.use, "") if person else ""
    kayak = (
        _KINDS[0]._replace(name=name) if name else _KINDS[0]._replace(name="A fishing kayak", scene="fishing")
    )
    return sorted([kayak, *_KINDS[1:]], key=lambda kind: kind.case != _BEST_KIND.get(person.use))


def first_design(case: str, person: Person, cases: Cases) -> Design:
    """A case for this person, under the name of its kind."""
    name = next((one.name for one in _kinds(person) if one.case == case), Path(case).stem)
    return tailored(Design(case, optimize=False, name=name), person, cases)


def questions_of_a_hull(cases: Cases) -> list[dict[str, str]]:
    return _questions(_QUESTIONS_OF_A_HULL, cases)


def menu(cases: Cases, workspace: Workspace, person: Person) -> dict[str, Any]:
    shipped = shipped_cases()
    return {
        "questions": _questions(_kinds(person), cases),
        "cases": [{"case": name, "name": name, "text": title_of(path)} for name, path in shipped.items()],
        "hulls": [_hull_type(name) for name in hull_types()],
        "saved": workspace.saved_names(),
    }


@cache
def _hull_type(name: str) -> dict[str, Any]:
    hull = hull_of({"type": name}, Path()).hull
    outlines = {"profile": packed(profile_outline(hull.closed())), "plan": packed(plan_outline(hull))}
    return {"type": name, "name": type_title(name), **outlines}


def type_title(name: str) -> str:
    words = HULL_TYPES[name].words if name in HULL_TYPES else name.replace("_", " ")
    return words[0].upper() + words[1:]


def is_result(path: Path) -> bool:
    if path.is_dir():
        return (path / RESULT_FILE).is_file()
    return path.suffix.lower() == ".json" and b'"design_variables"' in read_bytes(path, _MOST_RESULT_BYTES)


def design_in(path: Path, cases: Cases, workspace: Workspace) -> Design | None:
    """The design in a design file or a result, with its hull taken into the workspace; else None."""
    if path.suffix.lower() == ".toml":
        design = read_design(path)
        return adopted(design.but(name=design.name or excerpt(path.stem, 80)), path.parent, workspace)
    if is_result(path):
        result = load_result(path)
        source = str(result.run.get("source"))  # That of an analysis is a hull file, and no case.
        if source.endswith(".py") or source.removeprefix("cases/") in shipped_cases():
            return _design_of(result, cases, workspace)
    return None


def adopted(design: Design, folder: Path, workspace: Workspace) -> Design:
    """A design from a file in `folder`, as the editor holds it."""
    if design.hull and "type" not in design.hull:
        design = design.but(hull=workspace.keep_hull(hull_of(design.hull, folder).hull))
    return design.but(optimize=False)


def _design_of(result: Result, cases: Cases, workspace: Workspace) -> Design:
    """The design at which a result ended."""
    settings = dict(result.run.get("settings") or {})
    held = [name for name in settings if all(settings.get(name + end) == settings[name] for end in ENDS)]
    settings = {key: value for key, value in settings.items() if key[: -len(".min")] not in held}
    case = _case_named(str(result.run["source"]), cases)
    if is_earlier_release(result) and result.drag and cases.case(Design(case)).drag:
        settings["drag"] = result.drag
    design = design_from(
        {"case": case, "name": result.case, "optimize": False, "locked": held, "set": settings}
    )
    if result.run.get("hull"):
        content = result.attachments.get("start_hull") or result.attachments.get("hull")
        if content is None:
            raise InputError(
                "This result has a hull of its own. Open its whole folder: `kayak-mdo edit FOLDER`."
            )
        design = design.but(hull=workspace.keep_hull(Hull.from_dict(content)))
    return design.with_settings(_differences(result, Study(cases.case(design.but(locked=())))))


def _case_named(source: str, cases: Cases) -> str:
    path = Path(source)
    if cases.own and path.name == cases.own.name:
        return cases.own.name
    name = path.as_posix().removeprefix("cases/").removesuffix(".py")
    if name in shipped_cases() and (path.suffix != ".py" or path.parts[0] == "cases"):
        return name
    raise InputError(
        f"This result comes from the case file {excerpt(source, 80)}, and the editor runs only a file "
        "that you name. Start `kayak-mdo edit` with that file, then drop result.json on the page."
    )


def _differences(result: Result, study: Study) -> Mapping[str, Any]:
    """The settings that take the study to the result's inputs."""
    plain = plain_shape(study.case, result)
    settings = {}
    # A weight that was given then is worked out now, unless it is given again.
    weights = {one.name: one for one in (AREAL_DENSITY, HULL_MASS) if one.name in study.catalogue.outputs}
    for name, variable in (weights | dict(study.catalogue.inputs)).items():
        if name in result.inputs:
            value = result[name]
        elif name in plain:
            value = plain[name]
        else:
            continue
        if value is not None and not np.array_equal(value, study.start.get(name, np.nan)):
            settings[name] = exact_setting(variable, value)
    return settings
