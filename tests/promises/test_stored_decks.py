"""The documents, states and parameter names of each release still mean what they meant."""

from functools import cache

import pytest
from promises.snapshots import RELEASES, built_in_operations, digests, read_json, run_from_state
from support import ROOT, succeeds

from nwsrfs_ops import read_deck
from nwsrfs_ops.deck.formats.document.tree import deck_tree
from nwsrfs_ops.deck.formats.reader import load_deck

# By the path of a case's stored files, without their suffix.
CASES = {
    release / "decks" / name: case for release in RELEASES for name, case in read_json(release / "cases.json").items()
}
# These have no punch routine and echo their cards, whose spelling (96. or 96.0) a document does not hold.
ECHOED = ("STAT-QME", "WY-PLOT", "SAC-PLOT", "PEAKFLOW")
each_form = pytest.mark.parametrize("suffix", [".toml", ".json"])


def each_case(having="deck"):
    stems = [stem for stem, case in CASES.items() if case.get(having)]
    return pytest.mark.parametrize("stem", stems, ids=lambda stem: f"{stem.parents[1].name}/{stem.name}")


@cache
def card_deck(stem):
    return read_deck(ROOT / CASES[stem]["deck"])


def entries(node):
    """Every key with its value, at any depth of a JSON document."""
    if isinstance(node, dict):
        yield from node.items()
    for child in node.values() if isinstance(node, dict) else node if isinstance(node, list) else ():
        yield from entries(child)


def as_tree(deck):
    """The tables of a new document of a deck. They hold the texts that neither the report nor the punch shows."""
    return deck_tree(load_deck(deck))


def without_echoed_cards(punch, operations):
    kept, echoing = [], False
    for card in punch.splitlines():
        if (card[:8].rstrip(), card[12:].rstrip()) in operations or card == "STOP":
            echoing = card[:8].rstrip() in ECHOED
            kept.append(card)
        elif not echoing:
            kept.append(card)
    return kept


@pytest.mark.parametrize("release", RELEASES, ids=lambda release: release.name)
def test_every_operation_of_a_release_has_a_document_and_is_still_built_in(release):
    documents = [read_json(stem.with_suffix(".json")) for stem in CASES if stem.is_relative_to(release)]
    operations = [step for key, steps in entries(documents) if key == "operations" for step in steps]
    released = set((release / "operations.txt").read_text().split())
    assert {step["identifier"] for step in operations if "parameters" in step} == released
    assert released <= set(built_in_operations())
    assert {document["kind"] for document in documents} == {"mcp3", "segments", "operations"}
    assert {step["identifier"] in released for step in operations if "cards" in step} == {True, False}


@each_case()
@each_form
def test_a_document_equals_its_card_deck(stem, suffix, tmp_path):
    document, cards = read_deck(stem.with_suffix(suffix)), card_deck(stem)
    assert (document.title, document.period, document.inputs) == (cards.title, cards.period, cards.inputs)
    assert document.operations == cards.operations
    assert document.parameters == cards.parameters
    assert as_tree(stem.with_suffix(suffix)) == as_tree(ROOT / CASES[stem]["deck"])
    for compat in ("manual", "program"):
        assert document.report(compat=compat) == cards.report(compat=compat)
        punched, expected = document.punch(compat=compat), cards.punch(compat=compat)
        assert without_echoed_cards(punched, cards.operations) == without_echoed_cards(expected, cards.operations)
    if any(identifier in ECHOED for identifier, _ in cards.operations):
        (tmp_path / "punched").write_text(document.punch())
        (tmp_path / "expected").write_text(cards.punch())
        assert as_tree(tmp_path / "punched") == as_tree(tmp_path / "expected")


@each_case()
@each_form
def test_a_document_keeps_the_cards_that_no_field_reads(stem, suffix, tmp_path):
    succeeds("convert", stem.with_suffix(suffix), "--to", "deck", "-o", tmp_path / "deck.txt")
    written = (tmp_path / "deck.txt").read_text()
    for key, cards in entries(read_json(stem.with_suffix(".json"))):
        if key.startswith("comments") or key in ("passed_over", "after_stop", "esp_cards"):
            assert set(cards) <= set(written.splitlines()), key


@each_case(having="runs")
def test_a_document_runs_to_the_bits_of_its_card_deck(stem):
    data = ROOT / CASES[stem]["data"]
    expected = digests(card_deck(stem).run(data_dir=data))
    for suffix in (".toml", ".json"):
        assert digests(read_deck(stem.with_suffix(suffix)).run(data_dir=data)) == expected, suffix


@each_case(having="series_from_state")
def test_a_run_goes_on_from_a_state_as_it_did_in_the_release(stem):
    for deck in (card_deck(stem), read_deck(stem.with_suffix(".toml"))):
        result = run_from_state(deck, stem.with_suffix(".state.json"), ROOT / CASES[stem]["data"])
        assert digests(result) == CASES[stem]["series_from_state"]


@each_case(having="parameters")
def test_parameters_keep_their_names_and_values(stem):
    deck, stored = card_deck(stem), CASES[stem]["parameters"]
    assert stored.items() <= deck.parameters.items()
    same = deck.with_parameters(stored)
    assert (same.parameters, same.report()) == (deck.parameters, deck.report())
