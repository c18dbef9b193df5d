"""The case that a sweep starts from: a case file as it stands, or at the design of an earlier result."""

import argparse
import ast
import hashlib
import io
import json
import sys
from collections.abc import Collection, Mapping, Sequence
from contextlib import redirect_stderr
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np

from kayak_mdo.cli.arguments.common import adopt_boat, assignments
from kayak_mdo.cli.arguments.hull import read_hull_from
from kayak_mdo.core.errors import InputError
from kayak_mdo.core.files import VERSION_KEY
from kayak_mdo.core.units import show
from kayak_mdo.designs.earlier_release import as_it_was_run, is_earlier_release
from kayak_mdo.designs.own_hull import with_hull
from kayak_mdo.hull.surface import Hull
from kayak_mdo.study.case import Case
from kayak_mdo.study.loading import CASES, case_options, find_case, load_case
from kayak_mdo.study.optimum import evaluation
from kayak_mdo.study.parallel.packing import user_modules
from kayak_mdo.study.result import RESULT_FILE, Result, load_result, plain
from kayak_mdo.study.study import Study
from kayak_mdo.uses import checks


@dataclass(frozen=True)
class Source:
    """`marks` has a digest of each thing that made the case, by the words that name it to the user."""

    study: Study
    path: Path
    options: list[str]
    marks: dict[str, str]
    from_result: bool


def digest(content: Any) -> str:
    return hashlib.sha256(json.dumps(plain(content), sort_keys=True).encode()).hexdigest()


def load_source(arguments: argparse.Namespace) -> Source:
    named = Path(arguments.case)
    is_result = (named / RESULT_FILE).is_file() or (named.suffix == ".json" and named.is_file())
    if is_result and arguments.at:
        raise InputError(f"{named} is a result already. With --at, CASE is the case file.")
    origin = arguments.case if is_result else arguments.at
    result = _answer(origin) if origin else None
    path = _case_of(result, origin) if result and is_result else find_case(arguments.case)
    settings = dict(result.run.get("settings") or {}) if result else {}
    if result and result.drag and load_case(path, settings).drag:
        settings["drag"] = result.drag
    # A user's own case file stands as it is. One that ships has moved on from an earlier release's.
    outdated = (
        result if result and is_earlier_release(result) and path.resolve().is_relative_to(CASES) else None
    )
    hull = read_hull_from(arguments.hull, arguments).hull if arguments.hull else None
    if hull:
        stated = settings | assignments(arguments.set)
        varied = dict.fromkeys(text.partition("=")[0].strip() for text in arguments.vary)
        adopt_boat(arguments, load_case(path, stated), hull, stated | varied)
    design = {name: result[name] for name in result.design_variables} if result else {}
    if result and not hull and result.run.get("hull"):
        hull = _hull_of(result, origin)
    if result and not arguments.hull:
        with redirect_stderr(io.StringIO()):  # What a hull changes in the case is said once, below.
            original = _build(path, settings, hull, design, outdated=outdated)
        _check_reproduces(Study(original), result, origin)
    changes = assignments(arguments.set)
    design = {name: value for name, value in design.items() if name not in changes}
    swept = [text.partition("=")[0].strip() for text in arguments.vary]
    ends = [name for name in swept if name.endswith((".min", ".max"))]
    case = _build(path, settings | changes, hull, design, ends, outdated=outdated, changed=changes)
    # A check on the water is in the model only if the case names it.
    asked = [*getattr(arguments, "show", ()), *(name.rpartition(".")[0] for name in ends)]
    case = case.but(show=[*case.show, *(name for name in asked if name in checks.OUTPUTS)])
    study, options = Study(case), list(case_options(path))
    code = [path, *(Path(getattr(module, "__file__", None) or "") for module in user_modules(path.parent))]
    marks = {
        # The syntax tree, so that a new comment is no change.
        "the case file, or a module beside it": digest(
            sorted({_tree(file) for file in code if file.is_file()})
        ),
        "the hull": digest(_shape_of(hull) if hull else None),
        "the case's options": digest({name: (settings | changes).get(name) for name in options}),
        "the drag model": digest(case.drag),
        "the inputs, bounds or limits": digest([study.start, study.bounds, study.limits]),
    }
    return Source(study, path, options, marks, result is not None)


def _tree(file: Path) -> str:
    return ast.unparse(ast.parse(file.read_bytes()))


def _build(
    path: Path,
    settings: Mapping[str, Any],
    hull: Hull | None,
    design: Mapping[str, Any],
    ends: Sequence[str] = (),
    *,
    outdated: Result | None = None,
    changed: Collection[str] = (),
) -> Case:
    """`ends` names the bounds that the sweep will move, whose variables a user's hull must leave free."""
    case = load_case(path, settings)
    if hull is not None:
        case = with_hull(case, hull, [*settings, *ends])
    if outdated:
        case = as_it_was_run(case, outdated, changed)
    return case.with_values({name: value for name, value in design.items() if name in case.vary})


def _answer(origin: str) -> Result:
    result = load_result(origin)
    if not result.solved:
        raise InputError(f"{origin} holds no design to start from: its status is {result.status}.")
    return result


def _case_of(result: Result, origin: str) -> Path:
    source = result.run.get("source")
    try:
        return find_case(str(source))
    except InputError:
        where = f"was run from '{source}', which is not found from here" if source else "names no case file"
        raise InputError(f"{origin} {where}. Name the case file, and add --at {origin}.") from None


def _shape_of(hull: Hull) -> dict[str, Any]:
    """The hull's file without the version, which is no change to the hull."""
    return {key: value for key, value in hull.to_dict().items() if key != VERSION_KEY}


def _hull_of(result: Result, origin: str) -> Hull:
    content = result.attachments.get("start_hull") or result.attachments.get("hull")
    if content is None:
        raise InputError(f"{origin} has lost its hull.json. Name the hull file with --hull.")
    return Hull.from_dict(content)


def _check_reproduces(study: Study, result: Result, origin: str) -> None:
    now = evaluation(study)
    for name in (*result.highlights, *result.constraints):
        if name in now.values and not np.allclose(now[name], result[name], rtol=1e-5, atol=1e-8):
            then, today = (show(np.max(one[name]), result.units[name], 6) for one in (result, now))
            moved = f"{name} was {then} and is {today}"
            if not is_earlier_release(result):
                raise InputError(
                    f"The case no longer gives the design in {origin}: {moved}. Run the case again."
                )
            print(f"{origin} is from an earlier release, and a model has changed: {moved}.", file=sys.stderr)
            break
    if not now.solved:
        raise InputError(f"The case no longer gives the design in {origin}. {now.message}")
