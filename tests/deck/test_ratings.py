"""DEF-RC in each kind of deck, in documents, and as parameters."""

import json
import pickle
import re

import pytest
from support import DECKS, GOLDEN, ROOT, command, succeeds

from nwsrfs_ops import InputError, parse_deck, read_deck
from nwsrfs_ops.deck.finding import runnable_decks_among

CASES = GOLDEN / "ratings"
STORED = ROOT / "tests/stored/ratings-1"
FOOT = 0.3048
RATING = """ID MILP1 ADD
 'MILL FORD' 'ALDER RIVER' 41.27 76.52
 E 4 0 412. 96.5 OFF=1  $ surveyed
 3.0P 612.45 1.0 SS=2.5
   1.2   10.7   2.0     88   3.2    333   5.0    975
 1.2 0.8
 NWS-ID MILP1
"""
BLOCK = f"DEF-RC\n{RATING}END\n"
STAGE_Q = """STAGE-Q     MILP1
ALDER R AT MILL FORD  MILP1            1
  MILP1    STG     6  MILP1    QIN     6
"""
SEGMENT = f"""SEGDEF
IDENTIFIER  MILP1        41.27     76.52
TITLE     ALDER R AT MILL FORD
UPSTREAM
DOWNSTREAM
DEF-TS
MILP1      STG     6            INPUT         FPDB
MILP1      STG
MILP1      QIN     6
END
{STAGE_Q}STOP
END
"""
TOML = """format = "nwsrfs-ops deck"
version = 2

[[ratings]]  # by hand
name = "MILP1"
units = "engl"
flood_stage = 3.0
points = [[1.2, 10.7], [2.0, 88], [3.2, 333], [5.0, 975]]
offsets = [[1.2, 0.8]]
"""
STAGES = CASES / "update/input/UPDP1.STG.6.csv"


def errors(text):
    with pytest.raises(InputError) as raised:
        parse_deck(text)
    return [message for message in raised.value.messages if message.severity == "error" and message.text]


def warned(deck):
    return " ".join(message.text for message in deck.warnings)


def flows(deck, gage="MILP1"):
    return deck.run({f"{gage}.STG.6": STAGES})[f"{gage}.QIN.6"].dropna().tolist()


def changed(text, old, new):
    assert old in text
    return text.replace(old, new, 1)


@pytest.mark.parametrize(
    "text",
    [BLOCK, RATING, f"@{BLOCK}PRINTRC\nMILP1\nEND\nSTOP\n", f"$ note\n{BLOCK}\n{STAGE_Q}", BLOCK + SEGMENT],
)
def test_each_kind_of_deck_keeps_its_ratings_in_every_format(text):
    deck = parse_deck(text)
    assert deck.ratings["MILP1"].flood_stage == pytest.approx(3 * FOOT)
    assert deck.to_text() == text and "RATING CURVE FILE CONTENTS" in deck.report()
    for syntax in ("toml", "json"):
        document = parse_deck(deck.to_text(syntax))
        assert document.ratings == parse_deck(document.to_text()).ratings == deck.ratings
        assert document.operations == deck.operations and ("$ note" in document.to_text()) == ("$ note" in text)
    punched = parse_deck(deck.punch())
    assert punched.punch() == deck.punch() and not punched.warnings


def test_spelling_does_not_matter():
    typed = BLOCK.replace("ID MILP1 ADD", "IDENTIFIER,MILP1,add").replace(" E 4 0", "\tengl 4\t0").replace("OFF", "off")
    assert parse_deck(typed + STAGE_Q).ratings == parse_deck(BLOCK).ratings


def test_a_segment_uses_the_last_definition():
    deck = parse_deck(f"{BLOCK}{SEGMENT}DEF-RC\nID MILP1 REPLHQ\n 2 1.0\n 1.2 10 5.0 2000\nEND\n")
    assert flows(deck) == pytest.approx(flows(parse_deck(deck.punch())), rel=1e-5)
    assert flows(deck) != flows(parse_deck(BLOCK + SEGMENT))
    assert "defined below this segment" in warned(parse_deck(SEGMENT + BLOCK))


