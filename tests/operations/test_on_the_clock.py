"""What holds for every operation in forecast runs, within a day and in states, tried on every golden deck."""

import random
from datetime import datetime, time, timedelta
from math import lcm

import numpy as np
import pytest
from support import golden_decks

from nwsrfs_ops import read_deck
from nwsrfs_ops.core.clock import day_and_hour

DECKS = golden_decks()
each_deck = pytest.mark.parametrize("name", DECKS)


def start_and_step(deck):
    steps = (step for segment in deck._deck.segments for step in segment.steps)
    return datetime.combine(deck.period[0], time()), timedelta(hours=lcm(*(h for s in steps for h in s.intervals)))


def as_time(moment):
    """Its text with hours from 1 to 24, since a midnight would stand for a day."""
    day, hour = day_and_hour(moment)
    return f"{day}T{hour:02}:00"


def days(deck, most):
    return min((deck.period[1] - deck.period[0]).days + 1, most)


@each_deck
def test_a_state_at_a_months_end_is_that_of_a_run_that_ends_there(name, tmp_path):
    deck = read_deck(DECKS[name])
    next_month = (deck.period[0].replace(day=1) + timedelta(days=32)).replace(day=1)
    if next_month > deck.period[1]:
        pytest.skip("the case has one month")
    end = min(deck.period[1], next_month + timedelta(days=40))
    deck.run(end=end).save_state(tmp_path / "within.json", at=next_month - timedelta(days=1))
    deck.run(end=next_month - timedelta(days=1)).save_state(tmp_path / "end.json")
    assert (tmp_path / "within.json").read_text() == (tmp_path / "end.json").read_text()


# A forecast that starts from a state is a new call, so these differ from the unbroken one, as in the original.
# docs/state.md gives the reasons.
NOT_NEUTRAL = (
    *("baseflow/", "lag-k/", "sac-sma/", "basins/", "waterbal/", "nomsng/", "stagerev/", "adjust-h/"),
    *("change-t/daily", "change-t/same-interval", "mean-q/same-interval", "mult-div/divide-by-zero"),
    *("snow-17/percent-snow-3h", "snow-17/rsel-percent-snow", "adjust-q/both", "adjust-q/daily-means"),
    "ratings/loop",
)


@each_deck
def test_a_forecast_resumes_from_a_state_at_any_step(name, tmp_path):
    deck, chance = read_deck(DECKS[name]), random.Random(name)
    start, step = start_and_step(deck)
    steps = timedelta(days=days(deck, 40)) // step
    end, saved = (as_time(start + step * n) for n in (steps - 1, chance.randrange(1, steps - 1)))
    whole = deck.run(end=end, last_observed=end)
    whole.save_state(tmp_path / "state.json", at=saved)
    rest = deck.run(start=saved, end=end, last_observed=end, state=tmp_path / "state.json")
    assert "COMPLETION CODE" in whole.listing and "COMPLETION CODE" in rest.listing
    for series, found in rest.items():
        assert found.index.equals(whole[series].index[len(whole[series]) - len(found) :])
        if not name.startswith(NOT_NEUTRAL):
            np.testing.assert_array_equal(found, whole[series].loc[found.index], f"{series} from {saved}")


@pytest.mark.parametrize("name", [name for name in DECKS if not name.startswith("adjust-h/")])  # it needs five days
def test_a_run_of_one_step_within_a_day_writes_its_files(name, tmp_path):
    deck = read_deck(DECKS[name])
    start, step = start_and_step(deck)
    start, end = (as_time(start + timedelta(days=1) + step * n) for n in (1, 2))
    if step == timedelta(days=1):
        pytest.skip("the deck's step is a day")
    result = deck.run(start=start, end=end, last_observed=start)
    assert result.save(tmp_path, save_all=True)
    assert all(
        len(series) <= step // timedelta(hours=int(key.rpartition(".")[2])) + 1 for key, series in result.items()
    )
