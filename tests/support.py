"""What the tests share."""

import io
import json
from contextlib import redirect_stderr, redirect_stdout
from pathlib import Path
from typing import NamedTuple

import pytest

from nwsrfs_ops.cli.main import main

ROOT = Path(__file__).parents[1]
GOLDEN = ROOT / "golden"
DECKS = ROOT / "decks"
PUBLIC = ROOT.parent / "shared" / "public"

needs_public = pytest.mark.skipif(not PUBLIC.is_dir(), reason="other people's real files are not in the repository")


def golden_decks():
    """The deck of each golden case that runs without errors, by the case's name. Transfers and segments have none."""
    cases = {path.parent: json.loads(path.read_text()) for path in sorted(GOLDEN.glob("*/*/case.json"))}
    decks = {case: case / facts.get("deck", "deck.txt") for case, facts in cases.items() if not facts.get("error")}
    return {f"{case.parent.name}/{case.name}": deck for case, deck in decks.items() if deck.exists()}


class Done(NamedTuple):
    status: int
    out: str
    err: str


def command(*words):
    """Run `nwsrfs-ops WORDS` in this process."""
    out, err = io.StringIO(), io.StringIO()
    with redirect_stdout(out), redirect_stderr(err):
        try:
            status = main([str(word) for word in words])
        except SystemExit as stop:
            status = stop.code
    return Done(status, out.getvalue(), err.getvalue())


def succeeds(*words):
    done = command(*words)
    assert done.status == 0, done.err
    return done
