"""Time series, their data types and units, and one module for each file format."""
