"""Sentences as they suit the page: in the reader's units, with no variables' names and no flags."""

import re
from collections.abc import Mapping
from typing import Any

from kayak_mdo.core.units import show, spoken_distance
from kayak_mdo.editor.controls import feet_and_inches
from kayak_mdo.report.text import findings
from kayak_mdo.report.text.measures import METRIC, Measures, is_number, printable
from kayak_mdo.study.result import Result

READING_FIELDS: dict[str, tuple[str, Any]] = {
    # Each option of `read_hull`: its label, and an example or else the words for each of its choices.
    "length": ("Length", "such as 12 ft"),
    "beam": ("Beam", "such as 34 in"),
    "depth": ("Depth", "such as 12 in"),
    "shorten": ("Shorten it by", "such as 1 ft"),
    "lengthen": ("Lengthen it by", "such as 1 ft"),
    "units": ("The file's units", {unit: unit for unit in ("m", "cm", "mm", "in", "ft")}),
    "up": ("Axis that points up", {"x": "x", "y": "y", "z": "z", "x-": "−x", "y-": "−y", "z-": "−z"}),
    "along": ("Axis along the boat", {axis: axis for axis in "xyz"}),
    "bow": ("Bow is at", {"low": "the low end", "high": "the high end"}),
    "centreline": (
        "Centreline is at",
        {"low": "the low side", "middle": "the middle", "high": "the high side"},
    ),
    "ends": ("Ends", {word: word for word in ("blunt", "pointed", "mirrored")}),
    "sections": ("Sections", {word: word for word in ("smooth", "straight")}),
    "breadths": ("Breadths", {word: word for word in ("half", "full")}),
    "parts": ("Parts to read", {"all": "all of them", "hull": "the hull alone"}),
    "misfit": ("If it fits badly", {"refuse": "refuse it", "warn": "show it anyway"}),
    "spacing": ("Station spacing", "if only numbered"),
    "waterline_spacing": ("Waterline spacing", "if only numbered"),
    "datum": ("Height of the datum", "such as 4 in"),
    "overall_length": ("Length with overhangs", "such as 17 ft"),
    "bow_overhang": ("Bow's overhang", "such as 8 in"),
    "stern_overhang": ("Stern's overhang", "such as 6 in"),
    "add_skin": ("Skin to add", "such as 6 mm"),
}
_FIELDS = READING_FIELDS | {
    # The choices in the dialog for downloads.
    "plank": ("Thickness of the skin", ""),
    "sheet": ("Plywood sheet", ""),
    "chines": (
        "Panels of a round hull",
        {str(n): f"fit {n} chine{'s' if n > 1 else ''}" for n in range(1, 5)},
    ),
    "paper": ("Paper", {"roll": "Roll"}),
    "to_units": ("Units of drawings", ""),
}
_RESTATED = {
    r": --set NAME\.min or NAME\.max moves one": ", and you can change them under “Limits”",
    r"Leave out --panels to draw moulds": "Download moulds",
    r", or add --chines 3 to fit it with that many chines a side \(1 to 6\)": ", or set --chines 3",
    r"export this result with --panels": "download the plywood panels",
    r"--set (\w+)=(\w+)": r"Setting “\1” to \2",
    r", or --half for moulds": "",
    r"No --plank was given": "The skin's thickness was left blank",
    r" Set use for another\.": " Choose another use under “You and your day”.",
    r"together with --hull": "on a hull that you chose",
}
"""Advice for a command line, and what stands for it here."""
_FLAG = re.compile(r"(?<![\w-])--([a-z][a-z-]*[a-z])(?: ([\w-]+))?")
_VERB = re.compile(r"\b([Pp]ass|[Ss]ee)(?= (?:[\w ]{1,30} as |an? \w+ )?--)")
_SENTENCES = re.compile(r"(?<=[.!?]) (?=[A-Z`-])")
_NAME = re.compile(r"\b[a-z]\w*(?::[a-z]\w*)+(\.min|\.max)?")
_ASIDE = re.compile(r" \([a-z]\w*(?::\w+)+\)")
"""A variable's name in brackets, after the words for it."""
_TO_BE_SET = re.compile(r"\b(?:[Ss]et|[Gg]ive|Raise|Lower|Shorten) (?:\w+:\w+(?:,| and| or) )*$")
_STEMS = {"mass": "the mass of the {}", "resistance": "the {} drag"}

