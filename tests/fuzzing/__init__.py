"""A seeded mutation fuzzer, shared by tests/test_fuzz.py and tools/fuzz.py. A kind and a number name a case."""

import random
import warnings
from pathlib import Path
from tempfile import TemporaryDirectory

from . import samples, trials
from .mutations import mutated, mutated_binary

KINDS = {
    "deck": (samples.deck, trials.deck),
    "document": (samples.document, trials.deck),
    "ratings": (samples.ratings, trials.deck),
    "datacard": (samples.datacard, trials.series),
    "table": (samples.table, trials.series),
    "pi-xml": (samples.pi_xml, trials.series),
    "pi-xml-bin": (samples.pi_xml_bin, trials.series),
    "esp": (samples.esp, trials.series),
    "zip": (samples.zip_file, trials.series),
    "parsivel": (samples.parsivel, trials.parsivel),
    "sounding": (samples.sounding, trials.profiles),
    "levels": (samples.levels, trials.profiles),
}
_BINARY = ("esp", "zip")


def try_case(kind, number, folder=None):
    """Whether the damaged file was accepted. Any exception is a finding. A given `folder` keeps the files."""
    sample_of, trial = KINDS[kind]
    rng = random.Random(f"{kind} {number}")
    sample = sample_of(rng)
    data, beside = sample.data, sample.beside
    if beside and rng.random() < 0.5:
        beside = mutated_binary(beside, rng)
    elif kind in _BINARY:
        data = mutated_binary(data, rng)
    else:
        data = mutated(data, rng, sample_of(rng).data if kind != "document" else data)
    with TemporaryDirectory() as scratch, warnings.catch_warnings():
        warnings.simplefilter("error", RuntimeWarning)
        path = Path(folder or scratch, "input")
        sample._replace(data=data, beside=beside).save(path)
        return trial(path, sample.options, rng)
