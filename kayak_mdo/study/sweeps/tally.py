"""What a sweep's rows come to, in memory that does not grow with their number."""

import bisect
import re
from collections import Counter
from collections.abc import Iterable

import numpy as np

from kayak_mdo.study.objectives import WeightedSum
from kayak_mdo.study.sweeps.sweep import Row, Sweep

LEADERS = 10
_MOST_KINDS = 200


class Sentences:
    """Counts sentences that differ only in their numbers, and keeps the first of each kind."""

    def __init__(self) -> None:
        self._counts: Counter[str] = Counter()
        self._first: dict[str, tuple[int, str]] = {}

    def add(self, index: int, sentence: str) -> None:
        kind = re.sub(r"[-+]?\d[\d,.]*(?:e[-+]?\d+)?", "0", sentence)
        if kind in self._first or len(self._first) < _MOST_KINDS:
            self._first.setdefault(kind, (index, sentence))
            self._counts[kind] += 1

    def commonest(self, most: int = 5) -> list[tuple[int, int, str]]:
        """For each kind: how many rows have it, the first of those, and its sentence."""
        return [(count, *self._first[kind]) for kind, count in self._counts.most_common(most)]


class Tally:
    """`sound` counts the answers that meet every limit, and `leaders` are the best of those, best first.

    `broken` counts the answers that break each limit. `least` and `greatest` span each output.
    """

    def __init__(self, sweep: Sweep, rows: Iterable[Row]) -> None:
        self.statuses: Counter[str] = Counter()
        self.broken: Counter[str] = Counter()
        self.reasons, self.warnings = Sentences(), Sentences()
        self.solved = self.sound = self.warned = 0
        case, names = sweep.case, list(sweep.outputs)
        least, greatest = np.full(len(names), np.inf), np.full(len(names), -np.inf)
        # A normalised sum has its own scales at each design, so its values cannot be ranked.
        ranked = case.objective and not (isinstance(case.minimize, WeightedSum) and case.minimize.normalize)
        place = names.index(case.objective) if case.objective in names else None
        leaders: list[tuple[float, int, Row]] = []
        for row in rows:
            self.statuses[row.status] += 1
            if not row.solved:
                self.reasons.add(row.index, row.reason)
                continue
            self.solved += 1
            self.sound += not row.broken
            self.warned += bool(row.warnings)
            self.broken.update(row.broken)
            for warning in row.warnings:
                self.warnings.add(row.index, warning)
            values = np.array(row.values)
            least, greatest = np.fmin(least, values), np.fmax(greatest, values)
            if ranked and not row.broken:
                value = sweep.designs[row.index][str(case.objective)] if place is None else row.values[place]
                bisect.insort(leaders, (-value if case.maximize else value, row.index, row))
                del leaders[LEADERS:]
        self.leaders = [row for *_, row in leaders]
        self.least, self.greatest = (dict(zip(names, end.tolist(), strict=True)) for end in (least, greatest))

    def varies(self, name: str) -> bool:
        """Whether an output changes by more than an optimiser's noise."""
        low, high = self.least.get(name, np.inf), self.greatest.get(name, -np.inf)
        return high - low > 1e-7 * max(abs(low), abs(high))


def telling_outputs(sweep: Sweep, tally: Tally) -> list[str]:
    """The outputs that change, those that say most first.

    After the objective come the design variables that move furthest, or the limits that divide the designs.
    """
    study, alone = sweep.study, tally.solved == 1

    def travel(name: str) -> float:
        lower, upper = study.bounds[name]
        span = upper - lower if np.isfinite(upper - lower) else max(abs(tally.greatest[name]), 1e-12)
        return (tally.greatest[name] - tally.least[name]) / span

    if sweep.driver:
        movers = [name for name in study.bounds if tally.varies(name) and travel(name) > 1e-3]
        middle = sorted(movers, key=travel, reverse=True)
    else:
        middle = [name for name, count in tally.broken.most_common() if count < tally.solved]
    highlights = getattr(sweep.case.model, "highlights", ())
    answer = [sweep.case.objective] if sweep.case.objective else highlights[:1]
    names = [*answer, *sweep.case.show, *middle]
    names += [*sweep.trial_figures, *highlights, *sweep.outputs]
    # With one answer nothing changes, and its figures are still what was asked for.
    return [name for name in dict.fromkeys(names) if tally.varies(name) or (alone and name in tally.least)]
