"""Rating curves as a deck defines them: the values of DEF-RC, their checks, their report and their punch."""
