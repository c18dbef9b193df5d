"""The fishing kayak study's search over ribs, holes, shields and section profile, by formulas or by CFD."""

from collections.abc import Iterator
from typing import Literal

from kayak_mdo import Case, Result, Table, solve
from kayak_mdo.kit import CHOICES, CfdFlow, FeatureSearch, calibrated_figure, design_table

PLAIN = {choice.name: choice.default for choice in CHOICES}
STUDY = {**PLAIN, "choice:ribs": "one", "choice:rib_depth": "200 mm", "choice:rib_position": "back"}


def case(
    flow: Literal["formulas", "cfd"] = "formulas",
    cases: str = "results/hull_features-cases",  # Where CFD keeps its runs, so that none is repeated.
) -> Case:
    # FeatureSearch(flow=MySolver()) puts any other flow solver in place of the formulas.
    model = FeatureSearch(CfdFlow(cases) if flow == "cfd" else None)

    def beside_the_study(result: Result) -> Iterator[Table]:
        given = {name: result[name] for name in result.inputs}
        designs = {"This run": result.values}
        for name, choices in {"The study's winner": STUDY, "The plain hull": PLAIN}.items():
            designs[name] = solve(Case(model, given | choices)).values
        return design_table(
            designs,
            "The study's CFD put its winner 5% below the plain hull. A rib adds drag and resists a turn. "
            "It does help the boat to track, which this cost does not reward. Sizes and positions mean "
            "nothing where a count is none.",
        )

    return Case(
        model=model,
        given={
            # The study's optimised hull, and the conditions of its CFD.
            "hull:length": "4 m",
            "hull:beam": "0.35 m",
            "hull:draft": "0.2 m",
            "speed": "7 m/s",
            "features:yaw_rate": "0.154 rad/s",
            **(STUDY if flow == "cfd" else {}),  # Only the start.
        },
        vary={choice.name: choice.valid for choice in CHOICES},
        minimize="features:cost",
        # CFD can afford a few dozen designs. Any driver but these two tries every combination.
        driver="stepwise" if flow == "cfd" else "genetic",
        exhibits=[beside_the_study, calibrated_figure],
    )
