"""The findings of an uncertainty study, as tables and as a figure. Both are drawn from uncertainty.json."""

from collections.abc import Iterator, Mapping, Sequence
from copy import deepcopy
from pathlib import Path
from typing import Any

import numpy as np

from kayak_mdo.core.dual import Array
from kayak_mdo.core.exhibits import Axis, Table
from kayak_mdo.core.units import label, show
from kayak_mdo.report.images.panels import BROKEN, GOOD, draw_limit, panels
from kayak_mdo.report.style import INK, MUTED, caption
from kayak_mdo.report.text.measures import Measures, is_number, printable

_MOST_BARS = 7
_TRENDS = {1: "raises it", -1: "lowers it", 0: "both ways"}


def _percent(share: float) -> str:
    return f"{share:.1%}" if share >= 0.001 or not share else f"{100 * share:.1g}%"


def verdict(findings: Mapping[str, Any]) -> str:
    chance, samples = findings["any_trouble"], findings["samples"]
    trouble = "breaks a limit or does not work" if findings["limits"] else "does not work"
    spread = f"{_percent(chance['low'])} to {_percent(chance['high'])}"
    share = _percent(chance["value"])
    return f"In {share} of {samples:,} samples the design {trouble} (95% confidence: {spread})."


def uncertainty_tables(findings: Mapping[str, Any], shown: Sequence[str]) -> Iterator[Table]:
    outputs, limits = findings["outputs"], findings["limits"]
    rows = [
        [
            name,
            _limit(entry),
            _percent(entry["value"]),
            f"{_percent(entry['low'])} to {_percent(entry['high'])}",
        ]
        for name, entry in sorted(limits.items(), key=lambda item: -item[1]["value"])
    ]
    if (failing := findings["no_answer"])["value"]:
        spread = f"{_percent(failing['low'])} to {_percent(failing['high'])}"
        rows.insert(0, ["(no answer at all)", "", _percent(failing["value"]), spread])
    yield Table(
        "The chance that each limit is broken", [*map(Axis, ("", "limit", "chance", "95% confidence"))], rows
    )
    if not shown:
        return
    levels = list(outputs[shown[0]]["percentiles"])
    yield Table(
        "Percentiles",
        [Axis(""), Axis("as designed"), *(Axis(f"{level}%") for level in levels), Axis("unit")],
        [
            [
                name,
                outputs[name]["nominal"],
                *outputs[name]["percentiles"].values(),
                label(outputs[name]["unit"]),
            ]
            for name in shown
        ],
        "Of the samples that have an answer." if failing["value"] else "",
    )
    yield Table(
        "Which inputs matter most",
        [Axis(""), Axis("share of its variance")],
        [[name, _causes(outputs[name]["influences"])] for name in shown if outputs[name]["influences"]],
        "+ the output rises with that input; - it falls. Shares under 1% are left out.",
    )


def _limit(entry: Mapping[str, Any]) -> str:
    ends = [(word, entry[key]) for word, key in (("at least", "lower"), ("at most", "upper"))]
    return ", ".join(f"{word} {show(end, entry['unit'])}" for word, end in ends if isinstance(end, float))


def _ranked(influences: Mapping[str, Any]) -> list[tuple[str, float, int]]:
    causes = [(name, entry["share"], entry["trend"]) for name, entry in influences.items()]
    return sorted(causes, key=lambda cause: -cause[1])


def _causes(influences: Mapping[str, Any]) -> str:
    causes = _ranked(influences)
    parts = [
        f"{name} {share:.0%}{('', ' (+)', ' (-)')[trend]}" for name, share, trend in causes if share >= 0.01
    ]
    rest = 1 - sum(share for _, share, _ in causes)
    return ", ".join([*parts, *([f"inputs together {rest:.0%}"] if rest >= 0.01 else [])])


