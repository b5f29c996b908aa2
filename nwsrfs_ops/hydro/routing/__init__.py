"""Channel routing."""
