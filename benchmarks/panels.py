"""Unfolding and nesting, against the main command."""

import tempfile

from harness import best_times, report, run_python


def command(*words: str) -> None:
    with tempfile.TemporaryDirectory() as folder:
        run_python(["-m", "kayak_mdo", *(word.format(folder) for word in words)])


fishing, dxf, pdf, plywood = best_times(
    lambda: command("run", "fishing_paddle", "--out", "{}"),
    lambda: command("export", "chine_kayak", "--panels", "--to", "{}/a.dxf"),
    lambda: command("export", "chine_kayak", "--panels", "--to", "{}/a.pdf"),
    lambda: command("run", "plywood_kayak", "--out", "{}"),
    rounds=2,
)
for what, time, target in (
    ("`chine_kayak` unfolded and nested to a DXF", dxf, 1.5),
    ("The same to a builder's book with tiled patterns", pdf, 1.5),
    ("`plywood_kayak`, round hull included", plywood, None),
):
    report(
        f"{what}, over `fishing_paddle`",
        time / fishing,
        at_most=target,
        detail=f"{time:.2f} and {fishing:.2f} s",
    )
