"""The parts that the picture in three dimensions adds to a hull."""

import numpy as np

from kayak_mdo import load_case, solve
from kayak_mdo.designs.own_hull import with_hull
from kayak_mdo.hull.surface import Hull
from kayak_mdo.hull.types import HULL_TYPES
from kayak_mdo.report.web.fittings import deck_parts


def test_a_tandem_s_wells_stay_inside_the_hull():
    case = with_hull(load_case("day_out", {"crew": 2}), HULL_TYPES["sit_on_top"].hull(), {"crew": 2})
    hull = Hull.from_dict(solve(case).attachments["hull"])
    wells = [grid for _, grid in deck_parts(hull) if grid.shape[1] == 3]
    assert len(wells) == 2
    for x, y, z in np.vstack([well[:, 1] for well in wells]):
        breadths, heights = hull.offsets_at(x)
        assert z >= heights[0] and y <= np.interp(z, np.maximum.accumulate(heights), breadths)
