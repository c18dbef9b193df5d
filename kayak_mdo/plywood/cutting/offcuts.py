"""Small parts, fitted into what the panels leave of their sheets.

A sheet and a part are each a grid of cells, marked where there is wood or kerf. Their cross-correlation, by
FFT, counts the clashes at every place at once, and the part takes the lowest place that has none.
"""

from collections.abc import Sequence

import numpy as np
import shapely
from scipy import fft

from kayak_mdo.core.dual import Array
from kayak_mdo.plywood.cutting.joints import too_wide
from kayak_mdo.plywood.cutting.parts import Part

_CELLS = 120_000
"""To a sheet, which makes them about 5 mm square on the usual one."""


def into_offcuts(
    sheets: list[list[Part]], parts: Sequence[Part], room: Array, kerf: float
) -> list[list[Part]]:
    """The sheets with these parts added, and any more sheets that they need.

    Places are from the room's corner.
    """
    grid, tried = _Grid(room, kerf), []
    # Either the broad parts or the long ones may be the ones that need the few large gaps.
    for bulk in (lambda part: part.shape.area + part.size.prod() / 10, lambda part: part.size.prod()):
        tried.append(_filled(sheets, sorted(parts, key=bulk, reverse=True), grid))
        if len(tried[-1]) <= max(len(sheets), 1):
            break
    return min(tried, key=len)


def _filled(sheets: list[list[Part]], parts: Sequence[Part], grid: "_Grid") -> list[list[Part]]:
    sheets, taken = [list(sheet) for sheet in sheets], [grid.covered_by(sheet) for sheet in sheets]
    spectra = [fft.rfft2(cells) for cells in taken]
    # The layers of a part share one shape, so what is learnt of the first serves the rest.
    turnings: dict[bytes, list[Array]] = {}
    first_sheet: dict[bytes, int] = {}
    for part in parts:
        turned, key = [part.moved(np.zeros(2), angle).at_origin() for angle in _angles(part)], part.shape.wkb
        turned = [one for one in turned if (one.size <= grid.room).all()]
        if not turned:
            raise too_wide(part, grid.room)
        if key not in turnings:
            turnings[key] = [np.conj(fft.rfft2(grid.covered_by([one]))) for one in turned]
        number = first_sheet.get(key, 0)
        while True:
            if number == len(sheets):
                sheets.append([])
                taken.append(grid.covered_by([]))
                spectra.append(fft.rfft2(taken[-1]))
            options = zip(turned, turnings[key], strict=True)
            found = [at for one, own in options if (at := grid.lowest_free(one, spectra[number] * own))]
            if found:
                break
            number += 1
        _, shift, best = min(found, key=lambda option: option[0])
        sheets[number].append(best.moved(shift))
        taken[number] += grid.covered_by(sheets[number][-1:])
        spectra[number], first_sheet[key] = fft.rfft2(taken[number]), number
    return sheets


def _angles(part: Part) -> Array:
    """If its grain is free, it lies with its longest way along the sheet, or across it."""
    if not part.any_grain:
        return np.array([0, np.pi])
    sides = np.diff(shapely.get_coordinates(shapely.oriented_envelope(part.shape))[:3], axis=0)
    along, across = max(sides, key=np.linalg.norm)
    return np.pi / 2 * np.arange(4) - np.arctan2(across, along)


class _Grid:
    def __init__(self, room: Array, kerf: float) -> None:
        self.room, self.cell = room, float(np.sqrt(room.prod() / _CELLS))
        # Two parts that share no cell, when each is grown by this much, are a kerf apart.
        self.grown = kerf / 2 + 0.72 * self.cell
        self.border = int(np.ceil(self.grown / self.cell))
        self.shape = [fft.next_fast_len(int(side / self.cell) + 2 * self.border + 2, True) for side in room]

    def covered_by(self, parts: Sequence[Part]) -> Array:
        cells = np.zeros(self.shape, dtype=np.float32)
        for part in parts:
            grown = part.shape.simplify(1e-5).buffer(self.grown, quad_segs=4)
            low, high = (np.reshape(grown.bounds, (2, 2)) / self.cell + self.border).astype(int)
            rows, columns = (
                np.arange(max(a, 0), min(b + 1, n)) for a, b, n in zip(low, high, self.shape, strict=True)
            )
            u, v = ((steps - self.border) * self.cell for steps in (rows[:, None], columns))
            shapely.prepare(grown)
            cells[np.ix_(rows, columns)] += shapely.contains_xy(grown, u, v)
        return cells

    def lowest_free(self, part: Part, spectrum: Array) -> tuple[float, Array, Part] | None:
        """How high the part's top edge would be, the shift that puts it there, and the part."""
        rows, columns = ((self.room - part.size) / self.cell).astype(int) + 1
        free = fft.irfft2(spectrum, self.shape)[:rows, :columns].T < 0.5
        if not free.any():
            return None
        shift = self.cell * np.array(np.unravel_index(np.argmax(free), free.shape)[::-1])
        return shift[1] + part.size[1], shift, part
