"""FREE!ship's own models: .fbm (binary) and .ftm (the same fields, one a line).

The order of the fields is that in which FREE!ship Plus loads them. A model is the control net of a
subdivision surface, with x forward and z up. Only the layers that count in hydrostatics are the hull.
"""

import re
import struct
from typing import NamedTuple

import numpy as np

from kayak_mdo.core.dual import Array
from kayak_mdo.core.errors import InputError
from kayak_mdo.formats.reading.parse.file import File
from kayak_mdo.formats.reading.parse.subdivision import ControlNet, subdivided
from kayak_mdo.formats.reading.sources import LARGEST, Mesh, Stated

MOST_ITEMS = 100_000
"""The limit on control points, on edges, and on faces."""
# A binary file holds its version's place in this list, and a text file its name.
VERSIONS = (
    "1.0 1.1 1.2 1.3 1.4 1.5 1.6 1.65 1.7 1.8 1.9 1.91 1.95 1.98 2.0 2.01 2.1 2.2 2.3 2.4 2.5 2.6 2.7+ 2.8+ "
    "2.94+ 2.95+ 2.96+ 2.97+ 2.98+ 3.0+ 3.02+ 3.03+ 3.08+ 3.09+ 3.12+ 3.13+ 3.16+ 3.27+ 3.3+ 3.34+ 3.4 4.2 "
    "4.3 4.6.2 5.0"
)
_PLACES = {name: place for place, name in enumerate(VERSIONS.split())}
_BINARY_MARK = b"\x09\0\0\0FREE!ship"
_TEXT_MARK = re.compile(r"free!ship *\n *\d\.\d")
_CORNER = 3
_ADVICE = "Export the hull as STL, OBJ or IGES."


class _Layer(NamedTuple):
    symmetric: bool
    in_hydrostatics: bool


class _Fields:
    """The fields of a model, in order. Each is a flag (?), an integer (i), a float (f) or a string (s)."""

    def __init__(self, file: File) -> None:
        self.data, self.binary = file.data, file.data.startswith(_BINARY_MARK)
        self.lines = [] if self.binary else file.text.split("\n")
        self.place = len(_BINARY_MARK) + 1 if self.binary else 2
        self.version = self.data[self.place - 1] if self.binary else _PLACES.get(self.lines[1].strip(), 255)

    def since(self, version: str) -> bool:
        return self.version >= _PLACES[version]

    def take(self, kinds: str, since: str = "1.0") -> list[float]:
        """The next fields, if the file's version has them. A string is passed over, and counts as 0."""
        return [self._next(kind) for kind in kinds] if self.since(since) else []

    def count(self) -> int:
        count = int(self._next("i"))
        if not 0 <= count <= MOST_ITEMS:
            raise ValueError
        return count

    def point(self) -> list[float]:
        if self.binary:
            return self.take("fff")
        self.place += 1
        x, y, z = map(float, self.lines[self.place - 1].replace(",", ".").split())
        return [x, y, z]

    def _next(self, kind: str) -> float:
        if not self.binary:
            text = self.lines[self.place]
            self.place += 1
            return 0.0 if kind == "s" else float(text.replace(",", "."))
        code = "<I" if kind == "s" else f"<{kind}"
        (value,) = struct.unpack_from(code, self.data, self.place)
        self.place += struct.calcsize(code) + (value if kind == "s" else 0)
        return 0.0 if kind == "s" else value


def recognises(file: File) -> bool:
    marked = file.data.startswith(_BINARY_MARK) or bool(_TEXT_MARK.match(file.head))
    return marked or file.suffix in (".fbm", ".ftm")


