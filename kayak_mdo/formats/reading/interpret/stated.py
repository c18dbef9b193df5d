"""The length, beam, draft and displacement that a file states beside its shape."""

import re

import numpy as np

from kayak_mdo.formats.reading.skeleton import Skeleton
from kayak_mdo.formats.reading.sources import LARGEST, Stated
from kayak_mdo.formats.tabular.lengths import METRES, QUANTITY, UNIT, WRITTEN, measure, unit_named

# A bare "length" must open its clause, or it may be the cockpit's or the waterline's.
_OPENING = r"(?:^|[;,.(#] *|\b(?:hull|boat|total|max|maximum|overall|design) )"
_NAMES = (
    rf"\bl\.?o\.?a\b|\blength,? over ?all|{_OPENING}length",
    rf"\bb\.?o\.?a\b|\bbeam,? over ?all|{_OPENING}(?:beam|width)",
    rf"{_OPENING}(?:draft|draught)",
)
_LINK = r"[ .:=,]*(?:is |of )?"
_KILOGRAMS = {"kg": 1.0, "lb": 0.45359237, "pound": 0.45359237, "litre": 1.0, "liter": 1.0, "tonne": 1000.0}


def stated_in_prose(titles: list[str], decimal: str) -> Stated:
    """From a table's titles and notes. One that opens with a station speaks of that, not of the boat."""
    lines = (title[:300].lower() for title in titles[:200])
    text = " ; ".join(line for line in lines if not re.match(r"\W*(?:station|frame|section)\W*\d", line))
    length, beam, draft = (_length(name, text, decimal) for name in _NAMES)
    said = re.search(rf"\bdisplacement{_LINK}([\d.,]+)[ ,]*({'|'.join(_KILOGRAMS)})", text)
    mass = measure(said[1].rstrip(","), decimal) if said else None
    return Stated(length, beam, draft, mass[0] * _KILOGRAMS[said[2]] if said and mass else None)


def _length(name: str, text: str, decimal: str) -> tuple[float, str | None] | None:
    """A figure that is given more than once is a station's, not the boat's."""
    pattern = rf"(?:{name}) ?(?:[(\[]({UNIT})[)\]])?{_LINK}({QUANTITY})(?:, ({UNIT})(?![a-z]))?"
    found = set(re.findall(pattern, text))
    if len(found) != 1:
        return None
    before, figure, after = found.pop()
    value, unit = measure(figure.rstrip(".,"), decimal) or (0.0, None)
    return (value, unit or unit_named(before or after)) if 0 < value < LARGEST else None


def in_metres(skeleton: Skeleton) -> Stated:
    """The stated figures in metres. One with no unit gets that which brings it nearest the hull's size."""
    x, y, z = skeleton.given.T
    stated, sizes = skeleton.stated, (np.ptp(x), 2 * y.max(), 0.5 * np.ptp(z))
    figures: list[tuple[float, str | None] | None] = []
    for figure, size in zip((stated.length, stated.beam, stated.draft), sizes, strict=True):
        if figure and not figure[1]:
            value = figure[0]
            figure = value, min(WRITTEN, key=lambda unit: abs(np.log(value * METRES[unit] / size)))
        figures.append((figure[0] * METRES[figure[1] or "m"], "m") if figure else None)
    return stated._replace(length=figures[0], beam=figures[1], draft=figures[2])