def shown_in(
    findings: Mapping[str, Any], samples: Mapping[str, Array], measures: Measures
) -> tuple[dict[str, Any], dict[str, Array]]:
    """The findings and the samples, with these outputs in another system of units."""
    shown, converted = deepcopy(dict(findings)), {}
    shown["title"] = measures.text(findings["title"])
    for name, values in samples.items():
        entry = shown["outputs"][name]
        entry["unit"], factor, offset = measures.unit_for(entry["unit"], values)
        converted[name] = values * factor + offset
        limit, percentiles = shown["limits"].get(name, {}), entry["percentiles"]
        for holder, keys in ((entry, ["nominal"]), (limit, ["lower", "upper"]), (percentiles, percentiles)):
            holder |= {key: holder[key] * factor + offset for key in keys if is_number(holder.get(key))}
    return shown, converted


def save_uncertainty(findings: Mapping[str, Any], samples: Mapping[str, Array], path: Path) -> None:
    """For each of these outputs, its histogram and what causes its spread."""
    longest = max(map(len, findings["inputs"]))
    gap = (0.7 + 0.07 * max(longest, 16), 0.85)
    title = findings["title"] or findings["case"]
    with panels(path, title, verdict(findings), 2 * len(samples), 2, (3.9, 1.5), gap, right=1.1) as (
        every,
        legend,
    ):
        for (name, values), spread, causes in zip(samples.items(), every[::2], every[1::2], strict=True):
            entry, limit = findings["outputs"][name], findings["limits"].get(name, {})
            _histogram(spread, values, entry, limit, legend)
            broken = f": broken in {_percent(limit['value'])}" if limit else ""
            spread.set_title(caption(name, entry["unit"]) + broken, size=10)
            _bars(causes, entry["influences"])


def _histogram(
    axes: Any, values: Array, entry: Mapping[str, Any], limit: Mapping[str, Any], legend: dict[str, Any]
) -> None:
    lower, upper = (limit.get(key) for key in ("lower", "upper"))
    lower, upper = -np.inf if lower is None else lower, np.inf if upper is None else upper
    outside, edges = (values < lower) | (values > upper), np.histogram_bin_edges(values, 30)
    floor = np.zeros(len(edges) - 1)
    for words, part, colour in (
        ("Samples", values[~outside], GOOD),
        ("Beyond the limit", values[outside], BROKEN),
    ):
        if part.size:
            top = floor + 100 * np.histogram(part, edges)[0] / values.size
            legend[words] = axes.stairs(top, edges, baseline=floor, fill=True, color=colour)
            floor = top
    levels = list(entry["percentiles"].values())
    legend["5% to 95%"] = axes.axvspan(levels[0], levels[-1], color=MUTED, alpha=0.12, linewidth=0, zorder=0)
    if entry["nominal"] is not None:
        style = {"color": INK, "clip_on": False, "transform": axes.get_xaxis_transform()}
        (legend["As designed"],) = axes.plot(entry["nominal"], 1.0, "v", **style)
    draw_limit(axes, (lower, upper), legend, upright=True)
    axes.set(ylabel="samples (%)", ylim=(0, 1.15 * floor.max()))


def _bars(axes: Any, influences: Mapping[str, Any]) -> None:
    causes = _ranked(influences)[:_MOST_BARS]
    if not causes:
        axes.axis("off")
        axes.text(0, 0.5, "Too few samples to say which inputs matter.", color=MUTED)
        return
    shares = [100 * share for _, share, _ in causes]
    bars = axes.barh(range(len(causes)), shares, 0.7, color=MUTED)
    words = [f"{share:.0%}, {_TRENDS[trend]}" if share >= 0.01 else "" for _, share, trend in causes]
    axes.bar_label(bars, words, padding=3, size=8)
    axes.set_yticks(range(len(causes)), [printable(name) for name, *_ in causes])
    axes.set(xlim=(0, 100), ylim=(max(len(causes), 3) - 0.4, -0.6))
    axes.set_title("Share of its variance (%)", size=9, weight="normal")
