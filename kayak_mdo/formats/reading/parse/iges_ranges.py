"""Complete the splines of an IGES file that gives them no range of parameters, as FREE!ship's exports do.

Open CASCADE drops such a spline. The whole of it is meant, and its knots give that range.
"""

from collections import defaultdict

_CURVE, _SURFACE = b"126", b"128"
_SECTION, _DATA = 72, 64
"""In a line of 80 columns: where its section's letter is, and how many columns of it hold parameters."""


def with_ranges(data: bytes) -> bytes:
    """The same file if nothing is missing, or if it is not laid out as usual."""
    sections = defaultdict(list)
    for line in data.splitlines():
        sections[line[_SECTION : _SECTION + 1].upper()].append(line)
    directory, parameters = sections[b"D"], sections[b"P"]
    lines: list[bytes] = []
    entries, changed = [], False
    try:
        # Each entity has two lines in the directory, which say where its parameters start and how many lines
        # they take.
        for number, (first, second) in enumerate(zip(directory[::2], directory[1::2], strict=True)):
            start, count = int(first[8:16]) - 1, int(second[24:32])
            texts = [line[:_DATA] for line in parameters[start : start + count]]
            if first[:8].strip() in (_CURVE, _SURFACE) and (values := _completed(b"".join(texts))):
                texts, changed = [value + b"," for value in values[:-1]] + [values[-1] + b";"], True
            entries += [
                b"%b%8d%b" % (first[:8], len(lines) + 1, first[16:]),
                b"%b%8d%b" % (second[:24], len(texts), second[32:]),
            ]
            for text in texts:
                lines.append(b"%-64b%8dP%7d" % (text, 2 * number + 1, len(lines) + 1))
    except (ValueError, IndexError):
        return data
    if not changed:
        return data
    counts = b"S%7dG%7dD%7dP%7d" % (len(sections[b"S"]), len(sections[b"G"]), len(entries), len(lines))
    return b"\n".join([*sections[b"S"], *sections[b"G"], *entries, *lines, b"%-72bT      1\n" % counts])


def _completed(text: bytes) -> list[bytes] | None:
    """An entity's values with its range, if it had none that makes sense.

    A spline has K + 1 points and degree M in each direction. After its type, those numbers and its flags come
    K + M + 2 knots for each direction, a weight and three coordinates for each point, and then the range.
    """
    values = [value.strip() for value in text.partition(b";")[0].removesuffix(b",").split(b",")]
    directions, flags = (1, 4) if values[0] == _CURVE else (2, 5)
    sizes = [int(value) for value in values[1 : 1 + 2 * directions]]
    at, points, whole = 1 + 2 * directions + flags, 1, []
    for last, degree in zip(sizes[:directions], sizes[directions:], strict=True):
        whole += [values[at + degree], values[at + last + 1]]
        at, points = at + last + degree + 2, points * (last + 1)
    at += 4 * points
    given = [float(value.upper().replace(b"D", b"E") or 0) for value in values[at : at + len(whole)]]
    if len(values) < at or (len(given) == len(whole) and given[0] < given[1] and given[-2] < given[-1]):
        return None
    normal = [b"0."] * 3 if directions == 1 else []
    return [*values[:at], *whole, *normal]
