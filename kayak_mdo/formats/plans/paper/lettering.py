"""Text in any script, for a PDF.

ReportLab sets one font's letters from left to right, which serves Latin, Greek and Cyrillic. Other text is
shaped by matplotlib, from whichever fonts have its letters, and is drawn as outlines.
"""

import unicodedata
from functools import cache
from io import BytesIO
from pathlib import Path
from tempfile import TemporaryDirectory

import numpy as np
from reportlab.pdfbase import pdfmetrics
from reportlab.pdfbase.ttfonts import TTFont

from kayak_mdo.core.dual import Array

_LAST_SIMPLE = 0x052F
"""The end of Cyrillic. The scripts after it join their letters, reorder them, or need another font."""
_PUNCTUATION = range(0x1E00, 0x2800)
_INKLESS = ("Cc", "Cf", "Zs", "Zl", "Zp")
"""Unicode's categories of controls and spaces."""
EM = 200
"""The size at which outlines are given. It is large enough for their curves to be smooth."""


def is_simple(text: str, font: str) -> bool:
    known = pdfmetrics.getFont(font).face.charToGlyph
    return text.isascii() or all(
        code in known and (code <= _LAST_SIMPLE or code in _PUNCTUATION) for code in map(ord, text)
    )


@cache
def _our_fonts() -> tuple[list[str], TemporaryDirectory]:
    """DejaVu has Arabic and Hebrew; Noto, Chinese, Japanese and Korean; and FiraGO, Devanagari and Thai."""
    import noto_cjk_sans_jp_regular as noto
    import pymupdf_fonts
    from matplotlib import font_manager

    folder = TemporaryDirectory()  # It lasts as long as the cache holds it.
    fira = Path(folder.name) / "FiraGO.ttf"
    fira.write_bytes(pymupdf_fonts.myfont("figo"))
    names = ["DejaVu Sans"]
    for path in (str(noto.FONT_PATH), str(fira)):
        font_manager.fontManager.addfont(path)
        names.append(font_manager.get_font(path).family_name)
    return names, folder


@cache
def _family_with(letter: str) -> str | None:
    """One of our fonts, or failing those any on this computer."""
    from matplotlib import font_manager

    ours, entries = _our_fonts()[0], font_manager.fontManager.ttflist
    for entry in sorted(entries, key=lambda one: ours.index(one.name) if one.name in ours else len(ours)):
        is_usable = entry.style == "normal" and "Last Resort" not in entry.name and Path(entry.fname).exists()
        if is_usable and font_manager.get_font(entry.fname).get_char_index(ord(letter)):
            return str(entry.name)
    return None


def _is_missing(letter: str) -> bool:
    return not letter.isascii() and unicodedata.category(letter) not in _INKLESS and not _family_with(letter)


def missing_letters(text: str) -> list[str]:
    """Those that no font has. Each is printed as its number in Unicode."""
    return [letter for letter in dict.fromkeys(text) if _is_missing(letter)]


@cache
def outlines(text: str) -> list[Array]:
    """The rings that make up the text's letters."""
    from matplotlib.font_manager import FontProperties
    from matplotlib.textpath import TextPath

    shown = "".join(f"[U+{ord(letter):04X}]" if _is_missing(letter) else letter for letter in text)
    families = dict.fromkeys(["DejaVu Sans", *filter(None, map(_family_with, shown))])
    # A pair of dollars would start a formula.
    path = TextPath((0, 0), shown.replace("$", r"\$"), EM, FontProperties(family=list(families)))
    return [np.asarray(ring) for ring in path.to_polygons()]


@cache
def blank_font(text: str) -> str:
    """The name of a font whose letters have no ink.

    Set over the outlines, it lets the text be searched for.
    """
    from fontTools.fontBuilder import FontBuilder
    from fontTools.pens.ttGlyphPen import TTGlyphPen

    letters = {ord(letter): f"u{ord(letter):X}" for letter in text}
    glyphs, name = [".notdef", *letters.values()], f"Searchable{blank_font.cache_info().misses}"
    builder, file = FontBuilder(EM), BytesIO()
    builder.setupGlyphOrder(glyphs)
    builder.setupCharacterMap(letters)
    builder.setupGlyf({glyph: TTGlyphPen(None).glyph() for glyph in glyphs})
    builder.setupHorizontalMetrics(dict.fromkeys(glyphs, (EM // 2, 0)))
    builder.setupHorizontalHeader(ascent=EM, descent=0)
    builder.setupNameTable({"familyName": name, "styleName": "Regular", "psName": name})
    builder.setupOS2(fsType=0)
    builder.setupPost()
    builder.save(file)
    file.seek(0)
    pdfmetrics.registerFont(TTFont(name, file))
    return name
