"""Draw each fishing optimum beside production boats of its kind, for docs/models/fishing-kayak.md."""

import sys

import matplotlib.pyplot as plt
import numpy as np

from kayak_mdo import solve
from kayak_mdo.report.lines import PENS, attached_hull, lines_plan

# Length and beam in metres. That page names the sources.
BOATS = {
    "fishing_paddle": {"Pungo 140": (4.27, 0.71), "Tarpon 140": (4.27, 0.71), "Ride 135": (4.11, 0.80)},
    "fishing_standup": {"Predator 13": (4.01, 0.85), "Predator MX": (3.66, 0.86), "Coosa": (3.45, 0.80)},
}
STYLES = ("--", "-.", ":")
FIGURES = ("speed", "speed:cruise", "mass:hull", "hull:capacity")

figure, panels = plt.subplot_mosaic(
    [[f"{case} {view}", f"{case} body"] for case in BOATS for view in ("profile", "plan")],
    figsize=(12, 12),
    width_ratios=(3.4, 1),
    height_ratios=(1.3, 1, 2.4, 1.1),
    layout="constrained",
)
for case, boats in BOATS.items():
    result = solve(case)
    afloat = attached_hull(result)
    print(*result.notes, sep="\n")
    print(case, {name: round(result[name], 3) for name in FIGURES}, result.ranges["speed"])
    for name, view in zip(("profile", "plan", "body"), lines_plan(afloat), strict=True):
        axes = panels[f"{case} {name}"]
        for pen, points in view.strokes.items():
            for side in (1, -1) if name == "plan" else (1,):
                axes.plot(points[:, 0], side * points[:, 1], color=PENS[pen][0], linewidth=PENS[pen][1])
        axes.set(aspect="equal", xlim=(-0.5, 0.5) if name == "body" else (-0.1, 4.75))
        axes.axis("off")
    hull, plan = afloat.hull, panels[f"{case} plan"]
    for (boat, (length, beam)), style in zip(boats.items(), STYLES, strict=True):
        x = hull.length / 2 + length / 2 * np.array([-1, 1, 1, -1, -1])
        y = beam / 2 * np.array([-1, -1, 1, 1, -1])
        plan.plot(x, y, style, color="#7b3fa0", linewidth=1, label=f"{boat}, {length:.2f} × {beam:.2f} m")
    plan.legend(loc="upper center", bbox_to_anchor=(0.5, 0.0), ncols=3, frameon=False)
    panels[f"{case} profile"].set_title(f"{case}, {hull.length:.2f} × {hull.beam:.2f} m", loc="left")
figure.savefig(sys.argv[1], dpi=90)
