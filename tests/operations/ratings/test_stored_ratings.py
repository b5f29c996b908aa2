"""Ratings against the records in which the original stores them."""

import gzip

import numpy as np
import pytest
from support import GOLDEN, PUBLIC, needs_public

from nwsrfs_ops import parse_deck, read_deck
from nwsrfs_ops.cards.punch import cards_text
from nwsrfs_ops.hydro.rating.curve import CrossSection, Loop, RatingCurve
from nwsrfs_ops.operations.ratings.cards import ITEMS
from nwsrfs_ops.operations.ratings.punch import punch_defect, rating_cards
from nwsrfs_ops.operations.ratings.rating import Item, Rating, RecordFlood, TypicalFlood


class Record:
    """A record of 300 words, which count from 1. Place p of its lists is word 75 + p."""

    def __init__(self, data):
        self.data = b"    " + data
        self.reals, self.integers = np.frombuffer(self.data, "<f4"), np.frombuffer(self.data, "<i4").tolist()

    def text(self, first, count=1):
        return self.data[4 * first : 4 * (first + count)].decode("latin-1").rstrip()

    def given(self, word):
        return None if self.reals[word] == -999 else self.reals[word]

    def at(self, place, count):
        return tuple(self.reals[75 + place : 75 + place + count])

    def curve(self):
        count, flows, stages, _, elevations, widths, levels = self.integers[28:35]
        offsets, section, loop = (), None, None
        if place := int(self.reals[52]):
            pairs = int(self.reals[75 + place])
            offsets = list(zip(self.at(place + 1, pairs), self.at(place + 1 + pairs, pairs), strict=True))
        if elevations:
            table = self.at(widths + elevations, elevations) if self.reals[36] >= 1 else ()
            shape = self.at(levels, elevations), self.at(widths, elevations)
            section = CrossSection(*shape, self.reals[37], self.reals[35], self.given(36), table)
        if self.given(38):
            place = int(self.reals[51])
            *limits, pairs = self.at(place + 5, 3)
            storage = self.at(place + 8, int(pairs)), self.at(place + 8 + int(pairs), int(pairs))
            loop = Loop(self.reals[38], *limits, *storage)
        minimum, is_logarithmic = self.reals[31] if count else np.nan, bool(self.reals[54] < 1)
        shift = self.reals[39], self.reals[53]
        points = self.at(stages, count), self.at(flows, count)
        return RatingCurve(*points, minimum, is_logarithmic, offsets, *shift, self.given(27), section, loop)

    def items(self):
        word = 75 + self.integers[42]
        while self.reals[word] > 0:
            keyword, following = list(ITEMS)[int(self.reals[word]) - 1], 75 + int(self.reals[word + 1])
            number, letter = self.reals[word + 2], ITEMS[keyword].letter
            text = self.text(word + 2, following - word - 2)
            yield Item(keyword, text if letter == "A" else int(number) if letter == "I" else number)
            word = following

    def rating(self):
        date = None if self.integers[45] == -999 else self.integers[45]
        record = RecordFlood(self.given(43), self.given(44), date, self.text(46, 5))
        return Rating(
            self.text(1, 2),
            self.curve(),
            english=self.text(40) == "ENGL",
            station=self.text(8, 5),
            river=self.text(3, 5),
            latitude=self.reals[13],
            longitude=self.reals[14],
            products=tuple(map(self.text, range(15, 19))),
            total_area=self.reals[20],
            local_area=self.reals[21],
            flood_stage=self.given(22),
            flood_flow=self.given(23),
            flood_stage_kind=self.text(24),
            secondary_stage=self.given(25),
            warning_stage=self.given(26),
            record=record if record[:3] != (None, None, None) else None,
            typical_flood=TypicalFlood(*self.at(int(self.reals[51]), 5)) if self.given(38) else None,
            items=tuple(self.items()),
        )


def stored(data):
    records = (Record(data[start : start + 1200]) for start in range(0, len(data), 1200))
    return [record.rating() for record in records if record.text(1, 2).strip("\0") not in ("", "OBSOLETE")]


def case_files():
    shared = PUBLIC.parent / "legacy"
    return sorted((shared if shared.is_dir() else GOLDEN).glob("*/*/rating-records.txt"))


def test_every_stored_fact_has_the_originals_bits():
    assert len(case_files()) >= 9
    for path in case_files():
        ours = read_deck(path.with_name("ratings.txt")).ratings.values()
        assert list(map(repr, ours)) == list(map(repr, stored(bytes.fromhex(path.read_text())))), path


@pytest.mark.parametrize("case", sorted(GOLDEN.glob("ratings/*/rating-punch.txt")), ids=lambda path: path.parent.name)
def test_the_originals_punch_reads_back_unless_it_lacks_card_8a(case):
    ratings = read_deck(case.with_name("ratings.txt")).ratings
    if any(rating.curve.section and rating.curve.section.roughness for rating in ratings.values()):
        assert "card 8a" in punch_defect(*ratings.values(), "program")
        return
    again = read_deck(case).ratings
    for name, rating in ratings.items():
        assert (again[name].products, bool(again[name].curve.loop)) == (rating.products, bool(rating.curve.loop))
        assert again[name].curve.flows == pytest.approx(rating.curve.flows, abs=0.00501)
        assert rating.curve.loop is None or again[name].curve.loop.storage_widths == rating.curve.loop.storage_widths


@needs_public
def test_a_real_systems_ratings_are_punched_and_defined_again():
    real = stored(gzip.decompress((PUBLIC / "marfc/fs5/FCRATING.gz").read_bytes()))
    assert len(real) == 283 and not any(punch_defect(rating, "program") for rating in real)
    again = parse_deck(cards_text((card for one in real for card in rating_cards(one, "program")), "program")).ratings
    for rating in real:
        new = again[rating.name]
        assert (new.curve.stages, new.curve.flows) == (rating.curve.stages, rating.curve.flows)
        assert (new.curve.offsets, new.flood_flow) == (rating.curve.offsets, rating.flood_flow)
        assert new.items == rating.items
