"""PLOT-TS beyond its goldens: the expected lines are worked out from the FORMAT statements of the original routines."""

import re
from datetime import datetime, timedelta

import pytest
from operations.displays.plot_cases import run_case
from support import GOLDEN, PUBLIC, command, needs_public, succeeds


def heading(option=3, plots=1, total=1, periods=0):
    return f"     {'TRIAL':20}{option:5}{plots:5}{total:5}{periods:5}"


def frame(scale="ARIT", width=20, bottom=0.0, top=20.0, count=1):
    return f" {scale:4}{width:5}{bottom:10}{top:10}{count:5}"


def curve(kind="QIN", hours=24, symbol="*", value=""):
    return f"  Z        {kind:4}   {hours:2}        {'FLOW':12}    {symbol}  {value}"


def period(*numbers):
    return "".join(f"{number:5}" for number in numbers)


def criterion(threshold, code, kind="QIN"):
    return f"  Z        {kind:4}   24{threshold:10}{code:5}"


def steps(hours):
    start = datetime(1995, 9, 1)
    return [start + timedelta(hours=hours * (step + 1)) for step in range(61 * 24 // hours)]


@pytest.fixture
def deck(tmp_path):
    """September and October 1995. The daily flow is the day of the run, missing on day 3; the other is 10.5."""
    daily = [f"{time.isoformat()},{'' if day == 3 else day}" for day, time in enumerate(steps(24), 1)]
    (tmp_path / "24.csv").write_text("\n".join(["time,value", *daily, ""]))
    (tmp_path / "12.csv").write_text("\n".join(["time,value", *(f"{t.isoformat()},10.5" for t in steps(12)), ""]))

    def write(*cards):
        series = [
            "Z          QIN    24            INPUT         CARD",
            "24.csv",
            "Z          QIN    12            INPUT         CARD",
            "12.csv",
        ]
        series += ["Z          SMZC   24", "Z          MAP    24", "Z          RSEL   24"]
        path = tmp_path / "deck.txt"
        lines = ["TRIAL", "    9 1995   10 1995", "DEF-TS", *series, "END", "CLEAR-TS", "  Z        SMZC   24"]
        path.write_text("\n".join([*lines, "PLOT-TS     P", *cards, "STOP", ""]))
        return path

    return write


def listing(path, *options):
    succeeds("run", path, "--out", path.parent / "out", "--compat", "program", *options)
    return (path.parent / "out" / "listing.txt").read_text().splitlines()


def months_plotted(lines):
    return [line.split("***")[1].strip() for line in lines if line[1:].startswith(" PLOT TIME SERIES")]


def test_a_month_has_heading_axis_and_rows(deck):
    lines = listing(deck(heading(), frame(), curve()))
    start = next(number for number, line in enumerate(lines) if "*** SEP / 1995 ***" in line)
    assert lines[start - 1 : start + 9] == [
        "1",
        "  PLOT TIME SERIES        TRIAL                         *** SEP / 1995 ***          TIME ZONE = INTL",
        "0                              PLOT   1     UNITS=  CMS",
        "0     TIME SERIES      I.D.    TYPE  TIME INTERVAL      TITLE     PLOT SYMBOL",
        "           1         Z         QIN        24        FLOW              *",
        "0   DAY            PLOT   1",
        "0         0.000    10.000",
        "      1    I*        .         .",
        "      2    I *       .         .",
        "      3    *         .         .",
    ]
    assert "     30    I         .        *." in lines


def test_plots_stand_side_by_side_at_the_shorter_interval(deck):
    lines = listing(deck(heading(plots=2, total=2), frame(), curve(), frame("LOG", 20, 1.0, 100.0), curve(hours=12)))
    assert "0         0.000    10.000      1.00     10.00" in lines
    assert "   1  12   I         .         I         *         ." in lines
    assert "   1  24   I*        .         I         *         ." in lines


def test_water_years_end_in_september_and_with_the_run(deck):
    lines = listing(deck(heading(option=1), frame(), curve()))
    assert months_plotted(lines) == ["WATER YEAR - 1995", "WATER YEAR - 1996"]
    assert lines[lines.index("0OCT") + 1].startswith("0   DAY")


def test_a_period_is_cut_at_the_end_of_a_month(deck):
    lines = listing(deck(heading(2, periods=1), frame(top=40.0), curve(), period(9, 30, 1995, 10, 2, 1995)))
    rows = [(int(line[:7]), line.index("*") - 11) for line in lines if line[7:12] == "    I" and "*" in line]
    assert rows == [(30, 15), (1, 15), (2, 16)]
    assert f"{'':34}  1        9/30/1995     10/ 2/1995" in lines


@pytest.mark.parametrize(
    ("threshold", "code", "months"), [(30.0, 0, ["OCT / 1995"]), (0.0, 1, ["SEP / 1995"]), (61.0, 0, [])]
)
def test_a_criterion_selects_months(deck, threshold, code, months):
    cards = heading(option=4, total=2), frame(), curve(hours=12), criterion(threshold, code)
    assert months_plotted(listing(deck(*cards))) == months


def test_one_value_of_several_is_plotted(deck):
    lines = listing(deck(heading(), frame(bottom=-5.0, top=15.0), curve("SMZC", value="LZFSC")))
    assert "      1    I    *    .         ." in lines


def test_english_units_change_the_labels_but_not_the_places(deck):
    path = deck(heading(), frame(), curve(hours=12))
    path.write_text(path.read_text().replace("   10 1995", "   10 1995  ENG"))
    lines = listing(path)
    assert "0                              PLOT   1     UNITS=  CFS" in lines
    assert "0          0.00    353.15" in lines
    assert "   1  12   I         *         ." in lines


def test_a_forecast_is_one_plot_from_its_first_step(deck):
    path = deck(heading(total=2), frame(top=40.0, count=2), curve(hours=12, symbol="+"), curve())
    times = "--start", "1995-09-30T12:00", "--end", "1995-10-02T12:00", "--last-observed", "1995-10-01T12:00"
    lines = listing(path, *times, "--utc-offset", "-8")
    assert months_plotted(lines) == ["SEP / 1995"]
    start = lines.index("  30  24   I    +    .    *    .")
    assert lines[start - 7].endswith("TIME ZONE = PST")
    assert lines[start + 1 : start + 5] == [
        "0OCT",
        "   1  12   I    +    .         .",
        "   1  24   I    +    .    *    .",
        "   2  12   I    +    .         .",
    ]


def test_rows_are_in_local_time_when_the_day_ends_at_noon(deck):
    path = deck(heading(), frame(), curve(hours=12))
    path.write_text(path.read_text().replace("Z          QIN    24            INPUT         CARD\n24.csv\n", ""))
    lines = listing(path, "--day-ends", "12", "--end", "1995-09-30")
    rows = [line[:8] for line in lines if line[8:12] == "   I" or line == "0OCT"]
    assert rows[:2] + rows[-3:] == ["   1  24", "   2  12", "  30  24", "0OCT", "   1  12"]


@pytest.mark.parametrize(("option", "compat"), [(1, "manual"), (3, "manual"), (3, "program")])
def test_29_february_2000_is_misdated_only_by_the_program(tmp_path, option, compat):
    case, path = GOLDEN / "plot-ts" / "water-year-2000", tmp_path / "deck.txt"
    path.write_text((case / "deck.txt").read_text().replace("1    1    1\n", f"{option}    1    1\n"))
    done = succeeds("run", path, "--data-dir", case, "--out", tmp_path / "out", "--compat", compat)
    lines = (tmp_path / "out" / "listing.txt").read_text().splitlines()
    days = [int(row[1]) for line in lines if (row := re.match(r" {4,6}(\d+) {4}[I*]", line))]
    assert (len(days), days[27:31], days[-1]) == (243, [28, 29 if compat == "manual" else 1, 1, 2], 30)
    assert ("29 February 2000" in done.err) == (compat == "program")


def test_punched_cards_read_back(deck):
    path = deck(heading(option=4), frame("LOG", 0, 1.5, 1300.0), curve(), criterion(-12.5, 1))
    punched = succeeds("punch", path).out
    assert " LOG   120  1.500000  1300.000    1\n" in punched
    assert "  Z        QIN    24  -12.5000    1\n" in punched
    path.write_text(punched)
    assert succeeds("punch", path).out == punched


@pytest.mark.parametrize(
    ("cards", "sentence"),
    [
        ([heading(option=5), frame(), curve()], "5 is not a plot option"),
        ([heading(plots=0)], "at least one plot"),
        ([heading(plots=99999), frame(), curve()], "Card 2 is missing"),
        ([heading(), frame(count=0)], "has no series"),
        ([heading(), frame(width=19), curve()], "only 19 columns"),
        ([heading(), frame(width=121), curve()], "take 121 columns"),
        ([heading(), frame(top=0.0), curve()], "not above its bottom"),
        ([heading(), frame("LOG"), curve()], "cannot start at 0"),
        ([heading(), frame(), curve(symbol="I")], "A plot symbol cannot"),
        ([heading(), frame(), curve(hours=0)], "deck.txt"),
        ([heading(), frame(), curve("SMZC", value="UZTWC")], "names none of them"),
        ([heading(total=2), frame(count=2), curve("MAP"), curve("RSEL")], "is in M, but plot 1 is in MM"),
        ([heading(total=2), frame(), curve()], "given as 2, but the cards name 1"),
        ([heading(option=1), frame(), curve(hours=12)], "is not daily"),
        ([heading(2, periods=1), frame(), curve(), period(9, 31, 1995, 10, 2, 1995)], "is not a date"),
        ([heading(2, periods=1), frame(), curve(), period(9, 3, 1995, 9, 2, 1995)], "before it starts"),
    ],
)
def test_faults_are_explained(deck, cards, sentence):
    done = command("check", deck(*cards))
    assert done.status == 1
    assert sentence in done.out + done.err


@needs_public
def test_a_real_deck_is_read():
    report = succeeds("print", PUBLIC / "decks" / "LagK.mcp3").out
    assert "PLOT SCALE IS ARITHMETIC    USING   20  COLUMNS" in report


def test_the_card_after_an_unknown_option_is_no_identifier(tmp_path):
    done = run_case(tmp_path, "plot-ts/criterion-other", ("4    2    4", "7    2    4"))
    assert done.said.count("error:") == 1
    assert "0**ERROR**  ARIT    FOUND ON THE FOLLOWING CARD IS AN INVALID OPERATION IDENTIFIER:" in done.lines


@pytest.mark.parametrize(
    ("change", "count"), [(("4    2    4", "4    2    3"), 2), (("DEF       U", "DEF       I"), 1)]
)
def test_the_listing_counts_a_criterion_that_is_not_plotted_as_the_original_does(tmp_path, change, count):
    done = run_case(tmp_path, "plot-ts/criterion-other", change)
    assert done.said.count("error:") == 1
    assert done.lines.count("0          **ERROR** THE TOTAL NUMBER OF TIME SERIES IS INCORRECT") == count
