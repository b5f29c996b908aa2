"""Between pandas and the package's own series."""

from dataclasses import replace
from os import PathLike
from pathlib import Path
from typing import TYPE_CHECKING, Any, TypeAlias
from warnings import warn

import numpy as np

from ..cards.messages import Location, input_error
from ..cards.missing import from_codes
from ..series.exchange import in_units
from ..series.formats import read_series_file
from ..series.labels import trace_labels
from ..series.series import TimeSeries, from_times

if TYPE_CHECKING:
    import pandas as pd

Frame: TypeAlias = "pd.Series[Any] | pd.DataFrame"
FilePath = str | PathLike[str]


def read_series(path: FilePath, *, units: str | None = None) -> Frame:
    """A series file in any supported format, in its own units or in `units`.

    The index is the end of each interval, missing is NaN, and `attrs` has the units and the data type. A file
    of several traces gives a DataFrame with a column for each. Raises InputError.
    """
    import pandas as pd

    traces = read_series_file(Path(path))
    for message in (warning for series in traces for warning in series.warnings):
        warn(message.heading(), stacklevel=2)
    if units:
        try:
            traces = [in_units(one, units.upper()) for one in traces]
        except ValueError as fault:
            raise input_error(f"{fault}.", Location(str(path))) from None
    if len(traces) == 1:
        return to_pandas(traces[0], traces[0].id or None)
    return pd.concat(list(map(to_pandas, traces, trace_labels(traces))), axis=1, sort=True)


def to_pandas(series: TimeSeries, name: str | None) -> Frame:
    import pandas as pd

    index = pd.DatetimeIndex(series.times().astype("datetime64[s]"), name="time")
    frame: Frame
    if series.values_per_step == 1:
        frame = pd.Series(series.values, index, name=name, copy=True)
    else:
        frame = pd.DataFrame(series.values, index, [f"value{n + 1}" for n in range(series.values_per_step)], copy=True)
    frame.attrs.update(units=series.units, type=series.type)
    if series.time_zone is not None:
        frame.attrs["time_zone"] = series.time_zone
    return frame


def from_pandas(frame: Frame, name: str, interval: int) -> TimeSeries:
    import pandas as pd

    place, index = Location(name), getattr(frame, "index", None)
    if not isinstance(index, pd.DatetimeIndex) or index.hasnans:
        hint = "Give a file's path, or a pandas Series indexed by the end of each interval."
        raise input_error("The input has no time index.", place, hint)
    if index.tz is not None:
        hint = "Convert it to the deck's local time and drop the zone with tz_localize(None)."
        raise input_error("The index has a time zone, and a deck has none.", place, hint)
    try:
        values = frame.astype(np.float64).to_numpy(np.float64, na_value=np.nan)
    except (TypeError, ValueError) as fault:
        raise input_error(
            f"The values are not numbers: {fault}.", place, "Give floats, with NaN for missing."
        ) from None
    values = values[:, 0] if values.shape[1:] == (1,) else values
    series = from_times(index.to_numpy(), from_codes(values), interval, name)
    return replace(series, units=str(frame.attrs.get("units", "")).upper())
