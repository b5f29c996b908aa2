"""Keyword cards, whose fields are words in any columns: DEF-RC has them, and so do the reservoir operations."""
