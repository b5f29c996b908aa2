"""PI-XML series. Expected values are those typed in the files."""

import re
from datetime import datetime
from types import SimpleNamespace

import numpy as np
import pytest
from support import PUBLIC, needs_public

from nwsrfs_ops.convert.series import SeriesOptions, convert_series
from nwsrfs_ops.core.clock import Clock
from nwsrfs_ops.core.keys import SeriesKey
from nwsrfs_ops.core.messages import InputError
from nwsrfs_ops.core.missing import to_codes
from nwsrfs_ops.engine.inputs import open_input
from nwsrfs_ops.series.data_types import builtin_data_types
from nwsrfs_ops.series.formats import looks_like_series, read_series_file

REAL = ["fews/BLKO2QME.xml", "fews/DIRC2L_F.SIM24.SQME.24.CS.xml", "fews/DKKC2.QINE.traces.WY.xml"]
TRACES = ["datacard/ABOM8N_start0331.QA.ESP", "datacard/WCkTotTraces_FromESPADP.txt"]


def series(id="A", type="MAP", units="mm", hour=0, values=(1.5, -998, -99)):
    events = (f'<event date="1990-1-{2 + n}" time="{hour:02}:00:00" value="{v}"/>\n' for n, v in enumerate(values))
    return (
        f"<series><header><locationId>{id}</locationId><parameterId>{type}</parameterId><missVal>-99</missVal>"
        f'<timeStep unit="day"/><units>{units}</units></header>\n{"".join(events)}</series>'
    )


def document(folder, *parts, prolog=""):
    path = folder / "in.xml"
    path.write_text(f"{prolog}<TimeSeries><timeZone>-6</timeZone>{''.join(parts)}</TimeSeries>", "utf-8")
    return path


def converted(path, target, folder, **options):
    content, messages = convert_series(path, target, SeriesOptions(**options), builtin_data_types())
    (folder / target).write_bytes(content.encode() if isinstance(content, str) else content)
    assert looks_like_series(folder / target)
    return folder / target, " ".join(message.text for message in messages)


def as_input(path, id, type):
    definition = SimpleNamespace(key=SeriesKey(id, type, 24), stored_as=None, file_place=None)
    opened = open_input(definition, builtin_data_types()[type], path, Clock())
    return opened.series, " ".join(message.text for message in opened.opening_messages)


@pytest.mark.parametrize("target", ["pi-xml", "netcdf", "csv", "datacard"])
def test_both_missing_codes_stay_apart_and_the_zone_is_kept_or_reported(target, tmp_path):
    path, said = converted(document(tmp_path, series()), target, tmp_path)
    (back,) = read_series_file(path)
    assert (back.start, back.units, to_codes(back.values)[:3].tolist()) == (
        datetime(1990, 1, 1),
        "MM",
        [1.5, -998, -999],
    )
    assert "UTC-06:00" in said
    assert (back.time_zone == -6) == ("not written" not in said) == (target in ("pi-xml", "netcdf"))


def test_days_that_end_at_noon_are_kept_or_refused(tmp_path):
    path = document(tmp_path, series(hour=12))
    for target in ("pi-xml", "netcdf", "csv"):
        assert read_series_file(converted(path, target, tmp_path)[0])[0].start == datetime(1990, 1, 1, 12)
    with pytest.raises(InputError, match="ends at 12:00"):
        converted(path, "datacard", tmp_path)
    found, said = as_input(path, "A", "MAP")
    assert found is None
    assert "ends at 12:00" in said


@pytest.mark.parametrize("target", ["pi-xml", "netcdf", "datacard"])
def test_a_deck_takes_the_series_with_its_identifier_and_type(target, tmp_path):
    parts = series(), series("B", values=[2], units="in"), series("B", "MAT", "oC"), series("C"), series("C")
    path, _ = converted(document(tmp_path, *parts), target, tmp_path)
    assert as_input(path, "B", "MAP")[0].values[0] == pytest.approx(50.8)
    assert "None of them" in as_input(path, "D", "MAP")[1]
    assert "2 of them" in as_input(path, "C", "MAP")[1]


@pytest.mark.parametrize(
    ("type", "units", "value", "standard"),
    [("MAT", "K", 273.15, 0), ("MAT", "°F", 212, 100), ("QIN", "m³/s", 2, 2), ("QME", "CFS", 1000, 28.317)],
)
def test_unit_spellings(type, units, value, standard, tmp_path):
    found, _ = as_input(document(tmp_path, series("A", type, units, values=[value])), "A", type)
    assert found.values[0] == pytest.approx(standard, abs=1e-3)


def test_text_stays_text(tmp_path):
    path, _ = converted(document(tmp_path, series()), "pi-xml", tmp_path, id="<b>&\x01é")
    assert read_series_file(path)[0].id == "<b>&?é"


@pytest.mark.parametrize(
    ("part", "prolog", "fault"),
    [
        (series("&a;"), '<!DOCTYPE TimeSeries [<!ENTITY a "A">]>', "line 1: error: XML with a DOCTYPE"),
        (series(values=[1, "1,5"]), "", "line 3: error: '1,5'"),
        (series(hour=25), "", "line 2: .* is not a time"),
        (series().replace("day", "week"), "", "time step of 1 week"),
        (series()[:-20], "", "Cannot read the XML"),
        ("", "", "no time series"),
    ],
)
def test_faults_are_located(part, prolog, fault, tmp_path):
    with pytest.raises(InputError, match=fault):
        read_series_file(document(tmp_path, part, prolog=prolog))


@needs_public
@pytest.mark.parametrize(
    ("name", "facts"),
    list(
        zip(
            REAL,
            [[("QME", "", -6)], [("SQME", y, 0) for y in ("1981", "1982")], [("QINE", y, 0) for y in ("1949", "1950")]],
            strict=True,
        )
    ),
)
def test_real_files(name, facts):
    found = read_series_file(PUBLIC / name)
    events = re.findall(r'<event date="(.*?)" time="(.*?)" value="(.*?)"', (PUBLIC / name).read_text())
    assert [(one.type, one.member, one.time_zone) for one in found] == facts
    assert [pair for one in found for pair in zip(one.times().tolist(), to_codes(one.values), strict=True)] == [
        (datetime.strptime(f"{date} {time}", "%Y-%m-%d %H:%M:%S"), float(value)) for date, time, value in events
    ]


@needs_public
@pytest.mark.parametrize("name", REAL + TRACES)
def test_real_files_pass_through_netcdf_into_valid_pi_xml(name, tmp_path):
    etree = pytest.importorskip("lxml.etree")
    path, _ = converted(converted(PUBLIC / name, "netcdf", tmp_path)[0], "pi-xml", tmp_path)
    etree.XMLSchema(file=str(PUBLIC / "fews/xsd/pi_timeseries.xsd")).assertValid(etree.parse(path))
    for old, new in zip(read_series_file(PUBLIC / name), read_series_file(path), strict=True):
        for field in ("start", "id", "type", "units", "description", "time_zone", "qualifiers"):
            assert getattr(new, field) == getattr(old, field)
        assert new.member == old.member if name in REAL else new.member.startswith(old.description[-4:])
        np.testing.assert_array_equal(new.values.astype(old.values.dtype), old.values)
