"""The card operations, one module or package each, and what they are given to set up and to run."""
