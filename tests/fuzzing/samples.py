"""Sound files of each format, to be damaged. All are synthetic."""

import json
import re
import struct
import tomllib
import zipfile
from datetime import datetime
from functools import cache
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import NamedTuple

from esp_files import esp_file
from support import DECKS, GOLDEN, ROOT, golden_decks, succeeds
from text_forms import zipped


class Sample(NamedTuple):
    """`options` go with it on the command line, and `beside` is the content of its .bin file."""

    data: bytes
    options: tuple = ()
    beside: bytes | None = None

    def save(self, path):
        path.write_bytes(self.data)
        if self.beside is not None:
            path.with_suffix(".bin").write_bytes(self.beside)


@cache
def _converted(path, target):
    with TemporaryDirectory() as folder:
        succeeds("convert", path, "--to", target, "-o", Path(folder, "out"))
        return Path(folder, "out").read_bytes()


def _head(path, lines):
    return b"".join(path.read_bytes().splitlines(keepends=True)[:lines])


@cache
def _deck_paths():
    examples = [DECKS / "rain-snow/deck.txt", DECKS / "soundings/deck.txt", *sorted(DECKS.glob("segments/*.txt"))]
    return [*golden_decks().values(), *examples * 5, *sorted(GOLDEN.glob("*/*/operation.txt"))[::8]]


def deck(rng):
    path = rng.choice(_deck_paths())
    return Sample(path.read_bytes(), ("--data-dir", path.parent))


def document(rng):
    if rng.random() < 0.4:
        text = (ROOT / "tests/deck/formats/document/short.toml").read_text()
        text = rng.choice([text, text, json.dumps(tomllib.loads(text), indent=1)])
        return Sample(text.encode(), ("--data-dir", DECKS / "cedar"))
    path = rng.choice([path for path in _deck_paths() if path.name != "operation.txt"])
    return Sample(_converted(path, rng.choice(["toml", "json"])), ("--data-dir", path.parent))


def ratings(rng):
    """DEF-RC alone: as typed, as punched, or as a document."""
    case = rng.choice([path.parent for name, path in golden_decks().items() if name.startswith("ratings/")])
    if rng.random() < 0.3:
        return Sample(_converted(case / "ratings.txt", rng.choice(["toml", "json"])))
    return Sample((case / rng.choice(["ratings.txt", "ratings.txt", "rating-punch.txt"])).read_bytes())


@cache
def _series_paths():
    return [path for path in sorted(GOLDEN.glob("*/*/input/*.[MQ][AIM][PTNE]*.csv")) if path.stat().st_size < 9000]


_OVERFLOWING = (
    ROOT / "tests/field/datacard-zeros-overhang/flow.txt",
    *sorted(ROOT.glob("tests/field/esp-long-card-count/*.txt")),
)


def datacard(rng):
    if rng.random() < 0.2:
        return Sample(rng.choice(_OVERFLOWING).read_bytes())
    return Sample(_converted(rng.choice(_series_paths()), "datacard"))


def pi_xml(rng):
    text = _converted(rng.choice(_series_paths()), "pi-xml")
    events = list(re.finditer(rb"<event .*\n", text))
    return Sample(text[: events[:8][-1].end()] + text[events[-1].end() :] if events else text)


def pi_xml_bin(rng):
    text = _converted(rng.choice(_series_paths()), "pi-xml")
    values = [float(value) for value in re.findall(rb'value="(.*?)"', text)]
    return Sample(re.sub(rb"<event .*\n", b"", text), beside=struct.pack(f"<{len(values)}f", *values))


def esp(rng):
    period, years = (datetime(2011, 2, 26), datetime(2011, 3, 3)), [1979, 1980][: rng.randint(1, 2)]
    return Sample(esp_file(*period, years, rng.choice([6, 24]), rng.choice("<>")))


def zip_file(rng):
    clutter = rng.choice([{}, {"a/": "", "__MACOSX/a/._b": "x"}])
    return Sample(zipped({**clutter, "a/b": table(rng).data}, rng.choice([zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED])))


_TABLES = (
    "time,value,units\n" + "".join(f"1993-01-{day}T{h:02}:00,{h}.5,MM\n" for day in (13, 14) for h in (0, 6, 12, 18)),
    "Gauge 7\n\nDate;Time;Value\n" + "".join(f"{day}.01.1993;{h:02}:00;1,{h}\n" for day in (13, 14) for h in (12, 24)),
    "year\tmonth\tday\thour\tvalue\n" + "".join(f"1993\t1\t{day}\t24\t{day}\n" for day in (4, 3, 2, 1)),
    "datetime,value\n" + "".join(f"1/{day}/1993 06:00 PM,NA\n1/{day}/1993 06:00 AM,2\n" for day in (13, 14)),
    "time,value1,value2\n" + "".join(f'"1993-01-13T{h:02}:00:00-06:00",{h},-999\n' for h in (1, 2, 3, 5)),
    "# 7  00060  00003  Discharge, cubic feet per second (Mean)\n"
    "agency_cd\tsite_no\tdatetime\t7_00060_00003\t7_00060_00003_cd\n5s\t15s\t20d\t14n\t10s\n"
    + "".join(f"USGS\t01\t1993-01-1{day}\t{value}\tA\n" for day, value in enumerate((100, "Ice", -999999))),
    "agency_cd\tsite_no\tdatetime\ttz_cd\t7_00065\t7_00065_cd\n5s\t15s\t20d\t6s\t14n\t10s\n"
    + "".join(f"USGS\t01\t1993-01-13 0{h}:{m}\tMST\t1.5\tP\n" for h in (1, 2, 3) for m in ("00", "30")),
    "STATION_ID,DURATION,SENSOR_NUMBER,SENSOR_TYPE,DATE TIME,OBS DATE,VALUE,DATA_FLAG,UNITS\n"
    + "".join(
        f"{site},D,4,TEMP,1993011{day} 0000,,{value}, ,DEG F\n"
        for site in "AB"
        for day, value in enumerate((30, "---", -99.9))
    ),
    "# SNOTEL 1\nDate,Snow Water Equivalent (in) Start of Day Values\n"
    + "".join(f"1993-01-1{day},{day}.5\n" for day in range(4)),
    "GMT,A,A\n,QINE,SQIN\n,kcfs,m3/s\n" + "".join(f"1993-01-13 0{h}:00:00.25,{h},-999\n" for h in range(4)),
)


