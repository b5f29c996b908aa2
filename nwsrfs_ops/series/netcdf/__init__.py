"""Time series in NetCDF files that follow the CF conventions."""

from .reader import parse_netcdf
from .writer import netcdf_bytes

__all__ = ["netcdf_bytes", "parse_netcdf"]