@pytest.mark.parametrize("text", [STAGE_Q, SEGMENT, BLOCK.replace("MILP1", "OTHER") + SEGMENT])
def test_a_rating_may_be_stored_elsewhere(text):
    deck = parse_deck(text)
    assert (
        "MILP1 is not defined in this deck" in warned(deck) and STAGE_Q[:17] in parse_deck(deck.to_text("toml")).punch()
    )
    with pytest.raises(InputError, match="MILP1 is not defined"):
        flows(deck)


def test_new_points_for_a_rating_that_is_stored_elsewhere():
    update = "DEF-RC\nID OTHER UPDATE\n 2 1.0\n 1.2 10 5.0 2000\nEND\n"
    deck = parse_deck(BLOCK + update + SEGMENT)
    assert "play no part" in warned(deck) and "OTHER UPDATE" in parse_deck(deck.to_text("json")).to_text()
    mcp3 = changed((CASES / "update/deck.txt").read_text(), "DEF-TS", update + "DEF-TS")
    assert [message.text for message in errors(mcp3)] == [
        "The rating OTHER is not defined, so it cannot get new points."
    ]


def test_an_update_that_strands_an_offset_leaves_the_old_rating():
    deck = parse_deck(f"DEF-RC\n{RATING}ID MILP1 REPLHQ\n 2 1.0\n 1.3 10 5.0 2000\nEND\n")
    assert deck.ratings == parse_deck(BLOCK).ratings and "the old rating stays" in warned(deck)


def test_new_points_keep_a_loop_and_its_roughness():
    text = (CASES / "loop-table-to-flow/ratings.txt").read_text()
    old = parse_deck(text).ratings["LOOP3"].curve
    new = parse_deck(changed(text, "END\n", "ID LOOP3 UPDATE\n 1 2.0\n 3.0 1900\nEND\n")).ratings["LOOP3"].curve
    assert (new.loop, new.section, new.flows[1:]) == (old.loop, old.section, old.flows[1:]) and new != old


@pytest.mark.parametrize(
    ("old", "new", "line", "word", "text"),
    [
        ("MILP1 ADD", "MILP1 NEW", 2, "NEW", "Cannot read action"),
        ("MILP1 ADD", "MIL-1 ADD", 2, "MIL-1", "cannot be a rating's identifier"),
        ("41.27", "141.27", 3, "141.27", "latitude of 141.27"),
        ("'MILL FORD'", "1234", 3, "1234", "is a number"),
        ("E 4 0", "E 4. 0", 4, "4.", "not a whole number"),
        ("E 4 0", "E 40000 0", 4, "40000", "from 0 to 10,000"),
        ("OFF=1", "OFF=1 XX=DAMA", 4, "XX=DAMA", "not an option"),
        ("612.45", "61245", 5, "61245", "gage zero of 61245"),
        (" 1.0 SS=2.5", "", 5, None, "minimum stage is missing"),
        ("SS=2.5", "SS=2,5", 5, "5", "does not start with WS="),
        ("2.5\n", "2.5\n RF 9 0 1972\n", 6, "0", "flow of record"),
        ("2.5\n", "2.5\n RF 9 M 72\n", 6, "72", "not a date"),
        (" 3.0P", "$ stages\n 3.0P", 5, None, "comment or a blank card"),
        ("NWS-ID MILP1", "NWS-ID MILP12", 8, "MILP12", "more than 5 characters"),
        ("NWS-ID MILP1", "COMMENT 'ICE' &", 9, "END", "the rest of its comment"),
        ("DEF-RC\n", "DEF-RC\n$ ratings\n", 2, "$", "does not start a rating"),
        ("END\n", "", 8, None, "END of DEF-RC is missing"),
    ],
)
def test_a_fault_on_a_card_is_located(old, new, line, word, text):
    first = errors(changed(BLOCK, old, new))[0]
    place = first.location
    assert text in first.text and first.hint and place.line == line
    assert word == (place.columns and place.card[place.columns[0] - 1 : place.columns[1]])


