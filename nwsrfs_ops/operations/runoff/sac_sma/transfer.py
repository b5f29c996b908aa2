"""Carryover for a changed definition."""

import numpy as np

from ....hydro._records import Number
from ....hydro.soil.structures import SoilContents
from ...framework.base import Carryover
from .definition import NO_SUMS, Definition, contents_of

_ZERO = np.float32(0)


def transferred(new: Definition, old: Definition, old_carryover: Carryover) -> Carryover:
    """Tension water keeps its deficit, and lower free water its flow to the channel."""
    was, now, held = old.soil, new.soil, contents_of(old_carryover)

    def same_baseflow(content: Number, old_rate: Number, new_rate: Number) -> Number:
        with np.errstate(all="ignore"):
            return content * ((old_rate / new_rate) * ((1 + now.side) / (1 + was.side))) if new_rate else content

    uztwc = max(now.uztwm - (was.uztwm - held.uztwc), _ZERO)
    contents = SoilContents(
        uztwc=uztwc,
        uzfwc=min(held.uzfwc, now.uzfwm),
        lztwc=max(now.lztwm - (was.lztwm - held.lztwc), _ZERO),
        lzfsc=min(now.lzfsm, same_baseflow(held.lzfsc, was.lzsk, now.lzsk)),
        lzfpc=min(now.lzfpm, same_baseflow(held.lzfpc, was.lzpk, now.lzpk)),
        adimc=max(now.uztwm + now.lztwm - (was.uztwm + was.lztwm - held.adimc), uztwc),
    )
    carryover = {name: old_carryover.get(name, value) for name, value in new.initial.items()} | contents._asdict()
    if new.components and old.components and new.interval < old.interval:
        carryover["component_sums"] = NO_SUMS
    return carryover
