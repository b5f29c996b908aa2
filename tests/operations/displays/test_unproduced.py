"""SAC-PLOT and PEAKFLOW: their cards are read, and the run goes on."""

import tomllib

import pytest
from support import GOLDEN, command, succeeds

INFLOW = GOLDEN / "mean-q" / "daily"


def card(*fields):
    """Alternating first columns and texts."""
    text = ""
    for column, part in zip(fields[::2], fields[1::2], strict=True):
        text = text.ljust(column - 1) + part
    return text


DAILY = card(3, "CANT1", 12, "SQME", 24, "SIMULATED", 40, "*")
PEAKS = card(1, "CANTON", 23, "01234567", 33, "CANT1", 42, "SQIN")
DISPLAYS = {
    "sac-plot": ("SAC-PLOT", [card(1, "CANTON", 25, "1", 36, "250.", 54, "-1"), DAILY]),
    "sac-plot-full": (
        "SAC-PLOT",
        [
            card(1, "CANTON", 25, "2", 27, "SLOG", 36, "25O.", 48, "YES", 55, "2", 60, "1"),
            *(DAILY, DAILY, card(3, "CANT1", 12, "RAIM", 20, "6", 33, "CANT1", 53, "CANT1")),
            *("  UPPER", "  LOWER", "  UPPER"),
        ],
    ),
    "peakflow": ("PEAKFLOW", [PEAKS, "    6    9    1    X    absent.peaks"]),
}
each_display = pytest.mark.parametrize(("identifier", "cards"), DISPLAYS.values(), ids=DISPLAYS)


def write_deck(folder, identifier, cards):
    """The display stands in front of the MEAN-Q of a golden case."""
    more = "".join(card(1, "CANT1", 12, kind) + "\n" for kind in ("RAIM    6", "ROCL   24", "SMZC   24"))
    display = "".join(line + "\n" for line in (f"{identifier}    SHOWN", *cards)) if identifier else ""
    path = folder / f"{identifier or 'plain'}.txt"
    path.write_text((INFLOW / "deck.txt").read_text().replace("\nEND\n", f"\n{more}END\n{display}"))
    return path


def run(deck):
    out = deck.parent / f"out-{deck.name}"
    done = succeeds("run", deck, "--data-dir", INFLOW, "--out", out, "--save-all")
    return done.out + done.err, (out / "series" / "CANT1.SQME.24.csv").read_text()


@each_display
def test_the_run_goes_on_with_one_warning(tmp_path, identifier, cards):
    plain_said, expected = run(write_deck(tmp_path, "", []))
    said, means = run(write_deck(tmp_path, identifier, cards))
    assert means == expected
    assert said.count("not produced") == 1
    assert said.count("warning:") == plain_said.count("warning:") + 1


@each_display
def test_punch_echoes_the_cards(tmp_path, identifier, cards):
    assert "\n".join(["", *cards, "MEAN-Q"]) in succeeds("punch", write_deck(tmp_path, identifier, cards)).out


@each_display
def test_cards_go_through_toml_and_back(tmp_path, identifier, cards):
    deck = write_deck(tmp_path, identifier, cards)
    toml, back, again = tmp_path / "first.toml", tmp_path / "back.txt", tmp_path / "again.toml"
    succeeds("convert", deck, "--to", "toml", "-o", toml)
    succeeds("convert", toml, "--to", "deck", "-o", back)
    succeeds("convert", back, "--to", "toml", "-o", again)
    assert tomllib.loads(again.read_text()) == tomllib.loads(toml.read_text())
    written = back.read_text().partition("SHOWN\n")[2].partition("MEAN-Q")[0].splitlines()
    # A blank count comes back as 0.
    assert [text.rstrip(" 0") for text in written] == [text.rstrip(" 0") for text in cards]
    assert run(toml)[1] == run(deck)[1]


@each_display
def test_a_missing_last_card_is_an_error(tmp_path, identifier, cards):
    done = command("check", write_deck(tmp_path, identifier, cards[:-1]), "--data-dir", INFLOW)
    assert done.status != 0
    assert "is missing: MEAN-Q follows instead" in done.out + done.err


@pytest.mark.parametrize(
    ("identifier", "cards", "expected"),
    [
        ("SAC-PLOT", [card(1, "CANTON", 25, "0"), DAILY], "must be at least 1"),
        ("SAC-PLOT", [card(1, "CANTON", 25, "1"), "  OTHER    SQME"], "OTHER.SQME.24 is not defined"),
        ("PEAKFLOW", [PEAKS, "    3"], "interval of 6 hours, not 3"),
    ],
)
def test_a_fault_gives_one_error(tmp_path, identifier, cards, expected):
    done = command("check", write_deck(tmp_path, identifier, cards), "--data-dir", INFLOW)
    assert done.status != 0
    assert expected in done.out + done.err
    assert (done.out + done.err).count("error:") == 1
