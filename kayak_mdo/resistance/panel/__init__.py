"""A free-surface panel method: steady potential flow round a hull that is free to sink and trim.

| stage | gives |
|---|---|
| `body` | The hull in the frame of the flow, cut at the wave profile |
| `grid` | Four-sided panels on the wet hull and on the wavy surface |
| `influence` | What each panel's source and dipole induce at every other |
| `surface` | The free-surface conditions, linearised about a smoothed copy of the solution |
| `forces` | Drag, and the step in sinkage and trim that balances the hull |
| `iteration` | The loop round those five |
| `towing` | The answer in SI, or the reason why there is none |

`offsets` and `component` then make a drag model of it, as a correction to the calibrated one.

Until `towing`, lengths are in waterline lengths, and speeds in the boat's speed, so gravity is 1/Fn². The
water flows along +x, from the bow to the stern. z is up from still water, and only the side y > 0 is kept.
"""