_SYNONYMS = {
    "mass": "weight weigh heavy light load kg lb pounds stone",
    "stature": "height tall short size",
    "duration": "hours minutes time long day trip",
    "distance": "far miles kilometres km trip range",
    "beam": "width wide narrow breadth",
    "length": "long short size store garage",
    "depth": "deep height",
    "wind": "breeze weather windy",
    "current": "tide river stream",
    "chop": "waves rough sea weather",
    "gear": "cargo luggage kit load tackle",
    "fitness": "fit strong strength power",
    "skill": "beginner expert experience balance",
    "age": "old young child years",
    "sex": "woman man gender girl boy",
    "crew": "tandem double two people passenger",
    "share": "effort pace hard cruise",
    "construction": "material build carbon fibreglass plastic wood",
    "thickness": "skin plywood planking",
    "freeboard": "dry wet sides",
    "stability": "steady stable tippy balance",
    "throttle": "power speed",
    "flotation": "buoyancy foam bags swamped",
    "rocker": "turning keel",
    "cockpit": "opening",
}
"""What a person may search for, by a word in a variable's name."""


def synonyms(name: str) -> str:
    return " ".join([name, *(_SYNONYMS.get(word, "") for word in re.findall(r"[a-z]+", name))])


def in_words(text: str, result: Result | None, measures: Measures) -> str:
    """A message for someone who has seen neither the command line nor the variables' names."""
    text = _NAME.sub(lambda found: _subject(found, result), _without_flags(_ASIDE.sub("", printable(text))))
    if result and measures.counterparts:
        for metric, stated in _as_stated(result, measures).items():
            text = re.sub(rf"(?<![\d.,]){re.escape(metric)}(?![\w/²³])", stated, text)
    return measures.text(text)


def _without_flags(text: str) -> str:
    if "--" not in text and "Set use" not in text:
        return text
    for advice, restated in _RESTATED.items():
        text = re.sub(advice, restated, text)
    text = _VERB.sub(
        lambda found: {"pass": "set", "Pass": "Set", "see": "check"}.get(found[1], "Check"), text
    )
    sentences = _SENTENCES.split(_FLAG.sub(_field, text))
    # Advice that names no field of the page cannot be followed there.
    return " ".join([one for one in sentences if not _FLAG.search(one)] or sentences)


def _field(flag: re.Match[str]) -> str:
    if not (known := _FIELDS.get(flag[1].replace("-", "_"))):
        return flag[0]
    title, choices = known
    if isinstance(choices, Mapping) and flag[2] in choices:
        return f"“{title}” to {choices[flag[2]]}"
    return f"“{title}”{f' {flag[2]}' if flag[2] else ''}"


def _subject(found: re.Match[str], result: Result | None) -> str:
    name = found[0].removesuffix(found[1] or "")
    if result and name in result.descriptions:
        words = findings.subject(result, name).partition(": ")[0]
        if not found[1] and _TO_BE_SET.search(found.string, 0, found.start()):
            return f"“{words}”"
    else:  # No model is at hand, as on the page that reads a hull.
        stem, *rest = name.replace("_", " ").split(":")
        words = _STEMS.get(stem, f"the {stem}'s {{}}").format(" ".join(rest))
    words = f"the limit on {words[0].lower()}{words[1:]}" if found[1] else words
    opens = found.string[: found.start()][-2:] in ("", ". ")
    return (words[0].upper() if opens else words[0].lower()) + words[1:]


def _as_stated(result: Result, measures: Measures) -> dict[str, str]:
    """How a sentence rounds each metric input, and that input in the reader's units.

    Converting the rounded figure would bring 8 miles back as 8.02.
    """
    stated: dict[str, str] = {}
    for name in result.inputs:
        value, unit = result.values[name], result.units[name]
        if name.endswith((":distance", ":mass", ":stature", ":head_wind")) and is_number(value) and value:
            rounded = [METRIC.spoken(value, unit), show(value, unit, 3)]
            rounded += [spoken_distance(value)] if name.endswith(":distance") else []
            tall = measures.imperial and name.endswith(":stature")
            stated |= dict.fromkeys(rounded, feet_and_inches(value) if tall else measures.spoken(value, unit))
    return stated
