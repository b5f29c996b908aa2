"""The numbers that Himan writes for the six forms, by type of file."""

import numpy as np
from numpy.typing import ArrayLike, NDArray

# In the order of Form: drizzle, rain, sleet, snow, freezing drizzle, freezing rain.
CODE_TABLES = {"querydata": (0, 1, 2, 3, 4, 5), "grib1": (0, 1, 2, 3, 4, 5), "grib2": (11, 1, 7, 5, 12, 3)}


def form_codes(form: ArrayLike, table: str) -> NDArray[np.float64]:
    """The codes of `querydata`, `grib1` or `grib2` for the forms of the hybrid method. NaN stays NaN."""
    if table not in CODE_TABLES:
        raise ValueError(f"table must be one of {', '.join(CODE_TABLES)}, not {table!r}")
    forms = np.asarray(form, np.float64)
    codes = np.select([forms == number for number in range(6)], CODE_TABLES[table], np.nan)
    if np.any(np.isnan(codes) & ~np.isnan(forms)):
        raise ValueError("form must hold the six forms of the hybrid method, 0 to 5")
    return codes
