"""What a run found, and its form on disk: `result.json`, with attachments beside it."""

import json
import math
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import asdict, dataclass, field, fields
from pathlib import Path
from typing import Any, Literal

import numpy as np

from kayak_mdo import __version__
from kayak_mdo.core.drag import MICHELL
from kayak_mdo.core.errors import InputError, suggestion
from kayak_mdo.core.exhibits import (
    OFF_ITS_BEST,
    UNSAFE,
    Attachment,
    Axis,
    Chart,
    Exhibit,
    Level,
    Likely,
    Note,
    Reading,
    Series,
    Serious,
    Shading,
    Table,
    Verdict,
    worst,
)
from kayak_mdo.core.files import FIRST_VERSION, VERSION_KEY, write_whole
from kayak_mdo.core.units import convert, show

FORMAT = 1
RESULT_FILE = "result.json"
RECORDER_FILE = "history.sqlite"
_LATER_FIELDS = {"shading": None, "clock": False, "digits": 4, "leads": False}

Status = Literal["optimal", "evaluated", "infeasible", "failed"]


@dataclass(repr=False)
class Result:
    """One design, and how it was reached. docs/reference/results.md describes each field.

    `result["speed"]` is a value in its declared unit, and `result.get("speed", "kn")` converts it.
    `problem` is the live `om.Problem` after a run, and None in a result that was loaded.
    """

    case: str
    status: Status
    title: str = ""
    message: str = ""
    values: dict[str, Any] = field(default_factory=dict)
    units: dict[str, str | None] = field(default_factory=dict)
    descriptions: dict[str, str] = field(default_factory=dict)
    start_values: dict[str, Any] = field(default_factory=dict)
    inputs: list[str] = field(default_factory=list)
    highlights: list[str] = field(default_factory=list)
    objective: dict[str, Any] | None = None
    design_variables: dict[str, dict[str, Any]] = field(default_factory=dict)
    constraints: dict[str, dict[str, Any]] = field(default_factory=dict)
    sensitivities: dict[str, Any] = field(default_factory=dict)
    warnings: list[str] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)
    tables: list[Table] = field(default_factory=list)
    charts: list[Chart] = field(default_factory=list)
    run: dict[str, Any] = field(default_factory=dict)
    attachments: dict[str, Mapping[str, Any]] = field(default_factory=dict)
    problem: Any = field(default=None, compare=False)
    headline: str = ""
    choices: dict[str, list[str]] = field(default_factory=dict)
    ranges: dict[str, list[Any]] = field(default_factory=dict)
    labels: dict[str, str] = field(default_factory=dict)
    kayak_mdo_version: str = __version__
    verdicts: list[Verdict] = field(default_factory=list)
    serious: list[str] = field(default_factory=list)

    def __repr__(self) -> str:
        name = self.objective["name"] if self.objective and self.solved else None
        said = f"{name} {show(self.values[name], self.units[name])}" if name else self.message
        return f"<Result of {self.case}: {', '.join(filter(None, [self.status, said]))}>"

    @property
    def solved(self) -> bool:
        return self.status in ("optimal", "evaluated")

    @property
    def level(self) -> Level:
        """The worst of the verdicts, the limits and the serious warnings. Only "good" may be shown green."""
        limits = self.constraints.values()
        if not self.solved or any(np.any(limit.get("violated")) for limit in limits):
            return UNSAFE
        levels = [verdict.level for verdict in self.verdicts]
        if self.serious or any(limit.get("missed") for limit in limits):
            levels.append(OFF_ITS_BEST)
        return worst(levels)

    @property
    def drag(self) -> str | None:
        """The drag model, if it has one. The first release had only Michell's, and did not record it."""
        has_waves = any(name.endswith("resistance:wave") for name in self.values)
        unrecorded = MICHELL if has_waves and self.kayak_mdo_version == FIRST_VERSION else None
        return self.run.get("drag", unrecorded)

    def __getitem__(self, name: str) -> Any:
        return self.get(name)

    def __iter__(self) -> Iterator[str]:
        return iter(self.values)

    def get(self, name: str, unit: str | None = None) -> Any:
        """A value, as a float or an array, in `unit` if one is named."""
        if name not in self.values:
            raise InputError(f"This result has no value '{name}'.{suggestion(name, self.values)}")
        value = self.values[name]
        value = np.array(value, dtype=float) if isinstance(value, list) else value
        if unit is None:
            return value
        try:
            zero, one = (convert(number, unit, self.units[name]) for number in (0.0, 1.0))
        except InputError as error:
            raise InputError(f"{name}: {error}.") from None
        return (value - zero) / (one - zero)

    def add(self, exhibits: Iterable[Exhibit]) -> None:
        """File each exhibit in its place."""
        for exhibit in exhibits:
            match exhibit:
                case Table():
                    self.tables.append(exhibit)
                case Chart():
                    self.charts.append(exhibit)
                case Note(leads=True):
                    self.headline = f"{self.headline} {exhibit.text}".lstrip()
                case Note():
                    (self.warnings if exhibit.warning else self.notes).append(str(exhibit.text))
                    if isinstance(exhibit.text, Serious):
                        self.serious.append(str(exhibit.text))
                case Verdict():
                    self.verdicts.append(exhibit)
                case Reading(variable, value):
                    self.values[variable.name] = plain(value)
                    self.units[variable.name] = variable.unit
                    self.descriptions[variable.name] = variable.description
                    if variable.label:
                        self.labels[variable.name] = variable.label
                    if variable.choices:
                        self.choices[variable.name] = list(variable.choices)
                case Likely(name, low, high):
                    self.ranges[name] = plain([low, high])
                case Attachment(name, content):
                    self.attachments[name] = content
                case _:
                    raise InputError(
                        f"{exhibit!r} is not a Table, Chart, Note, Verdict, Reading or Attachment."
                    )

    def to_json(self) -> str:
        content = {item.name: getattr(self, item.name) for item in fields(self) if item.name != "problem"}
        content["tables"] = [asdict(table, dict_factory=_as_in_format_1) for table in self.tables]
        content["charts"] = [asdict(chart, dict_factory=_as_in_format_1) for chart in self.charts]
        content["verdicts"] = [asdict(verdict) for verdict in self.verdicts]
        content["attachments"] = list(self.attachments)
        return json.dumps(plain({"format": FORMAT, **content}), indent=1, allow_nan=False)

    def save(self, folder: str | Path, *, overwrite: bool = False) -> None:
        """Write the attachments, then `result.json`, each whole or not at all."""
        folder = Path(folder)
        if (folder / RESULT_FILE).exists() and not overwrite:
            raise InputError(
                f"{folder} already holds a result. Choose another folder, or pass overwrite=True."
            )
        folder.mkdir(parents=True, exist_ok=True)
        for name, content in self.attachments.items():
            write_whole(folder / f"{name}.json", json.dumps(plain(content), allow_nan=False) + "\n")
        write_whole(folder / RESULT_FILE, self.to_json() + "\n")


