"""A deck as input for the snow17 and sac-sma modules of NextGen."""
