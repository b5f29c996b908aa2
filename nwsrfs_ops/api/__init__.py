"""The Python interface, with pandas in and out. Import its names from `nwsrfs_ops`."""
