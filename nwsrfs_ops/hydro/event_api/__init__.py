"""The event-based API models of the Middle Atlantic River Forecast Center: API-HAR and API-HAR2."""
