"""Pages that work offline: the frame, and the report of a run."""
