"""Sacramento soil-moisture accounting."""
