"""What a model or a case shows besides its numbers, as plain data.

Exhibits are stored in the result. The terminal, the figures and the HTML page all draw from there, so a
discipline needs no drawing code. Units are OpenMDAO's, so that a page can convert them.
"""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any, Final, Literal, TypeAlias

from kayak_mdo.core.variable import Variable


@dataclass
class Axis:
    """An axis of a chart, or a column of a table.

    A column's numbers are printed to so many `digits`. One of seconds with `clock` is shown as m:ss.
    """

    label: str
    unit: str | None = None
    limits: Sequence[float] | None = None
    clock: bool = False
    digits: int = 4


@dataclass
class Series:
    """One line or set of points. None in `x` or `y` breaks a line; `notes` describe each point.

    A "band" is the area inside its points: see `band`.
    """

    label: str
    x: Any
    y: Any
    style: Literal["line", "dashed", "points", "line and points", "stacked", "bars", "band"] = "line"
    notes: Sequence[str] | None = None


def band(label: str, x: Any, low: Any, high: Any) -> Series:
    """The area between two curves, as an outline that runs out along one and back along the other."""
    return Series(label, [*x, *x[::-1]], [*low, *high[::-1]], "band")


@dataclass
class Shading:
    """A quantity over a chart's plane, in colours either side of zero.

    `values` has a row for each `y` and a column for each `x`. None leaves a blank. If the `quantity` has
    limits, the colours run between those instead, from red at the low end.
    """

    quantity: Axis
    x: Any
    y: Any
    values: Any


@dataclass
class Chart:
    """Series on one pair of axes. `name` is the figure's file name without its ending."""

    name: str
    title: str
    x: Axis
    y: Axis
    series: Sequence[Series]
    note: str = ""
    equal_scales: bool = False
    shading: Shading | None = field(default=None, kw_only=True)


@dataclass
class Table:
    """Rows of numbers, text or None.

    `brief` is how many rows the terminal prints, if not all. The page has them all, and sets a table that
    `leads` right under the answer.
    """

    title: str
    columns: Sequence[Axis]
    rows: Sequence[Sequence[Any]]
    note: str = ""
    brief: int | None = None
    leads: bool = False


@dataclass
class Note:
    """A finding in a sentence or two. A `warning` joins the result's warnings.

    One that `leads` opens the answer, in place of the sentence about the objective.
    """

    text: str
    warning: bool = False
    leads: bool = False


Level: TypeAlias = Literal["good", "off its best", "unsafe", "not judged"]
GOOD: Final = "good"
OFF_ITS_BEST: Final = "off its best"
UNSAFE: Final = "unsafe"
NOT_JUDGED: Final = "not judged"


def worst(levels: Iterable[Level]) -> Level:
    """What was not judged counts for nothing, so the worst of none is good."""
    found = set(levels)
    return UNSAFE if UNSAFE in found else OFF_ITS_BEST if OFF_ITS_BEST in found else GOOD


@dataclass
class Verdict:
    """The answer to one plain question, such as "Steady": in a few `words`, and `why`, with the figures."""

    topic: str
    level: Level
    words: str
    why: str = ""


class Serious(str):
    """A warning that bears on safety, or on whether the outing can be made. Its result is never good."""

    __slots__ = ()


@dataclass
class Reading:
    """A value worked out once, for the reported design. It joins the result's values."""

    variable: Variable
    value: Any


@dataclass
class Likely:
    """The likely range of one of the result's values, in its unit and of its shape."""

    name: str
    low: Any
    high: Any


@dataclass
class Attachment:
    """Data too bulky for `result.json`, kept beside it as `<name>.json`."""

    name: str
    content: Mapping[str, Any] = field(repr=False)


Exhibit: TypeAlias = Chart | Table | Note | Verdict | Reading | Likely | Attachment
