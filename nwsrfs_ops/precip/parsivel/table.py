"""Records and their aggregate as columns, and as CSV."""

import csv
import io
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ..forms import Form
from .aggregate import LIQUID, Aggregate, record_forms, record_rates, spectrum_forms
from .codes import synop_codes
from .derived import rain_rate, reflectivity
from .records import Records

Columns = dict[str, NDArray[Any]]
FORM_COLUMNS = ("form", "spectrum_form")


def record_columns(records: Records, limits: str = "classic") -> Columns:
    """What follows from each record, then the instrument's own single values, unchanged."""
    forms, from_spectrum = record_forms(records), spectrum_forms(records)
    rates = record_rates(records, forms)
    codes = synop_codes(from_spectrum, rates, limits)
    drops = records.has_spectrum & np.isin(forms, (Form.NONE, *LIQUID))
    columns: Columns = {
        "interval_s": np.broadcast_to(np.asarray(records.interval_s, dtype=float), forms.shape),
        "form": forms,
        "rate_mm_h": rates,
        "particles_in_spectrum": np.where(records.has_spectrum, records.spectra.sum(axis=(1, 2)), np.nan),
        "spectrum_form": from_spectrum,
        "spectrum_code_4680": codes.code_4680,
        "spectrum_code_4677": codes.code_4677,
        "spectrum_rate_mm_h": np.where(drops, rain_rate(records.spectra, records.interval_s), np.nan),
        "spectrum_reflectivity_dbz": np.where(drops, reflectivity(records.spectra, records.interval_s), np.nan),
    }
    return columns | {
        name: values for name, values in records.fields.items() if values.ndim == 1 and name not in columns
    }


def records_csv(records: Records, limits: str = "classic") -> str:
    return _csv(records.times, record_columns(records, limits))


def aggregate_csv(summary: Aggregate) -> str:
    columns = summary._asdict()
    return _csv(columns.pop("times"), columns)


def _csv(times: NDArray[np.datetime64], columns: Columns) -> str:
    text = io.StringIO()
    writer = csv.writer(text, lineterminator="\n")
    writer.writerow(["time", *columns])
    cells = [_cells(name, values) for name, values in columns.items()]
    writer.writerows(zip(np.datetime_as_string(times, "s").tolist(), *cells, strict=True))
    return text.getvalue()


def _cells(name: str, values: NDArray[Any]) -> list[str]:
    if values.dtype.kind not in "fiu":
        return [_as_text(str(value)) for value in values]
    if name in FORM_COLUMNS:
        return ["" if np.isnan(value) else Form(int(value)).label for value in values]
    return ["" if np.isnan(value) else f"{value:.0f}" if value % 1 == 0 else f"{value:.7g}" for value in values]


def _as_text(cell: str) -> str:
    """A spreadsheet would take these for formulas, METAR's -RA and +SN among them."""
    return "'" + cell if cell.startswith(("=", "+", "-", "@", "\t", "\r")) else cell
