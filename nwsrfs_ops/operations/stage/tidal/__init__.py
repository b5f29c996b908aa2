"""STAGEREV finds the daily balances of a simulated tidal stage, and ADJUST-H applies them."""
