"""A seeded mutation fuzzer, shared by tests/test_fuzz.py and tools/fuzz.py. A kind and a number name a case."""

import random
import warnings
from pathlib import Path
from tempfile import TemporaryDirectory

from . import samples, trials
from .mutations import mutated

KINDS = {
    "deck": (samples.deck, trials.deck),
    "document": (samples.document, trials.deck),
    "datacard": (samples.datacard, trials.series),
    "table": (samples.table, trials.series),
    "pi-xml": (samples.pi_xml, trials.series),
    "parsivel": (samples.parsivel, trials.parsivel),
    "sounding": (samples.sounding, trials.profiles),
    "levels": (samples.levels, trials.profiles),
}


def try_case(kind, number, folder=None):
    """Whether the damaged file was accepted. Any exception is a finding. A given `folder` keeps the files."""
    sample_of, trial = KINDS[kind]
    rng = random.Random(f"{kind} {number}")
    sample = sample_of(rng)
    data = mutated(sample.data, rng, sample_of(rng).data if kind != "document" else sample.data)
    with TemporaryDirectory() as scratch, warnings.catch_warnings():
        warnings.simplefilter("error", RuntimeWarning)
        path = Path(folder or scratch, "input")
        path.write_bytes(data)
        return trial(path, sample.options, rng)
