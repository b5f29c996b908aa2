"""Lets kernels call the formulas that are also run as plain Python, so that each is written once."""

import math

from numba.extending import overload, register_jitable

from .._jit import kernel, step
from . import channel, interpolation, libm, lookup

__all__ = ["kernel", "step"]

_OPTIONS = {"error_model": "numpy", "no_cfunc_wrapper": True}  # division by zero gives inf or NaN, as in `step`

for formula in (
    interpolation.segment_from,
    interpolation.segment_to,
    interpolation.gradient,
    interpolation.on_line,
    interpolation.between,
    interpolation.interpolate,
    interpolation.beyond,
    lookup.adjustment,
    lookup.flow_on_points,
    lookup.stage_on_points,
    channel.area_above,
    channel.manning,
    channel.mixed_roughness,
):
    register_jitable(**_OPTIONS)(formula)

# For float32, these compile to calls of the C library.
overload(libm.log, _OPTIONS)(lambda x: lambda x: math.log(x))
overload(libm.exp, _OPTIONS)(lambda x: lambda x: math.exp(x))
overload(libm.power, _OPTIONS)(lambda x, exponent: lambda x, exponent: x**exponent)
