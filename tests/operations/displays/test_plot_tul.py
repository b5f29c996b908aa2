"""PLOT-TUL beyond the golden test. Where no case shows a line, it is worked out from the original's formats."""

import re

import numpy as np
import pytest
from operations.displays.plot_cases import (
    assert_same_with_empty_lines,
    cases_that_run,
    changed,
    run_case,
    stored,
    without_ratings,
)
from support import GOLDEN, command, succeeds

from nwsrfs_ops import InputError, read_deck
from nwsrfs_ops.operations.displays.plot_tul.heading import first_label
from nwsrfs_ops.operations.displays.plot_tul.list_formats import appended, width_and_decimals, writer

OFFICE, STREAM, COARSE = "plot-tul/office-forecast", "plot-tul/punch-stream", "plot-tul/coarser-rows"
STORAGE, MIXED = "plot-tul/storage-metric", "plot-tul/listed-other-interval"
STORAGE_CARD_1 = "    9    1   51    0    1   24   24    2    2    I    -    0    0"
UNFILLED = ("DEF-TS\n", "DEF-TS\nOTHER      SPEL   24\n"), ("ALDR1     SPEL L", "OTHER     SPEL L")


def rows(lines):
    return [line for line in lines if re.match(r" ?[ \d]\d [ \d]\d.* [^ ].{9}[^ ].{9}.*I", line)]


@pytest.mark.parametrize("name", cases_that_run("plot-tul"))
def test_no_line_is_added_or_lost(tmp_path, name):
    assert_same_with_empty_lines(tmp_path, name)


def test_punched_plots_get_a_file_only_while_a_deck_asks_for_them(tmp_path):
    run_case(tmp_path, STREAM)
    path = tmp_path / "out" / "punched-plots.txt"
    assert path.read_text().splitlines() == stored(STREAM, "stream.txt")
    assert run_case(tmp_path, STREAM, ("51    1", "51    0"), ("51    2", "51    0")).status == 0
    assert not path.exists()


def test_an_output_series_cannot_take_the_punched_plots_name(tmp_path):
    series = "MILP1      QINE   24            OUTPUT        CARD\npunched-plots.txt\n".replace("MILP1 ", "OTHER ")
    cleared = "END\nCLEAR-TS\n  OTHER    QINE   24\nPLOT-TUL    MILP1\n"
    done = run_case(tmp_path, STREAM, ("DEF-TS\n", "DEF-TS\n" + series), ("END\nPLOT-TUL    MILP1\n", cleared))
    assert done.status == 1 and "is also the file of the punched plots" in done.said


def test_a_forecast_within_days_has_the_zone_and_its_own_rows(tmp_path):
    times = ["--start", "1996-01-30T06:00", "--end", "1996-02-01T18:00", "--last-observed", "1996-01-30T12:00"]
    lines = run_case(tmp_path, OFFICE, options=[*times, "--utc-offset", "-5"]).lines
    assert any("ALDER RIVER              JAN 1996  EST " in line for line in lines)
    found, whole = rows(lines), rows(stored(OFFICE, "run.txt"))
    assert [row[:26] for row in found] == [row[:26] for row in whole[17:27]]
    assert ["--" in row for row in found] == [True] + [False] * 9


def test_rows_are_in_local_time_when_the_day_ends_at_another_hour(tmp_path):
    times = ["--start", "1996-01-30", "--end", "1996-01-31", "--last-observed", "1996-01-30T12:00", "--day-ends", "6"]
    found, whole = rows(run_case(tmp_path, OFFICE, options=times).lines), rows(stored(OFFICE, "run.txt"))
    assert [row[:26] for row in found] == [row[:26] for row in whole[17:25]]


def test_a_rating_that_the_deck_does_not_hold_is_left_out(tmp_path):
    done = run_case(tmp_path, OFFICE, without_ratings(OFFICE), compat="manual")
    assert done.status == 0 and "so the display is made without it" in done.said
    with_rating = run_case(tmp_path, OFFICE, compat="manual")
    assert [row.replace("F", " ") for row in rows(with_rating.lines)] == rows(done.lines) != []
    assert not any("FLOOD FLOW" in line for line in done.lines)


def test_manual_keeps_the_rows_that_the_program_leaves_out(tmp_path):
    program, manual = (run_case(tmp_path, COARSE, compat=compat) for compat in ("program", "manual"))
    first, last = read_deck(GOLDEN / COARSE / "deck.txt").period
    assert len(rows(manual.lines)) == 2 * ((last - first).days + 1) == len(rows(program.lines)) + 2 * (first.day - 1)
    assert "leaves out up to" in program.said and "leaves out" not in manual.said
    assert "values of 6 hours after its time" in manual.said


