"""Where a va'a's outrigger makes it fastest over 200 m, under a limit on how easily it capsizes."""

from kayak_mdo import Baseline, at_least, load_case

PAPER = {"ama:forward_offset": "0 m", "ama:side_offset": "1 m", "ama:keel_height": "0.035 m"}
# Both hulls are the same fore and aft, so amidships the time has no slope, and a search would stay there.
START = {"ama:forward_offset": "1 m"}

case = load_case("vaa_race", START).but(
    name="vaa_outrigger",
    title=__doc__,
    vary={
        "ama:forward_offset": ("-1.5 m", "1.5 m"),  # Assumed: the spars must stay either side of the seat.
        "ama:side_offset": ("0.6 m", "1.5 m"),  # Assumed: any nearer, and the paddle has no room.
        "ama:keel_height": ("0.01 m", "0.06 m"),  # The higher it is rigged, the less it carries.
    },
    require={"stability:safe_lean": at_least("0.045 m")},  # About what the paper's position gives.
    minimize="race:time",
    compare=[Baseline("paper layout", PAPER, waive=["stability:safe_lean"])],
    show=["resistance:interference"],
    exhibits=[],
)
