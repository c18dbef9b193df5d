"""The option that chooses the units in which a result is shown. What is stored stays SI."""

from __future__ import annotations

import argparse
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from kayak_mdo.report.text.measures import Measures


def add_show_units(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "--show-units",
        choices=("metric", "us", "nautical"),
        type=str.lower,
        default="metric",
        help="us has feet, pounds, mph and miles; nautical has knots and nautical miles instead "
        "(default: metric)",
    )


def measures_of(arguments: argparse.Namespace) -> Measures:
    from kayak_mdo.report.text.measures import SYSTEMS

    return SYSTEMS[getattr(arguments, "show_units", "metric")]
