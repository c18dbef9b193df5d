"""How a result's variables are named, and in what form their values are shown."""

import re
from typing import Any

from kayak_mdo.report.text.measures import CLOCK, is_number, printable
from kayak_mdo.study.result import Result


def subject(result: Result, name: str) -> str:
    """A variable in words, from its description, with its operating point if it has one."""
    words = result.descriptions.get(name) or name
    point = name.partition(":")[0]
    shared = words != name and sum(other == words for other in result.descriptions.values()) > 1
    words = re.split(r": (?=\d)|\. ", words)[0].rstrip(
        "."
    )  # Without the key to a scale, or a second sentence.
    return printable(f"{words} ({point})" if shared and point != name else words)


def is_race_time(name: Any) -> bool:
    return isinstance(name, str) and name.endswith(("race:time", "race:splits"))


def unit_of(result: Result, name: str) -> str | None:
    """A value's unit, or `CLOCK` for a race's time."""
    unit = result.units.get(name)
    return CLOCK if unit == "s" and is_race_time(name) else unit


def choices(result: Result, name: str) -> list[str]:
    """The words for a choice's values. The first release kept them in the description: "Size: 0 S, 1 M"."""
    entries = result.descriptions.get(name, "").partition(": ")[2].split(", ")
    key = [re.fullmatch(rf"{index} (?!is )(.+)", entry) for index, entry in enumerate(entries)]
    described = [entry[1] for entry in key if entry] if all(key) else []
    return [printable(word) for word in result.choices.get(name, described)]


def in_words(result: Result, name: str, value: Any) -> Any:
    """The word for this value of a choice. Any other value comes back as it is."""
    words = choices(result, name)
    return words[round(value)] if is_number(value) and value in range(len(words)) else value


def choice(result: Result, name: str) -> str:
    """The word for the result's own value of a choice, or nothing."""
    word = in_words(result, name, result.values.get(name))
    return word if isinstance(word, str) else ""
