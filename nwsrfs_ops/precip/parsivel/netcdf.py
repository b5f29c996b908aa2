"""Records as an xarray dataset and as a NetCDF file."""

from typing import Any

import numpy as np

from ...cards.extras import optional_import
from ...series.netcdf.scratch import bytes_written
from ..forms import Form
from .classes import DIAMETER_WIDTHS_MM, DIAMETERS_MM, SPEED_WIDTHS_M_S, SPEEDS_M_S
from .derived import number_concentration
from .records import Records
from .table import FORM_COLUMNS, record_columns

_LAYOUT_VERSION = 1
_UNITS = {"_mm_h": "mm h-1", "_mm": "mm", "_dbz": "dBZ", "_m_s": "m s-1", "_s": "s", "_m": "m", "_c": "degC"}


def to_xarray(records: Records, limits: str = "classic") -> Any:
    """An `xarray.Dataset` of `counts`, `number_concentration` and the columns of the `parsivel` command."""
    xarray = optional_import("xarray", "netcdf")
    present = records.has_spectrum[:, None]
    counts = np.where(present[..., None], records.spectra.astype(np.float32), np.float32("nan"))
    concentration = np.where(present, number_concentration(records.spectra, records.interval_s), np.nan)
    variables = {
        "counts": (("time", "speed", "diameter"), counts, {"long_name": "particles counted", "units": "1"}),
        "number_concentration": (("time", "diameter"), concentration, {"units": "m-3 mm-1"}),
    }
    columns = {name: ("time", np.array(v), _attributes(name)) for name, v in record_columns(records, limits).items()}
    coordinates = {
        "time": ("time", records.times, {"long_name": "end of the record"}),
        "speed": ("speed", SPEEDS_M_S, {"units": "m s-1"}),
        "speed_width": ("speed", SPEED_WIDTHS_M_S, {"units": "m s-1"}),
        "diameter": ("diameter", DIAMETERS_MM, {"units": "mm"}),
        "diameter_width": ("diameter", DIAMETER_WIDTHS_MM, {"units": "mm"}),
    }
    facts = {"source": "OTT Parsivel disdrometer", "layout_version": _LAYOUT_VERSION, "code_limits": limits}
    return xarray.Dataset({**variables, **columns}, coordinates, facts).copy(deep=True)


def netcdf_bytes(records: Records, limits: str = "classic") -> bytes:
    dataset = to_xarray(records, limits)
    optional_import("netCDF4", "netcdf")
    encoding = {"counts": {"zlib": True, "dtype": "int32", "_FillValue": -1}, "number_concentration": {"zlib": True}}
    return bytes_written(lambda path: dataset.to_netcdf(path, engine="netcdf4", encoding=encoding))


def _attributes(name: str) -> dict[str, Any]:
    if name in FORM_COLUMNS:
        return {"flag_values": np.array(list(Form), dtype=float), "flag_meanings": " ".join(f.label for f in Form)}
    return next(({"units": unit} for suffix, unit in _UNITS.items() if name.endswith(suffix)), {})