@pytest.mark.parametrize(
    ("old", "new", "text"),
    [
        ("9. 40000.", ".5 40000.", "less than a day"),
        ("330000.", "3300.", "peak flow is not above"),
        ("15. 44.", "55. 64.", "outside the cross section"),
        ("50.00        0", "50.00       -1", "first width is negative"),
        ("0.00004 0.06", "0.00004 2.", "Cannot read roughness"),
    ],
)
def test_faults_of_a_loop(old, new, text):
    assert text in errors(changed((CASES / "loop-storage-to-stage/ratings.txt").read_text(), old, new))[0].text


def test_faults_of_the_original_get_warnings():
    low = parse_deck(changed(BLOCK, "3.0P", "0.5P"))
    assert low.ratings["MILP1"].flood_stage == pytest.approx(FOOT) and "is raised to it" in warned(low)
    loop = (CASES / "loop-storage-to-stage/ratings.txt").read_text()
    assert "mixed units" in warned(parse_deck(changed(loop, "12000. 8.", "12000. 1.")))


def test_a_rating_may_be_larger_than_the_originals_record():
    pairs = "".join(f" {n} {n * n}\n" for n in range(1, 301))
    deck = parse_deck(f"ID BIG ADD\n A B 41 76\n M 300 0 9 9\n M M 1\n{pairs}" + " COMMENT 'SOME TEXT'\n" * 50)
    big = deck.ratings["BIG"]
    assert (big.curve.flows[-1], len(big.items)) == (90000, 50) and parse_deck(deck.punch()).ratings["BIG"] == big


def test_the_punch_and_card_8a():
    path = CASES / "loop-table-to-flow/ratings.txt"
    assert "lack card 8a" in succeeds("punch", path, "--compat", "program").err
    again, rating = parse_deck(succeeds("punch", path).out).ratings["LOOP3"], read_deck(path).ratings["LOOP3"]
    assert (again.curve.section.roughness, again.curve.loop) == (rating.curve.section.roughness, rating.curve.loop)


def test_a_rating_written_by_hand_has_the_bits_of_its_cards():
    rating, cards = parse_deck(TOML).ratings["MILP1"], parse_deck(changed(BLOCK, " 1.0 ", " 1.2 ")).ratings["MILP1"]
    assert (rating.curve.flows, rating.curve.offsets) == (cards.curve.flows, cards.curve.offsets)
    assert (rating.curve.minimum_stage, rating.flood_flow) == (cards.curve.minimum_stage, cards.flood_flow)


@pytest.mark.parametrize(
    ("old", "new", "line", "text"),
    [
        ('units = "engl"\n', "", 4, "key units is missing"),
        ('"engl"', '"feet"', 6, "Cannot read units"),
        ("flood_stage", "flood_stag", 7, "flood_stag has no meaning"),
        ("3.0", '"high"', 7, "must be a number"),
        ("[2.0, 88]", "[2.0]", 8, "needs 2 values"),
        ("[2.0, 88]", "[2.0, 8]", 8, "flow 8 is not above"),
        ("[[1.2, 0.8]]", "[[1.3, 0.8]]", 9, "cannot start at 1.3"),
        ("offsets = [[1.2, 0.8]]", "slope = 0.001", 4, "key section is missing"),
        ("offsets = [[1.2, 0.8]]", 'nws_id = "TOO LONG"', 9, "at most 5 characters"),
    ],
)
def test_a_fault_in_a_table_is_located(old, new, line, text):
    (error,) = errors(changed(TOML, old, new))
    assert text in error.text and error.location.line == line


