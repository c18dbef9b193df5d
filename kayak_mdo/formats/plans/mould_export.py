"""Write a strip builder's moulds and stem forms."""

from collections.abc import Sequence
from pathlib import Path

from kayak_mdo.core.errors import InputError
from kayak_mdo.formats.export_options import length_option, paper_option, size_option
from kayak_mdo.formats.files import excerpt
from kayak_mdo.formats.plans.mould_drawings import MouldSet
from kayak_mdo.formats.plans.moulds import Mould, Strongback, mould_outlines, mould_places
from kayak_mdo.formats.plans.paper.drawing import Rule
from kayak_mdo.formats.plans.paper.writing import write_drawing
from kayak_mdo.formats.plans.strips import SPARE, STRIP_WIDTH, StemForm, stem_outline, strip_count
from kayak_mdo.formats.writing.offsets import round_step
from kayak_mdo.hull.layout import OPEN, layout_of
from kayak_mdo.hull.surface import Hull

MOST_MOULDS = 200
USUAL_STRONGBACK = "38x89"
"""In millimetres: a planed two-by-four."""


def mould_set(
    hull: Hull,
    unit: str,
    waterline: float | None,
    plank: str | float | None,
    spacing: str | float | None,
    strip: str | float | None,
    half: bool,
    deck: bool | None = None,
    strongback: str | None = None,
) -> tuple[MouldSet, list[str]]:
    """The moulds, and any warnings.

    A decked hull's go over the deck, and have a strongback, unless told not to.
    """
    decked = bool(hull.deck and (hull.cockpit is None or layout_of(hull) != OPEN)) if deck is None else deck
    skin = hull.closed() if decked else hull
    length, rule, warnings = float(hull.length), Rule.for_unit(unit), []
    thickness = 0.0 if plank is None else length_option(plank, "--plank", 0, min(hull.beam, hull.depth) / 4)
    width = STRIP_WIDTH if strip is None else length_option(strip, "--strip", 0.001, 0.5)
    if spacing is None:
        step = (0.3048 if rule.imperial else 0.3) if 2 < length < 8 else round_step(length / 10, unit)
    else:
        step = length_option(spacing, "--mould-spacing", length / MOST_MOULDS, length / 2)
    if plank is None:
        warnings.append("No --plank was given, so the moulds are to the outside of the skin.")
    if waterline is None:
        warnings.append(
            "No waterline is known, so the moulds share a level line. Pass --draft or --mass for one."
        )
    cuts = [
        (
            place,
            mould_outlines(skin, length - place, thickness, half),
            hull.section_at(length - place)[-1] if decked else None,
        )
        for place in mould_places(hull, step)
    ]
    moulds = [Mould(number, *cut) for number, cut in enumerate((cut for cut in cuts if cut[1]), 1)]
    if not moulds:
        raise InputError("The planking fills every section, so there are no moulds. Check --plank.")
    if lost := len(cuts) - len(moulds):
        warnings.append(f"The planking fills the section at {lost} of the stations, which get no mould.")

    stems = []
    for name, mould, end in (("Bow form", moulds[0], length), ("Stern form", moulds[-1], 0.0)):
        at = length - mould.from_bow
        if abs(at - end) > 0.01 and (outline := stem_outline(skin, at, end, thickness)) is not None:
            stems.append(StemForm(name, mould.number, outline))
    count, longest, total = strip_count(skin, width)
    scale, word = (1 / 0.3048, "ft") if rule.imperial else (1.0, "m")
    strips = (
        f"{'Hull and deck take' if decked else 'The hull takes'} {count} strips that cover "
        f"{rule.length(width)} each, up to {scale * longest:.1f} {word} long. With {SPARE - 1:.0%} to "
        f"spare, cut {scale * total:.0f} {word} in all."
    )
    beam = None
    if size := _strongback_size(strongback or (USUAL_STRONGBACK if decked else "none")):
        if beam := Strongback.through(moulds, *size):
            strips += (
                f" Thread moulds {beam.numbers[0]} to {beam.numbers[-1]} on a straight strongback, "
                f"{rule.length(beam.width)} wide and {rule.length(beam.height)} high, whose underside is "
                f"{rule.length(beam.bottom)} above the baseline. Screw any others to the stem forms."
            )
        else:
            warnings.append(
                "The strongback is too large for every mould, so none has a cut-out. See --strongback."
            )
    if decked:
        strips += " Ticks mark the sheer: do not glue the strips there, so that the deck lifts off."
    datum, afloat = waterline or round_step(hull.depth / 2, unit), waterline is not None
    return MouldSet(
        hull.name or "hull", moulds, stems, strips, thickness, datum, afloat, rule, beam, half
    ), warnings


def _strongback_size(text: str) -> list[float] | None:
    """Height and width in metres. It stands on edge."""
    if text.strip().lower() == "none":
        return None
    size = size_option(text)
    if not size or not 0.01 <= size[1] <= size[0] <= 1:
        raise InputError(
            f"--strongback takes a size such as 38x89 or 2x4in, or none, not '{excerpt(text)}'. Bare "
            "numbers are in millimetres."
        )
    return size


def write_moulds(
    moulds: MouldSet, path: Path, unit: str, paper: str | None, cautions: Sequence[str], dxf_version: str
) -> str:
    """Returns what was written, in words."""
    stems = (
        f" and {len(moulds.stems)} stem form{'s' if len(moulds.stems) > 1 else ''}" if moulds.stems else ""
    )
    what = f"{len(moulds.moulds)} full-size moulds{stems}, {moulds.plank_label}"
    if path.suffix.lower() != ".pdf":
        what += write_drawing(path, moulds.side_by_side(cautions), unit, dxf_version)
    else:
        paper = paper_option(paper, moulds.rule)
        what += f", on {moulds.write_pdf(path, paper, cautions)} pages ({paper}); print at 100%"
    return f"{what}. {moulds.strips.removesuffix('.')}"
