"""hydro's verdict on random supply schemes, against a week of peak days in EPANET."""

import os
from collections import Counter

import pytest

from support.week import trial

SCHEMES = int(os.environ.get("HYDRO_SCHEMES", "60"))


def test_what_passes_lasts_a_week_and_what_has_room_to_spare_passes(tmp_path):
    trials = {seed: trial(seed, tmp_path) for seed in range(SCHEMES)}
    assert {seed: faults for seed, (_, _, faults) in trials.items() if faults} == {}
    outcomes = Counter((passes, has_room) for passes, has_room, _ in trials.values())
    assert min(outcomes[True, True], outcomes[True, False], outcomes[False, False]) >= SCHEMES // 10


@pytest.mark.parametrize(
    ("seed", "passes"),
    [
        pytest.param(1067, False, id="a tank that fills each day and falls lower each night"),
        pytest.param(1918, True, id="a supply that just covers two tanks"),
    ],
)
def test_a_close_scheme_is_judged_as_its_week_goes(tmp_path, seed, passes):
    assert trial(seed, tmp_path) == (passes, passes, [])