def test_long_comments_survive_cards():
    deck = parse_deck(TOML + f'comment = "{"A LONG REMARK, " * 12}END"\ncomment-2 = "ANOTHER"\n')
    assert parse_deck(deck.to_text()).ratings == deck.ratings
    with pytest.raises(InputError, match="station has a quote"):
        parse_deck(TOML + 'station = "O\'NEIL FORD"\n').to_text()


def test_a_parameter_reaches_the_operations_and_only_its_word_is_saved():
    deck = parse_deck(BLOCK + STAGE_Q)
    values = {"DEF-RC.MILP1.points[6]": 350.25, "def-rc.milp1.flood_stage": 3.35, "DEF-RC.MILP1.secondary_stage": 2}
    typed = (BLOCK + STAGE_Q).replace("    333", " 350.25").replace("3.0P", "3.35P").replace("SS=2.5", "SS=2")
    new = deck.with_parameters(values)
    assert new.to_text() == typed and new.ratings == parse_deck(typed).ratings
    assert flows(new) == flows(parse_deck(typed)) != flows(deck)
    assert pickle.loads(pickle.dumps(deck)).with_parameters(values).ratings == new.ratings
    assert deck.with_parameters(deck.parameters).to_text() == BLOCK + STAGE_Q
    assert [deck.parameter(f"DEF-RC.MILP1.points[{n}]")[1:4:2] for n in (1, 2)] == [(1.2, "FT"), (10.7, "CFS")]


def test_a_changed_rating_is_checked():
    deck = parse_deck(BLOCK)
    with pytest.raises(InputError, match=re.escape("With DEF-RC.MILP1.points[4] = 5: The flow 5 is not above")):
        deck.with_parameters({"DEF-RC.MILP1.points[4]": 5})
    with pytest.raises(InputError, match="no parameter 'warning_stage'"):
        deck.with_parameters({"DEF-RC.MILP1.warning_stage": 5})
    assert "minimum_stage = 2: The minimum stage" in warned(deck.with_parameters({"DEF-RC.MILP1.minimum_stage": 2}))


def test_parameters_of_an_updated_rating(tmp_path):
    path, values = CASES / "update/deck.txt", ("DEF-RC.UPDP1.points[2]=12", "DEF-RC.UPDP1.flood_stage=4")
    succeeds("convert", path, "--to", "deck", "-o", tmp_path / "new", *(f"--set={value}" for value in values))
    expected = path.read_text().replace("1.10       10", "1.10       12").replace(" 12.0 612", " 4 612")
    assert (tmp_path / "new").read_text() == expected


def test_a_card_that_outgrows_its_columns_is_written_anew():
    deck = parse_deck(changed(BLOCK, "   5.0    975", " " * 26 + "5.0 975"))
    new = deck.with_parameters({"DEF-RC.MILP1.points[8]": 975.125})
    assert parse_deck(new.to_text()).ratings == new.ratings != deck.ratings


def test_a_word_that_is_cut_at_column_72_gets_a_warning():
    deck = parse_deck(changed(BLOCK, "   5.0    975", " " * 26 + "5.0 9750"))
    assert warned(deck) == "Nothing is read beyond column 72."


def test_a_document_keeps_its_text_when_a_rating_changes():
    new = parse_deck(TOML).with_parameters({"DEF-RC.MILP1.points[4]": 90, "DEF-RC.MILP1.total_area": 412})
    assert new.to_text("toml") == TOML.replace("88]", "90.0]") + "total_area = 412.0\n"
    lower = parse_deck(TOML.replace("offsets", "# ")).with_parameters({"DEF-RC.MILP1.points[1]": 1.3})
    assert parse_deck(lower.to_text("toml")).ratings == lower.ratings  # the minimum stage was left to the first point