def parse(file: File) -> Mesh:
    error = file.record.error
    if not (file.data.startswith(_BINARY_MARK) or _TEXT_MARK.match(file.head)):
        raise error(f"this is not a FREE!ship model. DELFTship's own .fbm is not read. {_ADVICE}")
    try:
        fields = _Fields(file)
        if fields.version >= len(_PLACES):
            raise error(f"this model is from a later FREE!ship than 5.0, and is not read. {_ADVICE}")
        unit, stated = _settings(fields)
        layers = [_layer(fields) for _ in range(fields.count())] or [_Layer(True, True)]
        net, layer_numbers = _control_net(fields)
    except InputError:
        raise
    except (ValueError, IndexError, OverflowError, struct.error):
        limit = f"has more than {MOST_ITEMS:,} points, edges or faces"
        raise error(f"this FREE!ship model is damaged, is cut short, or {limit}. {_ADVICE}") from None
    triangles, faces, creases = subdivided(net)
    # FREE!ship puts a face whose layer is missing on the first.
    layer_numbers[(layer_numbers < 0) | (layer_numbers >= len(layers))] = 0
    symmetric, counted = np.array(layers)[layer_numbers[faces]].T
    if counted.any():
        triangles, symmetric = triangles[counted], symmetric[counted]
    placed = bool(symmetric.all())  # A model with two sides of its own may have been heeled.
    if not placed or triangles[..., 1].mean() < 0:
        triangles = np.concatenate([triangles, triangles[symmetric] * [1, -1, 1]])
    return Mesh(
        triangles,
        placed,
        creases if placed else None,
        kind="FREE!ship model",
        unit=unit,
        up="z",
        bow="high",
        stated=stated,
    )


def _settings(fields: _Fields) -> tuple[str, Stated]:
    """The unit and the main particulars, from among the settings that come before the surface."""
    fields.take("ii" + 10 * "?" + "f")  # The precision, and what is shown.
    for kinds, since in (("?", "1.95"), ("f", "2.1"), (6 * "?", "2.2"), ("?", "2.5")):
        fields.take(kinds, since)
    _, _, length, beam, draft, are_set, *_, imperial = fields.take("ssfff?ff?ii")
    fields.take("?f?ss")
    if fields.since("2.1") and fields.take("i?")[1]:
        fields.take("iis" if fields.binary else "iiis")  # A preview picture.
    fields.take("?", "2.3")
    if fields.since("2.5"):  # The drafts, displacements, heels and trims of its own calculations.
        for before in ("ffff", "fff?", ""):
            fields.take(before)
            fields.take("f" * fields.count())
        fields.take("?f")
    for kinds, since in (("?", "3.27+"), ("?", "3.34+"), ("i", "5.0")):
        fields.take(kinds, since)
    unit = "ft" if imperial else "m"
    sizes = [(size, None) if are_set and 0 < size < LARGEST else None for size in (length, beam, draft)]
    return unit, Stated(sizes[0], sizes[1], sizes[2], nominal=True)


def _layer(fields: _Fields) -> _Layer:
    symmetric = fields.take("sii???")[4]
    _, in_hydrostatics = fields.take("??", "1.8") or (True, True)
    for kinds, since in (("ff", "1.91"), ("?", "2.01"), ("i", "2.6")):
        fields.take(kinds, since)
    return _Layer(bool(symmetric), bool(in_hydrostatics))


def _control_net(fields: _Fields) -> tuple[ControlNet, Array]:
    """The net, and the number of each face's layer."""
    fields.take("i")  # The active layer.
    flags = "i??" if fields.since("1.98") else "i?"
    points = np.array([fields.point() + fields.take(flags)[:1] for _ in range(fields.count())])
    edges = np.array([fields.take("ii??") for _ in range(fields.count())]).astype(int)
    for _ in range(fields.count() if fields.since("1.95") else 0):  # Control curves, which shape nothing.
        fields.take("i" * fields.count() + "?")
    faces, layers = [], []
    for _ in range(fields.count()):
        *corners, layer, _ = fields.take("i" * fields.count() + "i?")
        if len(corners) >= 3:
            faces.append([max(int(corner), 0) for corner in corners])
            layers.append(int(layer))
    creases = np.maximum(edges[edges[:, 2] > 0, :2], 0)
    highest = max(max(map(max, faces)), creases.max(initial=0))
    if highest >= len(points) or sum(map(len, faces)) > 4 * MOST_ITEMS or not (abs(points) < LARGEST).all():
        raise ValueError
    return ControlNet(points[:, :3], faces, creases, points[:, 3] == _CORNER), np.array(layers)
