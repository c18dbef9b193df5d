"""A hull type, read as if it were a file."""

from dataclasses import asdict
from typing import Any

from kayak_mdo.core.errors import InputError
from kayak_mdo.hull.surface import Hull
from kayak_mdo.hull.types import HULL_TYPES

_SIZES = ("length", "beam", "depth")
_MOST_STRETCH = 2.0


def read_type(name: str, options: Any) -> tuple[Hull, str, list[str]]:
    """The hull at the sizes among a reader's checked options, a summary, and its warnings."""
    kind, given = HULL_TYPES[name], {key: value for key, value in asdict(options).items() if value}
    if given.pop("shorten", None) or given.pop("lengthen", None):
        given["length"] = options.changed_length(given.get("length", kind.shape.length))
    for option in sorted(given.keys() - _SIZES):
        raise InputError(
            f"--{option.replace('_', '-')} says how to read a file, and {name} is a hull type. "
            "A type takes only --length, --beam and --depth, and --shorten or --lengthen."
        )
    for size, value in given.items():
        usual = getattr(kind.shape, size)
        if not usual / _MOST_STRETCH <= value <= usual * _MOST_STRETCH:
            raise InputError(
                f"A {size} of {value:.4g} m is too far from a {kind.words}'s usual {usual:g} m for it to "
                f'stand in. Give the unit, as in --{size} "{usual / 0.0254:.0f} in", or use a hull file.'
            )
    hull = kind.hull(**given)
    sizes = f"length {hull.length:.3f} m, beam {hull.beam:.3f} m, depth {hull.depth:.3f} m"
    return hull, f"Drew {name}: {sizes} (a hull type).", [kind.caveat(hull)]
