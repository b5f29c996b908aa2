"""How large an input may be. docs/limits.md states these, and a test keeps the two equal.

Each is far above real use. They are there so that a wrong file or a mistyped year is refused
at once, before it takes the machine's memory.
"""

from .messages import Location, input_error

MOST_FILE_BYTES = 4_000_000_000
MOST_UNPACKED_BYTES = 2_000_000_000
MOST_LINES = 100_000_000
MOST_CARDS = 1_000_000
MOST_FAULTY_DEFINITIONS = 1_000
MOST_RATING_POINTS = 10_000
MOST_STEPS = 10_000_000
MOST_YEARS = 1_100  # whose hours are fewer than MOST_STEPS
MOST_VALUES = 500_000_000
MOST_RUN_VALUES = 2_000_000_000
MOST_SERIES = 100_000
MOST_XML_ELEMENTS = 20_000_000
MOST_DEPTH = 100
MOST_RECORDS = 4_000_000
MOST_RECORD_CHARACTERS = 100_000


def refuse_long_span(subject: str, first_year: int, last_year: int, place: Location | None) -> None:
    if last_year - first_year > MOST_YEARS:
        text = f"{subject} goes from {first_year} to {last_year}, and the limit is {MOST_YEARS:,} years."
        raise input_error(text, place, "Look for a mistyped year.")


def refuse_many(subject: str, count: int, things: str, most: int, place: Location | None, hint: str) -> None:
    if count > most:
        raise input_error(f"{subject} has {count:,} {things}, and the limit is {most:,}.", place, hint)
