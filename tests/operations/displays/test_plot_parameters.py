"""The displays' settings as parameters."""

import pytest
from support import DECKS

from nwsrfs_ops import parse_deck, read_deck


@pytest.mark.parametrize("form", ["deck", "toml"])
def test_a_plots_setting_is_changed_by_name_and_saved(form):
    deck = read_deck(DECKS / "forecast" / "segment.txt")
    changed = deck.with_parameters({"PLOT-TUL.OTTER.scale_step": 500, "PLOT-TUL.OTTER.flood_percent": 0})
    typed = deck.to_text().replace("51    0    1", "51    0  500").replace("    0   20    F", "    0    0    F")
    assert changed.to_text() == typed
    assert parse_deck(changed.to_text(form)).report() == parse_deck(typed).report() != deck.report()
