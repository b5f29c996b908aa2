import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from nwsrfs_ops.cards.card import Card
from nwsrfs_ops.cards.keywords.numbers import from_decimal, read_number, spelled, to_decimal
from nwsrfs_ops.cards.keywords.words import as_word, words_of

F = np.float32


@pytest.mark.parametrize(
    ("text", "words"),
    [
        (" A,B, C\tD", ["A", "B", "C", "D"]),
        ("A ,B", ["A", ",", "B"]),
        ("A,,B", ["A", ",", "B"]),
        ("'MILL FORD' 'IT''S, $ TOO' ''", ["MILL FORD", "IT''S, $ TOO", ""]),
        ("'SS=  9.5' $ remark", ["SS=  9.5"]),
        ("'OPEN END", ["OPEN", "END"]),
        ("A$B", ["A$B"]),
        ("$ a comment", ["$"]),
        (" " * 70 + "ABCD", ["AB"]),
        ("", []),
    ],
)
def test_words(text, words):
    assert [word.text for word in words_of(Card("", 1, text))] == words


def test_a_word_knows_its_columns():
    name, option = words_of(Card("file", 3, "  'A B' SS=9.5"))
    assert (name.place.line, name.columns, option.part(3).columns) == (3, (4, 6), (12, 14))


def test_a_fraction_is_a_whole_number_times_a_power_of_ten():
    assert read_number("-612.45") == -(F(612) + F(45) * (F(1) / F(100)))
    assert read_number("0.40") == F(40) * (F(1) / F(100)) != read_number(".4")


@pytest.mark.parametrize("text", ["", "+1", "1E3", "1.2.3", "-", ".", "1 2", "٣", "3000000000"])
def test_what_is_no_number(text):
    with pytest.raises(ValueError, match=r"not a number|too large"):
        read_number(text)


@given(st.floats(width=32, allow_nan=False, allow_infinity=False))
def test_every_float32_has_a_decimal(value):
    assert from_decimal(to_decimal(F(value))) == F(value)


@given(st.integers(-9_999_999, 9_999_999), st.integers(0, 6))
def test_a_typed_number_can_be_typed_again(digits, decimals):
    value = read_number(f"{digits / 10**decimals:.{decimals}f}")
    assert read_number(spelled(value, 20)) == value


def test_texts_as_words():
    assert [as_word(text) for text in ("A", "A B", "", "IT''S A", "IT'S A")] == ["A", "'A B'", "''", "'IT''S A'", None]
