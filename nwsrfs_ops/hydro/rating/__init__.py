"""Rating curves: the relation between stage and discharge at a gage."""
