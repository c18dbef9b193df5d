"""Write a strip builder's moulds and stem forms."""

from collections.abc import Sequence
from pathlib import Path

from kayak_mdo.core.errors import InputError
from kayak_mdo.formats.export_options import length_option, paper_option
from kayak_mdo.formats.plans.mould_drawings import MouldSet
from kayak_mdo.formats.plans.moulds import Mould, mould_outlines, mould_places
from kayak_mdo.formats.plans.paper.drawing import Rule
from kayak_mdo.formats.plans.paper.svg import write_svg
from kayak_mdo.formats.plans.strips import SPARE, STRIP_WIDTH, StemForm, stem_outline, strip_count
from kayak_mdo.formats.tabular.lengths import EIGHTHS, NAMES
from kayak_mdo.formats.writing.offsets import round_step
from kayak_mdo.hull.surface import Hull

MOST_MOULDS = 200


def mould_set(
    hull: Hull,
    unit: str,
    waterline: float | None,
    plank: str | float | None,
    spacing: str | float | None,
    strip: str | float | None,
    half: bool,
) -> tuple[MouldSet, list[str]]:
    """The moulds, and any warnings."""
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
        (place, mould_outlines(hull, length - place, thickness, half)) for place in mould_places(hull, step)
    ]
    moulds = [Mould(number, *cut) for number, cut in enumerate((cut for cut in cuts if cut[1]), 1)]
    if not moulds:
        raise InputError("The planking fills every section, so there are no moulds. Check --plank.")
    if lost := len(cuts) - len(moulds):
        warnings.append(f"The planking fills the section at {lost} of the stations, which get no mould.")

    stems = []
    for name, mould, end in (("Bow form", moulds[0], length), ("Stern form", moulds[-1], 0.0)):
        at = length - mould.from_bow
        if abs(at - end) > 0.01 and (outline := stem_outline(hull, at, end, thickness)) is not None:
            stems.append(StemForm(name, mould.number, outline))
    count, longest, total = strip_count(hull, width)
    scale, word = (1 / 0.3048, "ft") if rule.imperial else (1.0, "m")
    strips = (
        f"The hull takes {count} strips that cover {rule.length(width)} each, up to "
        f"{scale * longest:.1f} {word} "
        f"long. With {SPARE - 1:.0%} to spare, cut {scale * total:.0f} {word} in all."
    )
    datum, afloat = waterline or round_step(hull.depth / 2, unit), waterline is not None
    return MouldSet(hull.name or "hull", moulds, stems, strips, thickness, datum, afloat, rule), warnings


def write_moulds(moulds: MouldSet, path: Path, unit: str, paper: str | None, cautions: Sequence[str]) -> str:
    """Returns what was written, in words."""
    stems = (
        f" and {len(moulds.stems)} stem form{'s' if len(moulds.stems) > 1 else ''}" if moulds.stems else ""
    )
    what = f"{len(moulds.moulds)} full-size moulds{stems}, {moulds.plank_label}"
    if path.suffix.lower() == ".dxf":
        from kayak_mdo.formats.plans.paper.dxf import write_dxf

        write_dxf(path, moulds.side_by_side(cautions), unit)
        what += f", in {NAMES['in' if unit == EIGHTHS else unit]}"
    elif path.suffix.lower() == ".svg":
        write_svg(path, moulds.side_by_side(cautions))
    else:
        paper = paper_option(paper, moulds.rule)
        what += f", on {moulds.write_pdf(path, paper, cautions)} pages ({paper}); print at 100%"
    return f"{what}. {moulds.strips.removesuffix('.')}"
