"""Which columns of a table hold a series' values, and the unit that their headings state."""

import re
from itertools import count, takewhile

from ..cards.messages import Message, input_error
from .data_types import builtin_data_types
from .exchange import unit_code
from .table import Table
from .table.names import key
from .table.numbers import is_missing, is_number
from .table.times import time_columns
from .units import known_units

_VALUE = re.compile(r"values?(\d*)(?:_|$)")
_LABELS = re.compile(
    r"(|trace|units?|index|row|no|lat|lon|latitude|longitude|unnamed_\d+|site|station|gau?ge|agency"
    r"|(\w+_)?(id|no|number|cd|flags?|quality|qc|qualifiers?|status|comments?|notes?|remarks?))"
)
_PLAIN_WORDS = re.compile(
    r"values?\d*|flow|streamflow|discharge|inflow|outflow|runoff|stage|level|elevation|height|depth|volume|storage|air"
    r"|temp|temperature|precip|precipitation|rain|rainfall|snow|water|equivalent|evaporation|freezing|areal|mean|avg"
    r"|average|min|max|total|daily|hourly|obs|observed|sim|simulated|forecast|data|of|in|at|q|p|t|t2m|\d+-?(h|hr|hour)"
)
_UNIT_LIKE = re.compile(
    r".*[/%°^].*|x?10+s?|x|per|tenths?|hundredths?|thousands?|millions?|cubic|square|deg\w*"
    r"|k(cfs|cms|af|pa)|af|taf|ls|lps|l|ml|mld|pa|s|sec|h|hr|d|day|[a-z]+-[123]|rate"
)
_PHRASES = (("cubic feet per second", "cfs"), ("cubic meters per second", "cms"), ("cubic metres per second", "cms"))
_UNIT_HINT = "Write a known unit, as in Flow (cfs), or name the column value and give the unit in a column units."


def value_columns(table: Table) -> list[str]:
    """`value1` and its followers; else `value`; else every column of numbers that is neither a time nor a label."""
    if named := named_value_columns(table):
        return named
    times = {name for names in time_columns(table).values() for name in names}
    others = [name for name in table.names if name not in times and not _LABELS.fullmatch(key(name))]
    # An empty or faulty column counts, so that it does not leave the choice to its neighbour.
    return [name for name in others if _holds_numbers(table, name) or _is_blank(table, name)]


def named_value_columns(table: Table) -> list[str]:
    named: dict[str, list[str]] = {}
    for name in table.names:
        if (match := _VALUE.match(key(name))) and not _LABELS.fullmatch(key(name)):
            named.setdefault(match[1], []).append(name)
    numbers = list(takewhile(named.__contains__, map(str, count(1)))) or [""] * ("" in named)
    return [name for number in numbers for name in [n for n in named[number] if n == f"value{number}"] or named[number]]


def is_one_series(names: list[str]) -> bool:
    numbers = [match[1] for name in names if (match := _VALUE.match(key(name)))]
    return len(names) == 1 or (bool(names) and numbers == [str(number + 1) for number in range(len(names))])


def _holds_numbers(table: Table, name: str) -> bool:
    return any(map(is_number, table.texts(name)))


def _is_blank(table: Table, name: str) -> bool:
    return all(map(is_missing, table.texts(name)))


def heading_unit(table: Table, name: str) -> str:
    """The unit in a column's heading, as it is spelled there. Raises InputError for what may be an unknown one."""
    text = name
    for phrase, code in _PHRASES:
        text = text.replace(phrase, code)
    words = _words(re.sub(r"(?<![\w/])in(?=[ _][^\s(\[])", " ", text))  # "flow in cfs" is not in inches
    spans = ((start, start + n) for n in (3, 2, 1) for start in reversed(range(len(words) - n + 1)))
    found = next(((start, end, unit) for start, end in spans if (unit := _unit(words[start:end]))), (0, 0, ""))
    rest = words[: found[0]] + words[found[1] :]
    bracketed = _words(" ".join(re.findall(r"[(\[{]([^)\]}]*)", text)))
    unknown = [word for word in rest if not _PLAIN_WORDS.fullmatch(word) and word.upper() not in builtin_data_types()]
    if any(word in bracketed or _UNIT_LIKE.fullmatch(word) or _unit([word]) for word in unknown):
        raise input_error(f"The unit in the heading {name!r} is not known.", table.at(None, name), _UNIT_HINT)
    if unknown and not found[2] and "units" not in table:
        text = f"Column {name} names no known unit, so it is read in the standard units of its data type."
        table.warnings.append(Message("warning", text, table.at(None, name), _UNIT_HINT))
    return found[2]


def _words(text: str) -> list[str]:
    return re.findall(r"[^\s_,:;.()\[\]{}]+", text)


def _unit(words: list[str]) -> str:
    """Times and pure numbers are left out: `min`, `day` and `1` mean other things in a heading."""
    for spelling in ("".join(words), "/".join(words)):
        unit = known_units().get(unit_code(spelling))
        if unit and unit.dimension != "TIME" and unit.code not in ("REAL", "INT", "KIND", "DEG", "RAD"):
            return spelling
    return ""


def title_doubts(table: Table) -> list[Message]:
    """A title is free text, so a unit in it is not applied; but it must not pass unnoticed."""
    for place in table.titles():
        for text in re.findall(r"(?:[(\[]|\bin |\bunits?\W+)([^\s,;)\]\"]+(?: [fc]\b)?)", (place.card or "").lower()):
            if unit := _unit(text.split()):
                remark = f"The title names the unit {unit}, but the values are read in their type's standard units."
                return [Message("warning", remark, place, _UNIT_HINT)]
    return []
