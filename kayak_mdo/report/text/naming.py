"""How a result's variables are named, and in what form their values are shown."""

import re
from typing import Any

from kayak_mdo.report.text.measures import CLOCK, is_number, printable
from kayak_mdo.study.result import Result

_NAME = re.compile(r"(?<![\w:'=/])\w+(?::\w+)+(?![\w=']|\.m(?:in|ax))")
_INSTRUCTION = re.compile(r"\b(?:(?<!was )set|give|move|raise|add|vary|ease)\b|--\w", re.IGNORECASE)


def subject(result: Result, name: str) -> str:
    """A variable in words, with its operating point if it has one."""
    description = result.descriptions.get(name) or name
    words = result.labels.get(name) or _opening_words(description)
    point = name.partition(":")[0]
    shared = description != name and sum(other == description for other in result.descriptions.values()) > 1
    return printable(f"{words} ({point})" if shared and point != name else words)


def plain_label(result: Result, name: str) -> str:
    """A variable in words, without any explanation after a colon."""
    words, _, more = subject(result, name).partition(": ")
    return words + "".join(re.findall(r" \(\w+\)$", more))


def in_plain_words(result: Result, message: str) -> str:
    """A message with labels for variables' names, except where it tells the reader to type one."""

    def label(found: re.Match[str]) -> str:
        name, before = found[0], found.string[: found.start()].rpartition(". ")[2]
        alone_in_brackets = before.endswith("(") and found.string[found.end() :].startswith(")")
        if not result.descriptions.get(name) or alone_in_brackets or _INSTRUCTION.search(before):
            return name
        words = plain_label(result, name)
        if before and words[1:2].islower():
            words = words[0].lower() + words[1:]
        # A label that is a whole clause would run into the sentence around it.
        return f"“{words}”" if len(words.split()) > 2 else words

    return _NAME.sub(label, message)


def _opening_words(description: str) -> str:
    """A description without the key to a scale, or a second sentence.

    It stands in for a label where there can be none: in results of 0.1.0, and on plain OpenMDAO components.
    """
    return re.split(r": (?=\d)|\. ", description)[0].rstrip(".")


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
