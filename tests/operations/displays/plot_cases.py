"""Running the golden decks of the plots, as they are or with changed cards."""

import json
import re
from typing import NamedTuple

from support import GOLDEN, command


class Printed(NamedTuple):
    status: int
    said: str
    lines: list[str]


def cases_that_run(operation):
    return [f"{operation}/{path.parent.name}" for path in sorted((GOLDEN / operation).glob("*/run.txt"))]


def changed(folder, name, *changes):
    """A copy of a golden deck in which the first of each pair of texts is replaced by the second."""
    text = (GOLDEN / name / "deck.txt").read_text()
    for old, new in changes:
        assert old in text
        text = text.replace(old, new)
    (folder / "deck.txt").write_text(text)
    return folder / "deck.txt"


def without_ratings(name):
    """The change that takes DEF-RC out of a golden deck."""
    return (GOLDEN / name / "ratings.txt").read_text(), ""


def run_case(folder, name, *changes, options=None, compat="program"):
    if options is None:
        options = json.loads((GOLDEN / name / "case.json").read_text()).get("options", [])
    deck = changed(folder, name, *changes)
    done = command("run", deck, "--data-dir", GOLDEN / name, "--out", folder / "out", "--compat", compat, *options)
    return Printed(done.status, done.err, (folder / "out" / "listing.txt").read_text().splitlines())


def stored(name, file):
    return [line.rstrip() for line in (GOLDEN / name / file).read_text().splitlines()]


def assert_same_with_empty_lines(folder, name):
    """The golden test passes over empty lines, and allows others between; this does neither."""
    lines = [line for line in run_case(folder, name).lines if not line.startswith(" **NOTE** THE ABOVE")]
    assert "\n".join(stored(name, "run.txt")) in "\n".join(lines)
    for report in re.split(r"\n(?= +GENERAL PLOT)", "\n".join(stored(name, "report.txt"))):
        assert report in "\n".join(lines)
