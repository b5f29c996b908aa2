"""The form in which API-HAR and API-HAR2 print their errors and warnings."""

from typing import Literal

from ....cards.lines import AnyLine, Line
from ....schema.fields import Number


def legacy_lines(severity: Literal["ERROR", "WARNING"], wording: str, *values: Number) -> list[AnyLine]:
    """A message's lines in the listing. `wording` has its lines without their margins, and placeholders."""
    lines: list[AnyLine] = [""]
    margin, rest = f"{'':10}{f'** {severity} **':14}", list(values)
    for template in wording.split("\n"):
        count = template.count("{")
        lines.append(Line(margin + template, *rest[:count]))
        margin, rest = " " * 24, rest[count:]
    return lines
