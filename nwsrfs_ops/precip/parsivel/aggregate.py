"""The form and rate of each record, and their summary over an operation's interval."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from ..forms import Form
from .classify import spectrum_form
from .codes import form_of_code
from .derived import rain_rate
from .records import Records, by_blocks, spectra_of

LIQUID = (Form.DRIZZLE, Form.DRIZZLE_WITH_RAIN, Form.RAIN)
_WET = [form for form in Form if form != Form.NONE]


class Aggregate(NamedTuple):
    """The records summed over intervals: one value for each interval, which ends at its time. NaN is missing."""

    times: NDArray[np.datetime64]
    amount_mm: NDArray[np.float64]  # what the records measured: gaps are not filled
    form: NDArray[np.float64]  # the Form that brought most water
    snow_share: NDArray[np.float64]  # of the water, 0 to 1; missing in a dry interval
    coverage: NDArray[np.float64]  # the share of the interval for which the rate is known


def recorded(records: Records, name: str) -> NDArray[np.float64]:
    """A numeric field, all NaN if the files lack it."""
    return np.asarray(records.fields.get(name, np.full(len(records.times), np.nan)), dtype=float)


def spectrum_forms(records: Records) -> NDArray[np.float64]:
    return np.where(records.has_spectrum, by_blocks(lambda block: spectrum_form(block.spectra), records), np.nan)


def spectrum_rates(records: Records) -> NDArray[np.float64]:
    return by_blocks(lambda block: rain_rate(block.spectra, block.interval_s), records)


def record_forms(records: Records) -> NDArray[np.float64]:
    """Each record's `Form`: by the instrument's code 4680, else by its code 4677, else from the spectrum."""
    forms = form_of_code(recorded(records, "code_4680"), 4680)
    forms = np.where(np.isnan(forms), form_of_code(recorded(records, "code_4677"), 4677), forms)
    open_ = np.flatnonzero(np.isnan(forms) & records.has_spectrum)
    forms[open_] = spectrum_forms(spectra_of(records, open_))
    return forms


def record_rates(records: Records, forms: NDArray[np.float64]) -> NDArray[np.float64]:
    """Each record's mm/h: the instrument's, else the spectrum's, which holds for liquid only."""
    intensity = recorded(records, "intensity_mm_h")
    rates = np.where(intensity >= 0, intensity, np.where(forms == Form.NONE, 0.0, np.nan))
    open_ = np.flatnonzero(np.isnan(rates) & np.isin(forms, LIQUID) & records.has_spectrum)
    rates[open_] = spectrum_rates(spectra_of(records, open_))
    return rates


def aggregate(records: Records, interval_h: int, shift_h: float = 0) -> Aggregate:
    """Sum the records over intervals counted from 00:00. A record belongs to the interval that holds its middle.

    `shift_h` is added to the records' times first.
    """
    if interval_h < 1 or interval_h % 1 or 24 % interval_h:
        raise ValueError(f"interval_h must be a whole number of hours that divides 24, not {interval_h!r}")
    if not len(records.times):
        return Aggregate(records.times, np.empty(0), np.empty(0), np.empty(0), np.empty(0))
    length_s = int(interval_h) * 3600
    seconds = np.broadcast_to(np.asarray(records.interval_s, dtype=float), records.times.shape)
    middles = records.times.astype("datetime64[s]").astype(np.int64) + shift_h * 3600 - np.nan_to_num(seconds) / 2
    ends = np.ceil(middles / length_s).astype(np.int64)
    slots = ends - ends.min()

    def total(values: NDArray[np.float64], chosen: NDArray[np.bool_]) -> NDArray[np.float64]:
        return np.bincount(slots, np.where(chosen, np.nan_to_num(values), 0.0)).astype(float)

    forms = record_forms(records)
    amounts = record_rates(records, forms) * seconds / 3600
    measured = ~np.isnan(amounts)
    coverage = np.minimum(total(seconds, measured) / length_s, 1.0)
    amount = np.where(coverage > 0, total(amounts, measured), np.nan)

    water = np.array([total(amounts, forms == form) for form in _WET])
    counts = np.array([total(np.ones(len(forms)), forms == form) for form in _WET])
    # Records count alike in a trace, and where a wet one has no rate: its form must not weigh nothing.
    unweighed = total(np.ones(len(forms)), (forms > Form.NONE) & ~measured) > 0
    weights = np.where(water.any(axis=0) & ~unweighed, water, counts)
    wet = weights.any(axis=0)
    dry = (total(np.ones(len(forms)), forms == Form.NONE) > 0) & ~(amount > 0)
    form = np.select([wet, dry], [np.array(_WET, dtype=float)[weights.argmax(axis=0)], float(Form.NONE)], np.nan)
    snow = np.array([form.snow_share for form in _WET]) @ weights
    share = np.minimum(snow / np.where(wet, weights.sum(axis=0), np.nan), 1.0)
    times = ((ends.min() + np.arange(len(amount))) * length_s).astype("datetime64[s]")
    return Aggregate(times, amount, form, share, coverage)
