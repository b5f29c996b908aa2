"""FFG in each kind of deck and format, and the checks that no golden reaches."""

import json

import numpy as np
import pytest
from support import GOLDEN, command, succeeds

from nwsrfs_ops import read_deck

CASES = GOLDEN / "ffg"
MCP3 = (CASES / "mcp3-cards" / "deck.txt").read_text()
SEGMENT = (CASES / "segment-usual" / "segment.txt").read_text()
CARDS = ["LYCP1FFG LYCOMING CREEK           2 0.60 2.10", "LYCP1BSN API-CONT  LYCP1"]
COMMENTED_OUT = MCP3.replace("\nLYCP1FFG", "\n$LYCP1FFG").replace("\nLYCP1BSN", "\n$LYCP1BSN")
WITHOUT = MCP3.replace("\n".join(["FFG         LYCP1", *CARDS, ""]), "")


@pytest.fixture
def deck_file(tmp_path):
    def write(text, name="deck.txt"):
        (tmp_path / name).write_text(text)
        return tmp_path / name

    return write


def run(path, **options):
    return read_deck(path).run(data_dir=CASES / "mcp3-cards", **options)


def test_an_mcp3_deck_with_the_cards_runs_as_without_them(deck_file):
    expected, result = run(deck_file(WITHOUT)), run(deck_file(MCP3))
    np.testing.assert_array_equal(result["LYCP1.INFW.6"], expected["LYCP1.INFW.6"])
    assert not result.warnings and "FFG ID: LYCP1FFG" in result.listing
    assert "\n".join(CARDS).replace("0.60", " .60") in result.punch()


@pytest.mark.parametrize("suffix", [".txt", ".toml"])
def test_the_program_refuses_the_cards_and_says_what_to_do(tmp_path, suffix):
    read_deck(CASES / "mcp3-cards" / "deck.txt").save(tmp_path / f"deck{suffix}")
    options = "--data-dir", CASES / "mcp3-cards", "--out", tmp_path / "out", "--compat", "program"
    done = command("run", tmp_path / f"deck{suffix}", *options)
    assert done.status == 1 and "leave out --compat program" in done.err
    assert f"IDENTIFIER:\n {CARDS[0]}\n" in (tmp_path / "out" / "listing.txt").read_text()


@pytest.mark.parametrize("suffix", [".txt", ".toml", ".json"])
def test_an_identifier_alone_is_only_counted(deck_file, tmp_path, suffix):
    expected = run(deck_file(WITHOUT), compat="program")
    read_deck(deck_file(COMMENTED_OUT)).save(tmp_path / f"saved{suffix}")
    result = run(tmp_path / f"saved{suffix}", compat="program")
    assert result.listing == expected.listing.replace("OPERATIONS:   1", "OPERATIONS:   2")
    assert result.punch() == expected.punch() and not result.warnings
    read_deck(tmp_path / f"saved{suffix}").save(tmp_path / "again.txt")
    assert "\n".join(["FFG         LYCP1", *(f"${card}" for card in CARDS)]) in (tmp_path / "again.txt").read_text()


@pytest.mark.parametrize("cards", [[], CARDS, ["$ a comment", *CARDS]])
def test_raw_cards_of_a_released_document_are_read(deck_file, tmp_path, cards):
    read_deck(deck_file(WITHOUT)).save(tmp_path / "deck.json")
    document = json.loads((tmp_path / "deck.json").read_text())
    document["operations"].append({"identifier": "FFG", "name": "LYCP1", "cards": cards})
    path = deck_file(json.dumps(document), "raw.json")
    assert ("FFG ID: LYCP1FFG" in run(path).listing) == bool(cards)
    read_deck(path).save(tmp_path / "cards.txt")
    assert all(card[:35] in (tmp_path / "cards.txt").read_text() for card in cards)


def test_a_comment_before_card_1_is_kept(tmp_path):
    source = CASES / "segment-defaults" / "segment.txt"
    deck = read_deck(source)
    deck.save(tmp_path / "deck.toml")
    assert "$ no snow model in this segment" in (tmp_path / "deck.toml").read_text()
    assert succeeds("print", tmp_path / "deck.toml").out == succeeds("print", source).out
    changed = deck.with_parameters({"FFG.LYCP1.durations": 1})
    assert "not computed" in changed.warnings[-1].text
    changed.save(tmp_path / "deck.txt")
    card = "LYCP1FFG LYCOMING CREEK"
    assert (tmp_path / "deck.txt").read_text() == source.read_text().replace(card, f"{card:34}1")


@pytest.mark.parametrize(
    ("old", "new", "status", "text"),
    [
        (" 0.60 2.10", " 0.0510.00", 0, ""),
        (" 0.60 2.10", " .001-.000", 0, ""),
        (" 0.60 2.10", " 0.04 2.10", 1, "columns 36-40: error: The threshold"),
        (" 0.60 2.10", " 2.10 2.10", 1, "columns 41-45: error: The threshold"),
        ("2 0.60", "3 0.60", 0, "durations is 3"),
        ("2 0.60", "X 0.60", 1, "Cannot read durations"),
        ("BSN API-CONT", "BSN API-CNT ", 1, "'API-CNT' is not an operation"),
        ("API-CONT  LYCP1 ", "API-CONT  OTHER ", 1, "No API-CONT named 'OTHER'"),
        ("SNOW-17   LYCP1", "SNOW-17   OTHER", 1, "No SNOW-17 named 'OTHER'"),
        ("SNOW-17   LYCP1", "API-CONT  LYCP1", 1, "API-CONT is not a snow model"),
        ("     SNOW-17   LYCP1", "", 1, "is given LYCP1.RAIM.6"),
        ("6  LYCP1    MAP ", "6  LYCP1    RAIM", 1, "SNOW-17 LYCP1 is given LYCP1.RAIM.6"),
        ("LYCP1FFG", f"${'':33}a remark\nLYCP1FFG", 1, "Move the comment above"),
    ],
)
def test_messages(deck_file, old, new, status, text):
    segment = SEGMENT.replace("RAIM    6\n", "RAIM    6            INPUT         FPDB\nLYCP1      RAIM\n")
    done = command("check", deck_file(segment.replace(old, new)), "--cards-only")
    assert done.status == status and (text in done.err if text else "warning:" not in done.err)


def test_a_segment_needs_the_cards(deck_file):
    done = command("check", deck_file(SEGMENT[: SEGMENT.index("LYCP1FFG")] + "STOP\nEND\nSTOP\n"), "--cards-only")
    assert done.status == 1 and "Card 1 is missing" in done.err