@pytest.mark.parametrize("name", ["mcp3.toml", "segments.toml", "segments.json"])
def test_released_documents_with_raw_cards_run(name):
    deck, cards = read_deck(STORED / name), read_deck(CASES / "update/deck.txt")
    assert deck.ratings == cards.ratings == parse_deck(deck.to_text()).ratings
    assert flows(deck, "UPDP1") == flows(cards, "UPDP1")
    syntax, text = name.partition(".")[2], (STORED / name).read_text()
    assert deck.to_text(syntax) == text
    new = deck.with_parameters({"DEF-RC.UPDP1.flood_stage": 13.5, "DEF-RC.UPDP1.points[2]": 11})
    assert " 13.5 612.45" in new.to_text(syntax) and parse_deck(new.to_text(syntax)).ratings == new.ratings


def test_a_released_document_opens_even_if_its_raw_rating_is_faulty():
    text = changed((STORED / "segments.toml").read_text(), "E 14 0", "FEET 14 0")
    deck = parse_deck(text)
    assert "So this DEF-RC is passed over" in warned(deck) and not deck.ratings
    assert " FEET 14 0 412. 96.5 RR=DAMA" in json.loads(deck.to_text("json"))["segments"][0]["passed_over"]


def test_redefine_keeps_the_new_decks_ratings(tmp_path):
    (tmp_path / "old").write_text(changed(BLOCK, "333", "300") + SEGMENT)
    (tmp_path / "new").write_text(BLOCK + SEGMENT)
    assert (
        parse_deck(succeeds("redefine", tmp_path / "old", tmp_path / "new").out).punch()
        == parse_deck(BLOCK + SEGMENT).punch()
    )


@pytest.mark.parametrize("case", ["update", "loop-table-to-flow"])
def test_lost_spacing_is_repaired_around_ratings_and_on_card_8a(case, tmp_path):
    deck = (CASES / case / "deck.txt").read_text()
    (tmp_path / "deck").write_text("".join(re.sub(" +", " ", line).lstrip(" ") for line in deck.splitlines(True)))
    command("check", tmp_path / "deck", "--cards-only", "--fix", "-o", tmp_path / "fixed")
    assert read_deck(tmp_path / "fixed").punch() == parse_deck(deck).punch()


def test_an_export_says_that_it_leaves_ratings_out(tmp_path):
    deck = parse_deck(changed((DECKS / "cedar/deck.txt").read_text(), "DEF-TS", BLOCK + "DEF-TS"))
    assert any("no place for ratings" in message.text for message in deck.export("nwrfc", tmp_path / "out.csv"))


def test_a_file_of_ratings_is_checked_but_is_not_among_the_decks_to_run(tmp_path):
    (tmp_path / "ratings").write_text(BLOCK)
    (tmp_path / "ratings.toml").write_text(TOML)
    (tmp_path / "bare").write_text(BLOCK + STAGE_Q)
    assert runnable_decks_among([tmp_path]).paths == [tmp_path / "bare"]
    assert succeeds("check", tmp_path, "--cards-only").err.count("0 errors") == 3


FAULTY = {
    "falling-flow": BLOCK.replace("333", " 33"),
    "no-end": BLOCK.removesuffix("END\n"),
    "added-twice": BLOCK + BLOCK,
}


@pytest.mark.parametrize("block", FAULTY.values(), ids=FAULTY)
def test_segments_that_need_no_rating_run_past_a_faulty_one(block):
    """As in release 0.1.0, which passed over every DEF-RC."""
    cards = (DECKS / "segments/old.txt").read_text()
    plain, deck = (parse_deck(text, data_dir=DECKS / "cedar/input") for text in (cards, block + cards))
    assert "So this DEF-RC is passed over." in deck.warnings[0].text
    assert deck.run(end="1994-10-05").to_frame().equals(plain.run(end="1994-10-05").to_frame())
    assert deck.to_text() == block + cards
    assert parse_deck(deck.to_text("toml")).to_text().count("ID MILP1 ADD") == block.count("ID MILP1 ADD")


@pytest.mark.parametrize("block", FAULTY.values(), ids=FAULTY)
def test_a_faulty_rating_stops_segments_that_convert_stages(block):
    with pytest.raises(InputError):
        parse_deck(block + SEGMENT)
