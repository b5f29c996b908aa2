"""SNOW-17: snow accumulation and melt."""
