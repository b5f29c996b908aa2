"""Stage and discharge at a gauge: converting one to the other, and adjusting them to observations."""
