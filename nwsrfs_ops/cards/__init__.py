"""Fixed-column text: numbered cards, field layouts, Fortran number rules and located messages."""
