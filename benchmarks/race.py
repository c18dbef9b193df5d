"""One 200 m va'a race against the same race with the wave integral called at every step."""

from dataclasses import replace
from itertools import count

from harness import best_times, report

from kayak_mdo import load_case
from kayak_mdo.craft.resistance_curve import ResistanceCurve
from kayak_mdo.race.component import RaceSimulation
from kayak_mdo.race.outrigger import Interference
from kayak_mdo.race.simulation import outcome, run
from kayak_mdo.resistance.thin_ship.interference import interference
from kayak_mdo.resistance.thin_ship.michell import WaveSource
from kayak_mdo.study.study import Study


def main() -> None:
    study = Study(load_case("vaa_race"))
    study.evaluate()
    values = dict(study.values)
    simulation, curve, pair = (
        next(study.problem.model.system_iter(typ=kind))
        for kind in (RaceSimulation, ResistanceCurve, Interference)
    )
    entry, nudges = simulation.entry(values), count(1)
    hulls = [
        WaveSource(
            waves.stations, *(values[f"{name}:{part}"] for part in ("wave_strengths", "length", "draft"))
        )
        for waves, name in zip(pair.waves, ("hull", "ama"), strict=True)
    ]
    offsets, density = (values["ama:forward_offset"], values["ama:side_offset"]), values["water:density"]

    def whole_model() -> None:
        # A new mass each time, so that the hulls float anew and no curve is kept from the last race.
        study.evaluate({"paddler:mass": values["paddler:mass"] + 1e-9 * next(nudges)})

    def every_step() -> None:
        # To be fair to this way, the bare integrals run once a step, not at each of its four stages.
        calls = count()

        def resistance(speed: float) -> float:
            if next(calls) % 4 == 0 and speed > 0.01:
                interference(*hulls, *offsets, speed, density)
                for hull in hulls:
                    hull.resistance(speed, density)
            return entry.resistance(speed)

        run(replace(entry, resistance=resistance))

    def gradient() -> None:
        study.totals(
            ["race:time"], [name for name in study.catalogue.inputs if name.startswith(("hull", "ama"))]
        )

    ours, theirs, slopes = best_times(whole_model, every_step, gradient, rounds=3)
    detail = f"{1e3 * ours:.0f} ms against {1e3 * theirs:.0f} ms"
    report(
        "200 m race with its curve, against the wave integral at every step",
        theirs / ours,
        at_least=5,
        detail=detail,
    )
    report("Race time's gradient by every input of both hulls, against one race", slopes / ours)

    def exact(speed: float) -> float:
        return sum(curve.terms_at(values, [max(speed, 0.01)]).values())[0]

    direct = replace(entry, resistance=exact)
    error = abs(outcome(direct, run(direct), [1.0]).splits[0] - values["race:time"])
    report("What the curve's interpolation does to that race's time", 1e3 * error, "ms")


if __name__ == "__main__":
    main()
