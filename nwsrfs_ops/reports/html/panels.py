"""Charts that share one time axis. The page holds every value, and `panels.js` draws those in view."""

from base64 import b64encode
from collections.abc import Iterable
from typing import Literal, NamedTuple

import numpy as np
from numpy.typing import NDArray

from ...core.period import Period, stamp
from ...core.units import convert, english_unit
from .page import Part, drawing, joined, plot_text, subheading

# Okabe and Ito's colours, which stay apart with colour blindness.
BLUE, ORANGE, GREEN, VERMILION, PURPLE, SKY, BLACK = COLOURS = (
    "#0072B2",
    "#E69F00",
    "#009E73",
    "#D55E00",
    "#CC79A7",
    "#56B4E9",
    "#000000",
)
_SYMBOLS = {"MM": "mm", "IN": "in", "M": "m", "FT": "ft", "CMS": "m³/s", "CFS": "ft³/s", "DEGC": "°C", "DEGF": "°F"}


class Unit(NamedTuple):
    """A standard unit, which the page shows as the English one if the deck's listing does."""

    standard: str
    english: bool

    @property
    def code(self) -> str:
        return english_unit(self.standard) if self.english else self.standard

    def __str__(self) -> str:
        return _SYMBOLS.get(self.code, self.code)

    def shown(self, values: NDArray[np.floating] | float) -> NDArray[np.float32]:
        """The values in the unit that the page shows."""
        return convert(np.asarray(values), self.standard, self.code)

    def with_number(self, value: float) -> str:
        """A stage or a flow in words, such as 3.66 m."""
        number = float(self.shown(value))
        return f"{number:,.{2 if self.standard == 'M' or abs(number) < 10 else 1 if abs(number) < 100 else 0}f} {self}"


class Trace(NamedTuple):
    """One line of a chart, with its values in the standard unit.

    Values that `span` their interval are drawn at its middle, and others at its end. `totals` are stacked, and summed
    over longer intervals as the view widens. A `hidden` trace starts in the legend only.
    """

    name: str
    values: NDArray[np.floating]
    interval: int
    colour: str
    style: Literal["line", "steps", "points", "totals"] = "line"
    span: bool = False
    hidden: bool = False


class Band(NamedTuple):
    """A shaded range of values, such as a zone's elevations."""

    name: str
    low: float
    high: float


class Level(NamedTuple):
    """A value that is marked across a chart, such as the flood stage."""

    name: str
    value: float
    colour: str


def panel(
    heading: str,
    quantity: str,
    unit: Unit,
    period: Period,
    traces: Iterable[Trace],
    *,
    bands: Iterable[Band] = (),
    levels: Iterable[Level] = (),
    height: int = 220,
    flow: bool = False,
    from_zero: bool = True,
) -> Part:
    """A chart under its heading."""
    content = {
        "start": stamp(period.start),
        "end": stamp(period.end),
        "firstDay": stamp(period.clock.start_of(period.first)),
        "lastObserved": period.last_observed and stamp(period.last_observed),
        "quantity": plot_text(quantity),
        "unit": plot_text(str(unit)),
        "height": height,
        "flow": flow,
        "fromZero": from_zero,
        "traces": [_packed(trace, unit, period) for trace in traces],
        "levels": [
            {"name": plot_text(f"{name}, {unit.with_number(value)}"), "y": float(unit.shown(value)), "colour": colour}
            for name, value, colour in levels
        ],
        "bands": [
            {"name": plot_text(name), "low": float(unit.shown(low)), "high": float(unit.shown(high))}
            for name, low, high in bands
        ],
    }
    return joined([subheading(heading), drawing("panel", content, "page.js", "thinning.js", "panels.js")])


def _packed(trace: Trace, unit: Unit, period: Period) -> dict[str, object]:
    values = b64encode(unit.shown(trace.values).astype("<f4").tobytes()).decode()
    name = trace.name if np.isfinite(trace.values).any() else f"{trace.name} (all missing)"
    start = stamp(period.series_start(trace.interval))  # a long interval may begin before the run
    return trace._asdict() | {"name": plot_text(name), "values": values, "start": start}
