"""The Baldwin, revised Baldwin, Ramer and Bourgouin methods and their vote, as NOAA's UPP defines them."""
