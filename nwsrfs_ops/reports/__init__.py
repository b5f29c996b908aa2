"""What a deck and its run put on paper and on disk."""