def table(rng):
    return Sample(rng.choice(_TABLES).encode())


_COUNTS = [{40: 1, 647: 105, 300: 20}.get(cell, 0) for cell in range(1024)]
_TAGGED = "<SPECTRUM>" + "".join(f"{count or ''};" for count in _COUNTS) + "</SPECTRUM>"
_LISTED = ",".join(map(str, _COUNTS))
_PARSIVEL = (  # the header, a record with {} for its minute, and the options
    (
        "Date;Time;Intensity (mm/h);Weather code SYNOP WaWa;Number of detected particles;Spectrum\n",
        "01.02.2024;00:0{}:00;1.250;62;126;" + _TAGGED + "\n",
        (),
    ),
    ("", "12.09.2008; 23:2{}:00; 0.000; 0.77; 0; -9.999; 5000; 0; 29;\n<SPECTRUM>ZERO</SPECTRUM>\n", ()),
    (
        "",
        "TYP OP4A\n01:0001.250\n03:62\n04:63\n05:-RA\n09:00060\n20:00:0{}:00\n21:01.02.2024\n"
        + f"90:{'-9.999;' * 32}\n91:{'1.5;' * 32}\n93:{_LISTED.replace(',', ';')};\n\x03\n",
        (),
    ),
    (
        '"TOA5","site"\n"TIMESTAMP","RECORD","Intensity","Code4680","RowData"\n"TS","RN"\n"","","Smp"\n',
        '"2024-02-01 00:0{}:00",1,"1.25",62,"' + _LISTED + ',"\n',
        (),
    ),
    (
        "time,intensity,wawa," + ",".join(f"N({n})" for n in range(1, 33)) + "\n",
        "20240201000{}00,2,71" + ",1" * 32 + "\n",
        (),
    ),
    ("", "2024-02-01 00:0{}:00;1.25;62;60;25.1\n", ("--fields", "time,01,03,09,07")),
)


def parsivel(rng):
    if rng.random() < 0.15:
        return Sample((ROOT / "tests/field/parsivel-one-record-without-spectrum/log.txt").read_bytes())
    header, record, options = rng.choice(_PARSIVEL)
    return Sample((header + "".join(map(record.format, range(3)))).encode(), options)


WYOMING = """00001 AAA Cedar Observations at {}Z 09 Dec 2010
-----------------------------------
   PRES   HGHT   TEMP   DWPT   RELH
    hPa     m      C      C      %
-----------------------------------
 1000.0    100
  950.0    500   -2.0   -2.0    100
  900.0    940    2.0    1.5     96
  700.0   2950   -9.0  -10.0     92
  500.0   5500  -25.0  -35.0     39
"""
IGRA = """#USM00000001 2010 06 01 {} 1100    4
21     0  95000B  500    20B 1000     0
20   100  90000 -9999   -20B-8888     0
10   600  70000  2950  -120B  900    10
10   900  50000  5500  -250B  400   100
"""
BUFKIT = """SNPARM = PRES;TMPC;DWPC;OMEG;CFRL;HGHT
STID = AAA STNM = 1 TIME = 181219/0300
SLAT = 35 SLON = -97 SELV = 500
PRES TMPC DWPC OMEG
CFRL HGHT
950 2 2 -1.0
80 500
900 -2 -3 -0.5
90 940
700 -12 -9999.00 0
0 2950
STN YYMMDD/HHMM PRES
P03M T2MS TD2M
1 181219/0300 950
1.5 2 1
"""
_WYOMING_CSV = """time,pressure_hPa,geopotential height_m,temperature_C,dew point temperature_C,relative humidity_%
2010-12-09 11:05:00,950.0,500,2.0,2.0,100
2010-12-09 11:07:00,900.0,940,-2.0,-3.0,93
2010-12-09 11:15:00,700.0,2950,-12.0,-13.0,92
"""


def sounding(rng):
    texts = [text.format("00") + text.format("12") for text in (WYOMING, IGRA)] + [BUFKIT, _WYOMING_CSV]
    return Sample(rng.choice(texts).encode())


def levels(rng):
    return Sample(_head(DECKS / "soundings/input" / "model-levels.csv", 25))
