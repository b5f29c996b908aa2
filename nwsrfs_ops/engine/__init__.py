"""Running a deck: finding its data, computing, and keeping its state."""
