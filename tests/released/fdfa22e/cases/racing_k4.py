"""The K4 of least water drag at 380 kg and 5.83 m/s, within 1996's limits: 11 m long and 0.6 m wide."""

from kayak_mdo import load_case

case = load_case(
    "racing_k1",
    {
        "hull:displacement": "380 kg",
        "speed": "5.83 m/s",
        "hull:length": "10 m",
        "hull:length.max": "11 m",
        "hull:beam.min": "0.6 m",
    },
).but(name="racing_k4", title=__doc__)
