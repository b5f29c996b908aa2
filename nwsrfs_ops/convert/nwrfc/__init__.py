"""The parameter CSV of the Northwest River Forecast Center's models."""
