"""The ways in which a network may be running, each solved as a state. Nothing here knows a criterion.

A `Way` (in `ways`) is one setting of all that can vary: the hour, the tanks' levels and inlets, and the pumps.

| Module | Its states |
|---|---|
| `scenarios` | The design, the declared scenarios, and the design with its tanks filling |
| `service` | The other ways in which people must still be served: at other hours, and with pumps or inlets shut |
| `pump_ranges` | The ends of each pump's range: tanks low and full, alone, on standby, and at night |
| `rest` | Nothing drawn |
| `sweeps` | Each fire and outage, in each way of `service` |
| `peak_day`, `run_on` | Whether the tanks keep their water, day after day |
| `day_run` | None of its own: it runs the peak day for `peak_day` |
| `crossed` | For water hammer, the scenarios crossed with every set of levels and pumps |
"""
