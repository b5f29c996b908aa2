"""The answer of a profile method: one form, or several that are equally possible."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from ..forms import Form

# One bit for each form, so that a tie is their union. Labels list them in this order.
MISSING, RAIN, SNOW, FREEZING_RAIN, ICE_PELLETS, NONE = 0, 1, 2, 4, 8, 16
_BITS = {
    Form.RAIN: RAIN,
    Form.SNOW: SNOW,
    Form.FREEZING_RAIN: FREEZING_RAIN,
    Form.ICE_PELLETS: ICE_PELLETS,
    Form.NONE: NONE,
}
_LABELS = np.array(["+".join(form.label for form, bit in _BITS.items() if bits & bit) for bits in range(NONE + 1)])


@dataclass(frozen=True, eq=False)
class Candidates:
    """The forms that a method allows in each column. Several are alternatives, not mixed precipitation."""

    _bits: NDArray[np.uint8]

    def labels(self) -> NDArray[np.str_]:
        """Names such as `snow` or `none`; a tie is joined by `+`, and a missing result is empty."""
        return np.asarray(_LABELS[self._bits])

    def has(self, form: Form) -> NDArray[np.bool_]:
        """Where `form` is the answer or one side of a tie. False where the result is missing."""
        return np.asarray((self._bits & _BITS.get(form, MISSING)) != 0)

    @property
    def missing(self) -> NDArray[np.bool_]:
        """Where the input lacks a value that the method needs."""
        return np.asarray(self._bits == MISSING)

    @property
    def tied(self) -> NDArray[np.bool_]:
        """Where more than one form is possible."""
        return np.asarray(~self.missing & ~np.isin(self._bits, list(_BITS.values())))
