"""The OTT Parsivel disdrometer: its files, and what follows from its spectra."""
