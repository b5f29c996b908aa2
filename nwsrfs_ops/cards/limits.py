"""How large an input may be. docs/limits.md states these, and a test keeps the two equal.

Each is far above real use. They are there so that a wrong file or a mistyped year is refused
at once, before it takes the machine's memory.
"""

MOST_FILE_BYTES = 2_000_000_000
MOST_UNPACKED_BYTES = 2_000_000_000
MOST_CARDS = 1_000_000
MOST_STEPS = 10_000_000
