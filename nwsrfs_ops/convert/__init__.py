"""Conversion of decks and series, one module per target."""
