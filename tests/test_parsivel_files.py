"""Reading Parsivel files: synthetic records in every dialect, damage, and other people's real files."""

import csv

import numpy as np
import pytest
from support import PUBLIC, needs_public

from nwsrfs_ops.cards.messages import InputError
from nwsrfs_ops.precip.parsivel.reader import is_parsivel, read_records

HEADER = (
    "Date;Time;Intensity (mm/h);Precipitation since start (mm);Weather code SYNOP WaWa;Radar reflectivity (dBz);"
    "MOR Visibility (m);Number of detected particles;Temperature in sensor (°C);Spectrum\n"
)
EXAMPLE = "12.09.2008; 23:28:00; 0.000; 0.77; 0; -9.999; 5000; 0; 29;\n<SPECTRUM>ZERO</SPECTRUM>\n"
COUNTS = [{0: 1, 20 * 32 + 7: 105, 1023: 20}.get(cell, 0) for cell in range(1024)]
TAGGED = "<SPECTRUM>" + "".join(f"{count or ''};" for count in COUNTS) + "</SPECTRUM>"
TOA5 = '"TOA5","site"\n"TIMESTAMP","RECORD","Intensity","Code4680",{}\n"TS","RN"\n"","","Smp"\n'


def listed(separator):
    return separator.join(f"{count:03}" for count in COUNTS)


def asdo(minute):
    return f"01.02.2024;00:{minute:02}:00;1.250;3.00;62;25.1;9000;126;4;{TAGGED}\n"


def numbered(minute):
    return f"01:0001.250\n03:62\n20:00:{minute:02}:00\n21:01.02.2024\n50:7\n93:{listed(';')};\n"


# Header, the record of minute m, fields.
DIALECTS = {
    "asdo": (HEADER, asdo, None),
    "asdo without header": ("", asdo, None),
    "asdo on two lines": (HEADER, lambda m: asdo(m).replace(";", "; ").replace(" <S", "\n<S"), None),
    "asdo reordered": (
        "Date;Time;Weather code SYNOP WaWa;Intensity of precipitation (mm/h);Spectrum\r\n",
        lambda m: f"2024/02/01;00:0{m}:00;62;1,250;{TAGGED}\r\n\r\n",
        None,
    ),
    "numbered": ("", numbered, None),
    "op4a": ("", lambda m: f"TYP OP4A\n{numbered(m)}\x03\n\0", None),
    "op4a with stamp": ("", lambda m: f"[2024-02-01 00:0{m}:00\nTYP OP4A\n{numbered(30).strip()}]\n", None),
    "toa5 list": (TOA5.format('"RowData"'), lambda m: f'"2024-02-01 00:0{m}:00",1,"1.25",62,"{listed(",")},"\n', None),
    "toa5 columns": (
        TOA5.format(",".join(f'"spectrum({cell})"' for cell in range(1, 1025))),
        lambda m: f'"2024-02-01 00:0{m}:00",1,1.25,62,{listed(",")}\n',
        None,
    ),
    "table list": (
        "time;rainfall_rate_32bit;weather_code_synop_4680;raw_drop_number\n",
        lambda m: f"2024-02-01 00:0{m}:00;1.25;62;{listed(',')}\n",
        None,
    ),
    "table columns": (
        "datetime_utc;rain rate [mm/h];wawa;wawa [ww];" + ";".join(f"M_{k // 32}_{k % 32}" for k in range(1024)) + "\n",
        lambda m: f"2024-02-01 00:0{m}:00;1.25;62;63;{listed(';')}\n",
        None,
    ),
    "telegram": ("", lambda m: f"1.25;62;x;{listed(';')};2024-02-01 00:0{m}:00;\n", "01,03,skip,93,time"),
    "slashes": ("", lambda m: f"20240201000{m}00;1.25;62;{listed('/')}/R\n", ["time", 1, "code_4680", 93]),
    "logger": ("", lambda m: f'7,"01-02-2024 00:0{m}:00","1.25","5","62","{listed(",")},"\n', "skip,time,1-3,93"),
}


@pytest.fixture
def saved(tmp_path):
    def save(text, name="records.txt", encoding="latin-1"):
        (tmp_path / name).write_bytes(text.encode(encoding))
        return tmp_path / name

    return save


@pytest.mark.parametrize("header", ["", HEADER])
@pytest.mark.parametrize("encoding", ["latin-1", "utf-8-sig", "utf-16"])
def test_published_example(saved, header, encoding):
    records = read_records(saved(header + EXAMPLE, encoding=encoding))
    assert records.times.astype(str).tolist() == ["2008-09-12T23:28:00"]
    expected = [0, 0.77, 0, np.nan, 5000, 0, 29]
    np.testing.assert_array_equal([column[0] for column in records.fields.values()], expected)
    assert records.has_spectrum[0] and not records.spectra.any() and not records.skipped
    assert np.isnan(records.interval_s[0])


