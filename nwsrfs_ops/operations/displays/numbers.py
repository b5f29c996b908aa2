"""Numbers in the narrow columns of a plot."""

import numpy as np

from ...cards.numbers import write_fixed


def four_characters(value: np.float32) -> str:
    """The number in four characters, with as many decimals as fit. Without room for one, it is truncated."""
    if not -100 < value < 10000:
        return "****"
    if value >= 100 or value <= -10:
        return f"{int(value)}."[:4]
    if value < 0:
        decimals = 2 if value > -1 else 1
    else:
        decimals = 3 if value < np.float32(0.9995) else 2 if value < np.float32(9.995) else 1
    return write_fixed(float(value) + 0.0, 4, decimals, False)
