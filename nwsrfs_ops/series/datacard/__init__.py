"""DATACARD, the legacy's file format for one time series, or for several ESP traces."""
