"""Decks as TOML and JSON."""

import json
import tomllib

import numpy as np
import pytest
from support import DECKS, ROOT, golden_decks, succeeds

from nwsrfs_ops.cards.free_format import free_number
from nwsrfs_ops.cards.spelling import in_free_list, in_slot
from nwsrfs_ops.convert.conversion import DeckOptions
from nwsrfs_ops.convert.documents import to_deck, to_json, to_toml
from nwsrfs_ops.core.messages import has_errors, shown
from nwsrfs_ops.deck.formats.reader import load_deck, looks_like_deck, parse_deck
from nwsrfs_ops.schema.fields import Real

STORED = ROOT / "tests" / "stored"
ALL_DECKS = golden_decks() | {str(path.relative_to(DECKS)): path for path in sorted(DECKS.glob("*/*.txt"))}


def converted(deck, target):
    return target(deck, DeckOptions()).files[""].decode()


def reread(text, like):
    deck = parse_deck(text, like.path, like.data_types)
    assert not has_errors(deck.messages), [str(message) for message in shown(deck.messages)]
    return deck


def content(deck):
    """Every value as the card reader gave it, in a form that tells each bit of a float32."""

    return (deck.kind, deck.title, deck.period, deck.english, [card.text for card in deck.passed_over]), [
        (
            (repr(segment.header), segment.redefinition, segment.comments),
            [(d.key, repr(d.spec), d.comments, [c.text for c in d.esp_cards]) for d in segment.definitions],
            [(str(s), s.previous_name, s.comments, repr(s.spec), repr(s.carryover)) for s in segment.steps],
        )
        for segment in deck.definitions
    ]


@pytest.mark.parametrize("name", ALL_DECKS)
def test_every_value_survives_the_round_trip(name):
    deck = load_deck(ALL_DECKS[name])
    assert not has_errors(deck.messages)
    for target in (to_toml, to_json):
        text = converted(deck, target)
        assert looks_like_deck(text)
        document = reread(text, deck)
        assert content(document) == content(deck)
    assert content(reread(converted(document, to_deck), deck)) == content(deck)


@pytest.mark.parametrize("name", ALL_DECKS)
def test_reports_and_series_are_identical(name, tmp_path):
    original, path = ALL_DECKS[name], tmp_path / "deck.txt"
    deck = load_deck(original)
    toml = converted(deck, to_toml)
    results = []
    for number, text in enumerate((original.read_text(), toml, converted(reread(toml, deck), to_deck))):
        path.write_text(text)
        results.append({"print": succeeds("print", path).out})
        if deck.kind == "mcp3" and not deck.unimplemented():
            out = tmp_path / f"out{number}"
            succeeds("run", path, "--data-dir", original.parent, "--out", out)
            files = (file for file in out.rglob("*") if file.is_file() and file.suffix != ".json")
            results[-1] |= {str(file.relative_to(out)): file.read_bytes() for file in files}
            if any(step.identifier in ("STAT-QME", "WY-PLOT") for step in deck.segments[0].steps):
                # These have no punch routine, so their cards are echoed as typed: 96.0 in one deck is 96. in the other.
                results[-1]["carryover.txt"] = content(load_deck(out / "carryover.txt"))
            if name in ("ratings/all-fields", "ratings/warnings"):
                # Only their cards have the words that DEF-RC warns of and drops.
                results[-1]["listing.txt"] = results[-1]["listing.txt"].split(b"END OF RATING")[1].split(b"SUMMARY")[0]
    assert results[0] == results[1] == results[2]


@pytest.mark.parametrize("name", ["deck-v1.toml", "deck-v1.json"])
def test_version_1_still_opens(name):
    assert content(load_deck(STORED / name)) == content(load_deck(STORED / "deck-v1.txt"))
    assert not has_errors(load_deck(STORED / name).messages)


def test_raw_cards_still_open_once_their_operation_is_implemented():
    cards = ["  BASIN    SQIN    6"]
    text = (STORED / "deck-v1.toml").read_text().replace("DWOPER", "CLEAR-TS")
    deck = parse_deck(text.replace('["  raw  card"]', json.dumps(cards)), STORED / "x")
    assert not has_errors(deck.messages)
    assert deck.segments[0].steps[-1].operation is not None
    assert deck.segments[0].steps[-1].spec.series == ("BASIN", "SQIN", 6)