@pytest.mark.parametrize("dialect", DIALECTS)
def test_dialect(saved, dialect):
    header, record, fields = DIALECTS[dialect]
    path = saved(header + record(1) + record(0) + record(5))
    records = read_records([path], fields)
    assert records.times.astype(str).tolist() == [f"2024-02-01T00:0{minute}:00" for minute in (0, 1, 5)]
    assert records.interval_s.tolist() == [60] * 3
    assert records.fields["intensity_mm_h"].tolist() == [1.25] * 3
    assert records.fields["code_4680"].tolist() == [62] * 3
    assert records.spectra.reshape(3, -1).tolist() == [COUNTS] * 3
    assert records.spectra[0, 20, 7] == 105
    assert not records.warnings
    assert is_parsivel(path) == (fields is None)


@pytest.mark.parametrize("dialect", DIALECTS)
@pytest.mark.parametrize(
    "spoil",
    [
        lambda text: text[: len(text) // 2] + "\n",
        lambda text: text[:25] + "\n",
        lambda text: text.replace("105", "1x5"),
        lambda text: text.replace("105", "1 5"),
        lambda text: text.replace("105", "10500000000000000000000"),
        lambda text: text.replace("105", "1;5"),
        lambda text: text.replace("62", "6.2"),
        lambda text: text.replace("00:01:00", "25:01:00").replace("000100", "250100"),
    ],
)
def test_damaged_record_is_located_skipped_and_counted(saved, dialect, spoil):
    header, record, fields = DIALECTS[dialect]
    before = header + record(0)
    records = read_records(saved(before + spoil(record(1)) + record(2)), fields)
    assert (len(records), records.skipped) == (2, 1)
    assert records.warnings[0].location.line == before.count("\n") + 1
    assert records.spectra.reshape(2, -1).tolist() == [COUNTS] * 2


def test_files_merge_and_a_repeated_time_counts_once(saved):
    codes = saved("time;wawa\n2024-02-01 00:02:00;71\n", "codes.csv")
    records = read_records([codes, saved(HEADER + asdo(0) + HEADER + asdo(1)), saved(asdo(1), "again.txt")])
    assert records.has_spectrum.tolist() == [True, True, False]
    np.testing.assert_array_equal(records.fields["intensity_mm_h"], [1.25, 1.25, np.nan])
    assert records.interval_s.tolist() == [60] * 3
    assert records.skipped == 1 and "repeats the time" in records.warnings[0].text
    assert not is_parsivel(codes)


def test_titles_and_spreadsheet_quoting(saved):
    quoted = "\t".join(f'"{cell}"' for cell in asdo(0).strip().split(";"))
    records = read_records(saved("Roof sensor\n" + HEADER.replace(";", "\t") + quoted))
    assert records.spectra.ravel().tolist() == COUNTS and not records.skipped


def test_stated_interval_and_class_values(saved):
    text = f"2024-02-01 00:00:00;10;{'-9.999;' * 31}02.500;\n"
    records = read_records(saved(text), "time,9,90")
    assert records.interval_s.tolist() == [10]
    np.testing.assert_array_equal(records.fields["log10_concentration"], [[np.nan] * 31 + [2.5]])


@pytest.mark.parametrize(
    ("text", "fields", "words"),
    [
        ("\n", None, "empty"),
        (HEADER, None, "no good"),
        (asdo(0)[:-30], None, "no good"),
        (asdo(0).replace("01.02.", "01/02/"), None, "not a UTC time"),
        (asdo(0).replace(";62;", ";62;RA;"), None, "--fields"),
        (HEADER.replace("mm/h", "in/h") + asdo(0), None, "unit"),
        (asdo(0), "date,time,1,93", "lists every column"),
        (asdo(0), "date,time,rian", "not a Parsivel field"),
        (asdo(0).replace("9000", "9,000"), None, "thousands"),
        (asdo(0), "1,93", "no time"),
        (asdo(0), "time,1,01", "twice"),
    ],
    ids=range(11),
)
def test_refusals(saved, text, fields, words):
    with pytest.raises(InputError, match=words):
        read_records(saved(text), fields)


REAL_ORDERS = {
    "asdo_warsaw": "date,time,1-3,5-8,10-12,16,17,34,18,93",
    "telegram_lindenberg": "time,1-3,7-14,16-18,22,24,25,90,91,93",
    "telegram_disdro": "1-25,30-34,90,91,93,time",
    "logger_locarno": "skip,skip,skip,time,skip,skip,1-4,7,8,10-12,16-18,24,25,90,91,93,skip",
}


def real_facts():
    path = PUBLIC / "parsivel" / "facts.csv"
    return list(csv.DictReader(path.read_text().splitlines())) if path.exists() else []


@needs_public
@pytest.mark.parametrize("fact", real_facts(), ids=lambda fact: fact["file"])
def test_real_file(fact):
    fields = next((order for start, order in REAL_ORDERS.items() if fact["file"].startswith(start)), None)
    records = read_records(PUBLIC / "parsivel" / fact["file"], fields)
    assert (len(records), records.warnings) == (int(fact["records"]), ())
    assert (str(records.times[0]), str(records.times[-1])) == (fact["first_time"], fact["last_time"])
    assert (str(records.spectra.sum()) if records.has_spectrum.any() else "") == fact["total_particles_in_spectra"]
    assert {"intensity_mm_h", "amount_mm", "code_4680", "reflectivity_dbz", "particles"} <= set(records.fields)
    assert set(records.interval_s) <= {5, 10, 30, 60}
