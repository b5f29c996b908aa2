"""API-HAR and API-HAR2: the event-based API models of the Middle Atlantic River Forecast Center.

`har/` and `har2/` have what differs between the two, and the modules beside them what they share.
"""
