"""The time zones of a run's inputs."""

import pytest
from support import succeeds

ADD = "ADD/SUB     A\n  A        QINE    6  B        QINE    6\n"


def checked(folder, zones, *options):
    (folder / "deck.txt").write_text(
        "LAG/K       A\nA        QINE  6 C        QINE  6     0     0 METR\n0.\n0.\n0\n" + ADD
    )
    bound = []
    for name, zone in zip("AB", zones, strict=True):
        rows = "".join(f"2021-03-{day:02}T{hour:02}:00{zone},1\n" for day in (1, 2, 3) for hour in (0, 6, 12, 18))
        (folder / f"{name}.csv").write_text(f"time,value\n{rows}")
        bound += ["--series", f"{name}.QINE.6={folder / name}.csv"]
    done = succeeds("check", folder / "deck.txt", *bound, *options)
    return done.err + done.out


@pytest.mark.parametrize("zones", [("Z", ""), ("-06:00", ""), ("Z", "-06:00")])
def test_mixed_zones_get_one_warning_until_the_offset_is_given(zones, tmp_path):
    said = checked(tmp_path, zones)
    assert said.count(": warning:") == 1
    assert all(word in said for word in ("A.csv", "B.csv", "Give --utc-offset"))
    assert ": warning:" not in checked(tmp_path, zones, "--utc-offset", -6)


@pytest.mark.parametrize("zone", ["Z", "", "-06:00"])
def test_one_clock_is_not_called_mixed(zone, tmp_path):
    assert "--utc-offset" not in checked(tmp_path, (zone, zone))
