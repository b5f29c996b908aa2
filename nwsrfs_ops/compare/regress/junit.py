"""Verdicts as JUnit XML."""

from collections.abc import Sequence
from pathlib import Path
from xml.etree.ElementTree import Element, SubElement, indent, tostring

from ...cards.messages import printable
from ...cards.text import read_bytes
from .judge import Verdict


def junit_text(verdicts: Sequence[Verdict], suite_name: str) -> str:
    totals = {
        "tests": str(len(verdicts)),
        "failures": str(sum(not verdict.passed for verdict in verdicts)),
        "errors": "0",
        "time": f"{sum(verdict.seconds for verdict in verdicts):.3f}",
    }
    root = Element("testsuites", totals)
    suite = SubElement(root, "testsuite", totals, name=printable(suite_name))
    for verdict in verdicts:
        case = SubElement(
            suite, "testcase", classname="regress", name=printable(verdict.name), time=f"{verdict.seconds:.3f}"
        )
        if not verdict.passed:
            details = _legal(verdict.details())
            SubElement(case, "failure", message=details.partition("\n")[0]).text = details
        remarks = [f"Expected output: {verdict.origin or 'none'}", *verdict.notes]
        SubElement(case, "system-out").text = _legal("\n".join(remarks))
    indent(root)
    return f'<?xml version="1.0" encoding="utf-8"?>\n{tostring(root, encoding="unicode")}\n'


def is_junit(path: Path) -> bool:
    """Whether the file is an earlier report, or empty, so that nothing is lost by replacing it."""
    start = read_bytes(path)[:1000]
    return not start or b"<testsuite" in start


def _legal(text: str) -> str:
    """XML has no way to write a control character."""
    return "\n".join(map(printable, text.split("\n")))
