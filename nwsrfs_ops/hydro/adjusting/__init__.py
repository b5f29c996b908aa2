"""Adjusting simulated discharge and stage to observations."""