def load_result(path: str | Path) -> Result:
    """Read a result from its folder or its `result.json`."""
    file = Path(path) / RESULT_FILE if Path(path).is_dir() else Path(path)
    try:
        content = json.loads(file.read_text(encoding="utf-8"))
        version = content["format"]
        if version != FORMAT:
            raise InputError(f"{file} has format {version}; it needs a newer kayak_mdo.")
        result = Result(**{item.name: content[item.name] for item in fields(Result) if item.name in content})
        result.kayak_mdo_version = content.get(VERSION_KEY, FIRST_VERSION)
        result.tables = [_table(**table) for table in content.get("tables", [])]
        result.charts = [_chart(**chart) for chart in content.get("charts", [])]
        result.verdicts = [Verdict(**verdict) for verdict in content.get("verdicts", [])]
        # A result.json that was sent on its own still opens, without its attachments.
        beside = {name: file.with_name(f"{name}.json") for name in content.get("attachments", [])}
        result.attachments = {name: json.loads(p.read_bytes()) for name, p in beside.items() if p.is_file()}
    except InputError:
        raise
    except OSError as error:
        raise InputError(f"Cannot read the result {file}: {error.strerror}.") from None
    except (ValueError, KeyError, TypeError):
        raise InputError(f"{file} is not a kayak_mdo result.") from None
    return result


def plain(item: Any) -> Any:
    """The item as JSON's own types. JSON has no NaN or infinity, so those become None."""
    if isinstance(item, np.ndarray | np.generic):
        item = item.tolist()
    if isinstance(item, Mapping):
        return {key: plain(value) for key, value in item.items()}
    if isinstance(item, list | tuple):
        return [plain(value) for value in item]
    return None if isinstance(item, float) and not math.isfinite(item) else item


def _as_in_format_1(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    """A field that came after the first release is written only where it is used."""
    return {key: value for key, value in pairs if key not in _LATER_FIELDS or value != _LATER_FIELDS[key]}


def _table(columns: list[dict[str, Any]], **rest: Any) -> Table:
    return Table(columns=[Axis(**column) for column in columns], **rest)


def _chart(x: dict[str, Any], y: dict[str, Any], series: list[dict[str, Any]], **rest: Any) -> Chart:
    if shading := rest.get("shading"):
        rest["shading"] = Shading(**shading | {"quantity": Axis(**shading["quantity"])})
    return Chart(x=Axis(**x), y=Axis(**y), series=[Series(**one) for one in series], **rest)
