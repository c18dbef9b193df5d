"""A drawing as plain data, in metres, which the DXF, SVG and PDF writers share."""

from collections.abc import Iterable
from dataclasses import dataclass, field
from textwrap import wrap
from typing import NamedTuple

import numpy as np

from kayak_mdo.core.dual import Array
from kayak_mdo.formats.tabular.lengths import EIGHTHS
from kayak_mdo.formats.tabular.numbers import feet_inches_eighths


class Layer(NamedTuple):
    """`dxf_colour` is a number in AutoCAD's palette. `weight` and `dashes` are in points on paper."""

    name: str
    colour: str = "#000000"
    dxf_colour: int = 7
    weight: float = 0.8
    dashes: tuple[float, ...] = ()
    fill: str | None = None


LABELS = Layer("LABELS", "#404040", 8)
SCALE = Layer("SCALE", "#007a33", 3, 0.5)
WARNINGS = Layer("WARNINGS", "#c00000", 1)


class Line(NamedTuple):
    """A closed line does not repeat its first point."""

    layer: Layer
    points: Array
    closed: bool = False


class Circle(NamedTuple):
    layer: Layer
    centre: Array
    radius: float


class Text(NamedTuple):
    """`place` is the start of the baseline, its middle if `centred`, or its end. `height` is a capital's."""

    layer: Layer
    place: Array
    text: str
    height: float
    centred: bool = False
    upright: bool = False
    ends_here: bool = False

    @property
    def behind(self) -> float:
        """The share of its length that lies before its `place`."""
        return 1.0 if self.ends_here else 0.5 * self.centred


LETTER_WIDTH = 0.85
"""About how wide a letter is, to the height of a capital."""


@dataclass(frozen=True)
class Rule:
    """Lengths as the builder reads them."""

    imperial: bool

    @classmethod
    def for_unit(cls, unit: str) -> "Rule":
        return cls(unit in ("in", "ft", EIGHTHS))

    def length(self, metres: float) -> str:
        if not self.imperial:
            return f"{metres * 1000:.1f}".removesuffix(".0") + " mm"
        inches = f"{metres / 0.0254:.3f}".rstrip("0").rstrip(".") + " in"
        return f"{inches} ({feet_inches_eighths(metres)})" if metres > 0.3 else inches

    def brief(self, metres: float) -> str:
        return f"{round(metres / 0.0254, 1):g} in" if self.imperial else f"{metres * 1000:.0f} mm"

    def boat(self, metres: float) -> str:
        """The length of a boat, or a person's height."""
        feet, inches = divmod(round(metres / 0.0254), 12)
        return f"{feet} ft {inches} in" if self.imperial else f"{metres:.2f} m"

    def mass(self, kilograms: float, decimals: int = 1) -> str:
        return f"{kilograms / 0.45359237:.0f} lb" if self.imperial else f"{kilograms:.{decimals}f} kg"

    @property
    def scale_bar(self) -> tuple[Array, str]:
        """A comb of ticks from the origin, and its length in words."""
        length, parts, label = (0.1016, 4, "4 in") if self.imperial else (0.1, 10, "100 mm")
        return np.array(
            [[at, rise] for at in np.linspace(0, length, parts + 1) for rise in (0, 0.002, 0)]
        ), label


@dataclass
class Drawing:
    title: str = ""
    lines: list[Line] = field(default_factory=list)
    circles: list[Circle] = field(default_factory=list)
    texts: list[Text] = field(default_factory=list)

    @property
    def layers(self) -> list[Layer]:
        return list(
            dict.fromkeys(item.layer for items in (self.lines, self.circles, self.texts) for item in items)
        )

    def bounds(self, with_text: bool = True) -> Array:
        """The lower left corner and the upper right."""
        corners = [line.points for line in self.lines]
        for text in self.texts * with_text:
            width = LETTER_WIDTH * text.height * len(text.text)
            box = np.array([[0, 0], [width, text.height]]) - [width * text.behind, 0]
            corners.append(text.place + (box[:, ::-1] * [-1, 1] if text.upright else box))
        return np.array([np.vstack(corners).min(axis=0), np.vstack(corners).max(axis=0)])

    def add(
        self, other: "Drawing", shift: Array | tuple[float, float] = (0, 0), scale: float = 1.0
    ) -> "Drawing":
        """Take in another drawing, scaled and then shifted."""
        self.lines += [line._replace(points=line.points * scale + shift) for line in other.lines]
        self.circles += [
            Circle(layer, at * scale + shift, radius * scale) for layer, at, radius in other.circles
        ]
        self.texts += [
            t._replace(place=t.place * scale + shift, height=t.height * scale) for t in other.texts
        ]
        return self

    def add_scale_bar(self, rule: Rule, place: Array, height: float) -> None:
        comb, label = rule.scale_bar
        self.lines.append(Line(SCALE, comb * [1, 2.5] + place))
        self.texts.append(Text(SCALE, place + np.array([comb[-1, 0] + 0.005, 0]), label, height))

    def add_heading(self, notes: Iterable[str], warnings: Iterable[str], height: float) -> None:
        """The title, any warnings and some notes, above all that is drawn so far."""
        (left, _), (_, top) = self.bounds()
        rows = [(LABELS, self.title)]
        rows += [(WARNINGS, row) for warning in warnings for row in wrap(f"Warning: {warning}", 130)]
        rows += [(LABELS, row) for note in notes for row in wrap(note, 130)]
        for number, (layer, row) in enumerate(rows):
            self.texts.append(
                Text(layer, np.array([left, top + 2 * height * (len(rows) - number)]), row, height)
            )


def stacked(drawings: Iterable[Drawing], gap: float, title: str = "") -> Drawing:
    """One below another, from the origin down."""
    whole, top = Drawing(title), 0.0
    for drawing in drawings:
        (_, low), (_, high) = drawing.bounds()
        whole.add(drawing, (-drawing.bounds(with_text=False)[0, 0], top - high))
        top -= high - low + gap
    return whole
