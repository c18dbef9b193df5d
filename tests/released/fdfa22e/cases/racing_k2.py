"""The K2 of least water drag at 195 kg and 5.29 m/s, within 1996's limits: 6.5 m long and 0.55 m wide."""

from kayak_mdo import load_case

case = load_case(
    "racing_k1",
    {
        "hull:displacement": "195 kg",
        "speed": "5.29 m/s",
        "hull:length": "6 m",
        "hull:length.max": "6.5 m",
        "hull:beam.min": "0.55 m",
    },
).but(name="racing_k2", title=__doc__)
