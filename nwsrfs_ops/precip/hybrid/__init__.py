"""The form of precipitation from model levels, after the preform_hybrid plugin of FMI's Himan."""
