"""Numbers for the compiled steps, where a plain literal would widen the arithmetic to float64."""

import numpy as np

ZERO, ONE, TWO, FOUR = np.float32(0), np.float32(1), np.float32(2), np.float32(4)
TRACE = np.float32(0.00001)  # MM; a store with less is empty
LAST_BASEFLOW = np.float32(0.0001)  # MM; a remainder this small drains at once
LEAST_TO_PERCOLATE = np.float32(0.01)  # MM
INCREMENTS_PER_MM = np.float32(0.2)
MOST_INCREMENTS = np.float32(20_000)  # 100 M of water in one step