@pytest.mark.parametrize(("name", "symbol", "loss"), [(STORAGE, "V", "the storage"), (MIXED, "L", "MILP1L.SQIN.6")])
def test_manual_shows_the_series_that_the_program_loses(tmp_path, name, symbol, loss):
    program, manual = (run_case(tmp_path, name, compat=compat) for compat in ("program", "manual"))
    assert f"leaves out {loss}" in program.said and "leaves out" not in manual.said
    assert symbol in "".join(rows(manual.lines)) and symbol not in "".join(rows(program.lines))


@pytest.mark.parametrize(
    ("change", "warning"),
    [
        ((STORAGE_CARD_1, STORAGE_CARD_1.replace("   51", "   5l")), "width is taken as 0"),
        ((STORAGE_CARD_1, STORAGE_CARD_1.replace("2    2", "2    5")), "listed_count is 5, but 2 series are listed"),
        (("F8.2,", "F8.2,      POOL LEVEL"), "'POOL' is no interval"),
        (("F8.2,", "F8.2,       5"), "No interval is 5 hours"),
    ],
)
def test_a_slip_that_leaves_the_plot_clear_is_a_warning(tmp_path, change, warning):
    done = run_case(tmp_path, STORAGE, change, compat="manual")
    assert done.status == 0 and warning in done.said
    assert rows(done.lines) == rows(run_case(tmp_path, STORAGE, compat="manual").lines) != []


def test_a_series_without_values_is_shown_as_zeros(tmp_path):
    done = run_case(tmp_path, STORAGE, *UNFILLED, compat="manual")
    assert done.status == 0 and "OTHER.SPEL.24 has no values at this point" in done.said
    assert {row[14:22] for row in rows(done.lines)} == {"     .00"}


@pytest.mark.parametrize(
    ("name", "changes", "lines"),
    [
        (STORAGE, [(STORAGE_CARD_1, STORAGE_CARD_1.replace("   51", "   5l"))], []),
        (
            STORAGE,
            [("F8.2,", "F8.2,      POOL LEVEL")],
            [
                "0          **ERROR** INPUT LISTING FORMAT FOR THE TIMESERIES TIME INTERVAL = PO IS NOT VALID.",
                "          **WARNING** THE NUMBER OF TIME SERIES ACTUALLY READ IN    1",
                "          THERE ARE     1   ERRORS INDICATED",
            ],
        ),
        (
            STORAGE,
            [("F8.2,", "F8.2,      6H POOL")],
            ["+*** ERROR - IN UFA2I - CHARACTER STRING CONTAINS NON-NUMERIC CHARACTERS : 6H"],
        ),
        (
            STORAGE,
            UNFILLED,
            ["0**ERROR** NO VALUES HAVE BEEN ASSIGNED TO THE INPUT TIME SERIES: TSID=OTHER    DTYPE=SPEL ITIME=24"],
        ),
        (
            OFFICE,
            [without_ratings(OFFICE)],
            ["0**ERROR** RATING CURVE MILP1    NOT DEFINED.", "          THERE ARE     1   ERRORS INDICATED"],
        ),
    ],
)
def test_a_run_as_the_program_refuses_what_the_original_refuses(tmp_path, name, changes, lines):
    done = run_case(tmp_path, name, *changes)
    assert done.status == 1 and done.said.count("error:") == 1 and not rows(done.lines)
    assert [line for line in done.lines if line in lines] == lines
    deck = read_deck(tmp_path / "deck.txt")
    with pytest.raises(InputError):
        deck.run(data_dir=GOLDEN / name, compat="program")
    assert deck.run(data_dir=GOLDEN / name).warnings


def test_a_format_for_whole_numbers_ends_the_plot_with_a_warning(tmp_path):
    done = run_case(tmp_path, STORAGE, ("F8.2,", "I8.2,"))
    assert done.status == 0 and "cannot write a real number" in done.said
    assert "0**WARNING** IN EX25 - THE FOLLOWING IS AN INVALID FORMAT:" in done.lines and not rows(done.lines)


@pytest.mark.parametrize(
    ("change", "sentence"),
    [
        (("24    2    2", "24    0    2"), "The number of series is 0"),
        (("24    2    2", "24    2    9"), "The number of listed series is 9"),
        (("   51    0    1   24   24    2    2", "  101    0    1   24   24    2    4"), "room for three"),
        (("ALDR1     SPEL LIST      F8.2,\n", "ALDR1     SPEL LIST      F8.2,\n" * 8), "9 series are listed"),
        (("ALDR1     RSTE BOTH V    F9.0,    S\nALDR1     SPEL LIST      F8.2,\n", ""), "The number of series is 0"),
        (("ALDR1     SPEL L", "ENDICOTT  SPEL L"), "ENDICOTT.SPEL.24 is not defined"),
        (("F8.2,\nEND\n", "F8.2,\n"), "Card 4 is missing"),
    ],
)
def test_a_fault_gives_one_error(tmp_path, change, sentence):
    done = command("check", changed(tmp_path, STORAGE, change), "--data-dir", GOLDEN / STORAGE)
    assert done.status == 1 and sentence in done.err and done.err.count("error:") == 1


