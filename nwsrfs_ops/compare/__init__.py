"""Differences between listings, series and folders, and regression cases."""
