"""Scores of diagnosed against observed forms, and the temperature that best separates rain from snow."""