@pytest.mark.parametrize("end", [" END", "9999"])
def test_other_end_cards(tmp_path, end):
    punched = succeeds("punch", changed(tmp_path, STORAGE, ("F8.2,\nEND\n", f"F8.2,\n{end}\n"))).out
    assert "\n".join(stored(STORAGE, "punch.txt")) in punched


def test_corrected_numbers_are_punched(tmp_path):
    card = "    4    3  120    5   -2   24    7    4    1    I    -   -599999"
    done = succeeds("punch", changed(tmp_path, STORAGE, (STORAGE_CARD_1, card)))
    assert "    9    1  101    0    0   24   24    2    2    I    -    099999    0\n" in done.out
    assert done.err.count("warning:") == 9


@pytest.mark.parametrize(
    ("list_format", "value", "text"),
    [
        ("F6.1,", 0.25, "   0.2"),
        ("2X,F4.0,", -999, "  ****"),
        ("F4.0,2X,", 7, "  7.  "),
        ("E10.3,", 1234.5, " 0.123E+04"),
        ("1PE9.2,", 1234.5, " 1.23E+03"),
    ],
)
def test_a_cards_format_writes_as_fortran_does(list_format, value, text):
    assert writer(list_format, "program")(value) == text


@pytest.mark.parametrize(
    ("list_format", "value", "row"),
    [
        ("F5.0,", 0.9, "12   0."),
        ("F5.0,", -0.4, "12   0."),
        ("F5.0,", -2.5, "12  -3."),
        ("F5.0,", 123456, "12****."),
        ("F10.2,", 1.5, "12      1.50"),
        (" F5.1,", 3, "12"),
        (" F5.0,", 3, "1."),
    ],
)
def test_values_written_one_by_one(list_format, value, row):
    assert appended("12", value, *width_and_decimals(list_format), "program") == row


@pytest.mark.parametrize(
    ("value", "text"), [(0, " 0.0"), (0.5, ".500"), (-0.5, "-.50"), (200.7, "200."), (-150.2, "-150"), (1e4, "    ")]
)
def test_the_first_label(value, text):
    assert first_label(np.float32(value)) == text


def storage_document(folder, parameters):
    """The storage case as a document, with these parameters for its PLOT-TUL."""
    succeeds("convert", GOLDEN / STORAGE / "deck.txt", "--to", "toml", "-o", folder / "deck.toml")
    head, mark, written = (folder / "deck.toml").read_text().partition("[operations.parameters]\n")
    assert "\nwidth = 51\n" in written
    (folder / "deck.toml").write_text(head + mark + parameters)
    return folder / "deck.toml"


def test_a_document_has_numbers_and_needs_no_end_card(tmp_path):
    document = storage_document(
        tmp_path,
        """kind = 9
new_page = 1
label = "ALDER DAM STORAGE"
left_heading = "  STORAGE    POOL"
series_cards = [
    { series = "ALDR1.RSTE.24", symbol = "V", list_format = "F9.0,", storage = "S" },
    { series = "ALDR1.SPEL.24", use = "LIST", list_format = "F8.2," },
]
""",
    )
    succeeds("convert", document, "--to", "deck", "-o", tmp_path / "cards.txt")
    assert STORAGE_CARD_1 + "\n" in (tmp_path / "cards.txt").read_text()
    read_deck(document).with_parameters({"PLOT-TUL.MILP1.kind": 9}).save(tmp_path / "again.toml")
    for deck in (document, tmp_path / "cards.txt", tmp_path / "again.toml"):
        assert "\n".join(stored(STORAGE, "punch.txt")) in succeeds("punch", deck).out


def test_the_heading_names_the_segment(tmp_path):
    cards = ["DEF-TS", "ALDR1      SPEL   24", "END", "CLEAR-TS", "  ALDR1    SPEL   24"]
    plot = [STORAGE_CARD_1.replace("2    2", "1    1"), "POOL", "", "ALDR1     SPEL BOTH *    F8.2,", "END"]
    (tmp_path / "deck.txt").write_text(
        "\n".join(
            [
                "SEGDEF",
                "IDENTIFIER  ALDRDAM",
                "TITLE",
                "UPSTREAM",
                "DOWNSTREAM",
                *cards,
                "PLOT-TUL    P",
                *plot,
                "STOP",
                "",
            ]
        )
    )
    result = read_deck(tmp_path / "deck.txt").run(start="2003-09-04", end="2003-09-05", last_observed="2003-09-04")
    assert "SEP 2003  INTL     ALDRDAM " in result.listing
