"""The command line: one module per command, each with `add_arguments` and `execute`."""
