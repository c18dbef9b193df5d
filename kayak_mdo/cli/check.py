"""Check a case's names, units and every partial derivative."""

import argparse
import sys

from kayak_mdo.cli.arguments.common import add_case, add_own_hull, read_case


def configure(parser: argparse.ArgumentParser) -> None:
    add_case(parser)
    add_own_hull(parser)


def execute(arguments: argparse.Namespace) -> int:
    from kayak_mdo.core.component import NoSolution
    from kayak_mdo.study.checking import check_case

    checked = wrong = 0
    try:
        for finding in check_case(read_case(arguments)):
            checked, wrong = checked + 1, wrong + (not finding.passed)
            verdict = "ok" if finding.passed else "WRONG"
            print(f"{verdict:5} {finding.error:7.1e} by {finding.method}  {finding.component}")
            if not finding.passed:
                print(f"      {finding.entry}")
    except NoSolution as error:
        print(f"Nothing was checked: the starting design has no solution. {error.reason}", file=sys.stderr)
        return 1
    print(
        f"{wrong} of {checked} components have a wrong partial."
        if wrong
        else f"All {checked} components are right."
    )
    return 1 if wrong else 0
