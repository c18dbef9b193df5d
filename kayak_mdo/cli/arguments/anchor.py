"""`--anchor`, which `run` and `analyze` share."""

from __future__ import annotations

import argparse
from collections.abc import Callable, Sequence
from typing import TYPE_CHECKING, Any

from kayak_mdo.cli.arguments.common import assignments
from kayak_mdo.core.drag import CALIBRATED
from kayak_mdo.core.errors import InputError

if TYPE_CHECKING:
    from kayak_mdo.core.exhibits import Exhibit
    from kayak_mdo.study.result import Result


def add_anchor(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "--anchor",
        metavar="SOURCE",
        help="fit the drag to a cfd result, or to this boat's table of towed speed and drag",
    )


def apply_anchor(
    arguments: argparse.Namespace,
    drag: str | None,
    boat: Callable[[], Result],
    components: Sequence[Any] = (),
) -> list[Exhibit]:
    """Add the anchor's factors to `--set`, where a sweep of the result finds them, and give what it shows."""
    if not arguments.anchor:
        return []
    from kayak_mdo.analysis.anchoring import FACTORS, read_anchor

    if drag != CALIBRATED:
        raise InputError("--anchor scales the calibrated drag model, and this run has another.")
    if clash := assignments(arguments.set).keys() & FACTORS:
        raise InputError(f"--anchor gives {min(clash)}, so --set cannot.")
    anchor = read_anchor(arguments.anchor, boat, components)
    arguments.set = [*arguments.set, *(f"{name}={value}" for name, value in anchor.settings.items())]
    return anchor.exhibits
