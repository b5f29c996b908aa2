"""Damages clean decks card by card and whole, and sorts the outcomes. Run it for the counts over every golden deck."""

import re
import sys
from collections import Counter
from functools import cache
from pathlib import Path

from support import golden_decks

from nwsrfs_ops.core.messages import has_errors
from nwsrfs_ops.deck.formats.reader import parse_deck
from nwsrfs_ops.deck.formats.repair.writing import corrections
from nwsrfs_ops.files.text import read_text, split_lines

CAUSES = ("holds a tab", "spacing has collapsed")


def unexpanded(line, stop):
    """As `unexpand -a`: two blanks or more that reach a tab stop become a tab."""
    return "".join(re.sub("  +$", "\t", line[start : start + stop]) for start in range(0, len(line), stop))


DAMAGES = {
    "collapsed": lambda line: " ".join(line.split()),
    "squeezed": lambda line: re.sub(" +", " ", line),
    "indent kept": lambda line: re.sub(r"(?<=\S) +", " ", line),
    "tabs of 8": lambda line: unexpanded(line.rstrip(), 8),
    "tabs of 4": lambda line: unexpanded(line.rstrip(), 4),
    "tabs between words": lambda line: re.sub("  +", "\t", line.rstrip()),
}


def read(lines):
    return parse_deck("\n".join(lines) + "\n", Path("deck.txt"))


def values(deck):
    """What each line gave, but for the blanks within free text, which nothing can restore."""
    specs, found = [deck.period_spec, *(rating.spec for rating in deck.rating_definitions)], {}
    for segment in deck.definitions:
        specs += [segment.header, *(part.spec for part in (*segment.definitions, *segment.steps))]
        found |= {step.place.line: (step.identifier, step.name, step.previous_name) for step in segment.steps}
    for path, value, origin in (entry for spec in specs for entry in spec.all_values()):
        if path[-1] == "right_heading":  # PLOT-TUL's heading is one line of free text in two fields
            line = origin.place.line
            found[line] = ("".join((*found[line], *value.split())).replace(" ", ""),)
            continue
        for line in {place.line for place in origin.parts}:
            found[line] = (*found.get(line, ()), " ".join(value.split()) if isinstance(value, str) else value)
    return found


@cache
def clean_values(lines):
    return values(read(lines))


def outcome(clean, damaged):
    expected, deck = clean_values(tuple(clean)), read(damaged)
    if not has_errors(deck.messages):
        return "same" if values(deck) == expected else "misread"
    errors = [message for message in deck.messages if message.severity == "error" and message.text]
    named = [message for message in errors if any(cause in message.text for cause in CAUSES)]
    if len(named) < len(errors):
        return "other errors too" if named else "other errors only"
    cards = corrections(errors)
    if len(cards) < len(errors):  # the rest are typed again, as a user would
        listed = {message.location.line for message in errors}
        retyped = read([cards.get(n, clean[n - 1] if n in listed else line) for n, line in enumerate(damaged, 1)])
        if has_errors(retyped.messages):
            alone = read([cards.get(n, line) for n, line in enumerate(clean, 1)])
            return "refused" if values(alone) == expected else "wrong fix"
        return "refused" if values(retyped) == expected else "wrong fix"
    fixed = read([cards.get(number, line) for number, line in enumerate(damaged, 1)])
    return "fixed" if values(fixed) == expected and not has_errors(fixed.messages) else "wrong fix"


def cases(path, damage):
    """The line that is damaged, or 0 for all, with the clean and the damaged deck."""
    clean = split_lines(read_text(path))
    damaged = [damage(line) for line in clean]
    changed = [index for index, line in enumerate(clean) if line.rstrip() != damaged[index].rstrip()]
    for index in changed:
        yield index + 1, clean, [*clean[:index], damaged[index], *clean[index + 1 :]]
    if changed:
        yield 0, clean, damaged


if __name__ == "__main__":
    for name in sys.argv[1:] or DAMAGES:
        counts = {"one card": Counter(), "whole deck": Counter()}
        for case, path in golden_decks().items():
            for line, clean, damaged in cases(path, DAMAGES[name]):
                result = outcome(clean, damaged)
                counts["one card" if line else "whole deck"][result] += 1
                if result not in ("same", "fixed", "refused"):
                    print(f"  {result}: {case}, line {line}", repr(clean[line - 1]) if line else "")
        for extent, found in counts.items():
            print(f"{name}, {extent}: {dict(sorted(found.items()))}", flush=True)