@pytest.mark.parametrize(
    ("old", "new", "words", "line_with"),
    [
        ("version = 1", "version = 3", "has version 3", "version"),
        ("version = 1", "version = ", "not valid TOML", "version"),
        ("area = 120.5", "area = 1e60", "single precision", "area ="),
        ("area = 120.5", "area = nan", "single precision", "area ="),
        ("area = 120.5", 'area = "120.5"', "must be a number", "area ="),
        ("area = 120.5", "area = true", "must be a number", "area ="),
        ("area = 120.5", "areas = 120.5", "area is missing", "areas ="),
        ("area = 120.5", "area = 120.5\ncolour = 1", "does not read colour", "colour"),
        ("area = 120.5", "area = 120.5\nprevious_runoff = [1.0]", "does not read previous_runoff", "previous_runoff"),
        ("ordinate_count = 3", "ordinate_count = 4", "needs 4 values, and has 3", "ordinates"),
        ("ordinate_count = 3", "ordinate_count = 3.0", "whole number", "ordinate_count"),
        ("ordinate_count = 3", "ordinate_count = 3000000", "does not fit", "ordinate_count"),
        ('name = "ROUTE"', 'name = "ROUTE\\nSTOP"', "line break", "ROUTE"),
        ('name = "ROUTE"', 'name = "ROUTE-TO-SEA"', "does not fit its 8 characters", "ROUTE"),
        ('"UNIT-HG"', '"UNITHG"', "not an operation", "UNITHG"),
        ('runoff = { id = "BASIN"', 'runoff = { id = "NONE"', "NONE", "runoff ="),
        ('"$ the', '"the', "must start with", '"the'),
        ('"  raw  card"', '"STOP"', "would end the operation", '"STOP"'),
    ],
)
def test_a_fault_is_placed_at_its_key(old, new, words, line_with):
    text = (STORED / "deck-v1.toml").read_text()
    assert old in text
    text = text.replace(old, new, 1)
    fault = next(m for m in shown(parse_deck(text, STORED / "x").messages) if m.severity == "error")
    assert words in fault.text
    assert line_with in text.split("\n")[fault.location.line - 1]


@pytest.mark.parametrize(
    ("old", "new", "words"),
    [
        ('"area": 120.5', '"area": 120.5, "area": 3', "given twice"),
        ('"area": 120.5', '"area": null', "must be a number"),
        ('"area": "KM2 or MI2"', '"area": "acres"', "unit of area"),
    ],
)
def test_faults_in_json(old, new, words):
    text = (STORED / "deck-v1.json").read_text().replace(old, new)
    fault = next(m for m in shown(parse_deck(text, STORED / "x").messages) if m.severity == "error")
    assert words in fault.text
    assert '"area"' in text.split("\n")[fault.location.line - 1]


def test_text_stays_text_and_raw_cards_are_reported():
    title = '"] # \\ \x7f é = {'
    text = (STORED / "deck-v1.txt").read_text()
    deck = parse_deck(title + text[text.index("\n") :], STORED / "x")
    assert tomllib.loads(converted(deck, to_toml))["title"] == json.loads(converted(deck, to_json))["title"] == title
    assert "carried along" in to_toml(deck, DeckOptions()).messages[0].text
    assert "\n  raw  card\n" in converted(deck, to_deck)


@pytest.mark.parametrize(
    ("value", "decimals", "text"),
    [(0.1234, 0, ".1234"), (123.45, 2, "12345"), (1.2e-7, 0, "12E-8"), (-1.2e-7, 0, "-12-8"), (1.23456, 0, None)],
)
def test_a_number_takes_the_form_that_fits(value, decimals, text):
    assert in_slot(np.float32(value), Real("x", (1, 5), "", decimals=decimals).slots[0]) == text


def test_free_lists_give_back_the_same_bits():
    for value in np.float32(10 ** np.random.default_rng(1).uniform(-6, 7, 300)):
        assert free_number(in_free_list(value)) == value


def test_other_files_are_not_decks():
    assert not any(map(looks_like_deck, ["", "time,flow\n", '{"format": "other"}', 'compat = "program"\n']))


def test_text_above_json_is_a_fault_of_json():
    (fault,) = parse_deck("// mine\n" + (STORED / "deck-v1.json").read_text(), STORED / "x").messages
    assert "not valid JSON" in fault.text
    assert fault.location.line == 1
