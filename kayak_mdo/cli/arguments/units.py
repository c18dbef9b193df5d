"""The option that chooses the units in which a result is shown. What is stored stays SI."""

from __future__ import annotations

import argparse
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from kayak_mdo.report.text.measures import Measures


def _system_name(text: str) -> str:
    return "kmh" if text.lower() in ("km/h", "kph") else text.lower()


def add_show_units(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "--show-units",
        choices=("metric", "kmh", "us", "nautical"),
        type=_system_name,
        default="metric",
        help="kmh is metric with speeds in km/h; us has feet, pounds, mph and miles; nautical has knots and "
        "nautical miles instead (default: metric)",
    )


def measures_of(arguments: argparse.Namespace) -> Measures:
    from kayak_mdo.report.text.measures import SYSTEMS

    return SYSTEMS[getattr(arguments, "show_units", "metric")]
