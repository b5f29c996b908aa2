"""The run period of an MCP3 deck."""

from datetime import date

from ...cards.lines import Line
from ...core.messages import Message, has_errors
from ...core.period import FIRST_YEAR, LAST_YEAR, Period, days_in_month, full_year
from ...schema.spec import Spec


def run_period(spec: Spec, messages: list[Message]) -> Period | None:
    """The period that `spec` gives, or None after an error."""
    if spec.unreadable_fields():
        return None
    faults: list[Message] = []
    if not any(spec[name] for name in ("first_month", "first_year", "last_month", "last_year")):
        hint = "Give the first month and year and the last month and year, five columns each."
        messages.append(Message("error", "The run period is blank.", spec.place_of("first_month", "last_year"), hint))
        return None
    first, last = _day(spec, "first", faults), _day(spec, "last", faults)
    if last < first and not has_errors(faults):
        legacy = Line(
            "0**ERROR** THE ENDING DATE FOR THE RUN ({:I2.2}/{:I2.2}/{:I4}) IS BEFORE THE"
            " STARTING DATE ({:I2.2}/{:I2.2}/{:I4}).",
            *(last.month, last.day, last.year, first.month, first.day, first.year),
        )
        text = f"The run ends on {last}, before it starts on {first}."
        faults.append(
            Message(
                "error",
                text,
                spec.place_of("first_month", "last_year"),
                "Correct the period.",
                (legacy,),
                routine="CARDS",
            )
        )
    messages += faults
    return None if has_errors(faults) else Period.of_days(first, last)


def _day(spec: Spec, end: str, messages: list[Message]) -> date:
    """The first or the last day, with a warning for each correction that the legacy makes silently."""

    def settled(part: str, value: int) -> int:
        typed = spec[f"{end}_{part}"]
        if value != typed and (typed or part != "day"):
            text = f"The {end} {part} {typed} is taken as {value}."
            messages.append(Message("warning", text, spec.place_of(f"{end}_{part}"), f"Type the {part} in full."))
        return value

    month = settled("month", min(max(spec[f"{end}_month"], 1), 12))
    year = settled("year", full_year(spec[f"{end}_year"], month))
    if not FIRST_YEAR <= year <= LAST_YEAR:
        hint = "Type four digits, ending in the last of these columns."
        messages.append(Message("error", f"{year} is not a year.", spec.place_of(f"{end}_year"), hint))
        return date.min
    day, length = spec[f"{end}_day"], days_in_month(year, month)
    return date(year, month, settled("day", day if 1 <= day <= length else 1 if end == "first" else length))
