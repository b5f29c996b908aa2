"""Give damaged files to the commands, and list what does not end in a result or a located error.

    python tools/fuzz.py --seconds 60             each kind of file for a minute
    python tools/fuzz.py deck --first 50000       other cases, of decks only
    python tools/fuzz.py deck --case 17 --keep d  one case again, with its files left in d/

The cases run in a child process with limited memory, so a hang or a crash is a finding too. It needs a Unix.
"""

import faulthandler
import multiprocessing
import os
import resource
import sys
import time
import traceback
from argparse import ArgumentParser
from pathlib import Path

sys.path.insert(0, str(Path(__file__).parents[1] / "tests"))
os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")

from fuzzing import KINDS, try_case

HANG_SECONDS = 60  # the first run compiles the models
MEMORY_BYTES = 6_000_000_000


def work(kind, until, number, accepted, found):
    resource.setrlimit(resource.RLIMIT_AS, (MEMORY_BYTES, MEMORY_BYTES))
    faulthandler.enable()
    seen = set()
    while time.time() < until:
        faulthandler.dump_traceback_later(HANG_SECONDS, exit=True)
        try:
            accepted.value += try_case(kind, number.value)
        except Exception as fault:
            found.value += 1
            frame = traceback.extract_tb(fault.__traceback__)[-1]
            words = "".join(filter(str.isalpha, str(fault).rpartition(": error: ")[2][:45]))
            if (sign := (frame.filename, frame.lineno, words)) not in seen:
                seen.add(sign)
                place = f"{Path(frame.filename).name}:{frame.lineno}"
                print(
                    f"{kind} --case {number.value}: {type(fault).__name__} at {place}: {str(fault)[:500]}", flush=True
                )
        number.value += 1


def fuzz(kind, first, seconds):
    """The number of cases with a finding. Like ones are printed once."""
    number, accepted, found = (multiprocessing.RawValue("q", start) for start in (first, 0, 0))
    until = time.time() + seconds
    while time.time() < until:
        child = multiprocessing.Process(target=work, args=(kind, until, number, accepted, found))
        child.start()
        child.join()
        if child.exitcode:
            print(f"{kind} --case {number.value}: hangs or crashes, with status {child.exitcode}", flush=True)
            found.value += 1
            number.value += 1
    print(f"{kind}: {number.value - first} cases, {accepted.value} accepted, {found.value} findings", flush=True)
    return found.value


def main():
    parser = ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("kinds", nargs="*", metavar="KIND", help=f"of {', '.join(KINDS)} (default: all)")
    parser.add_argument("--seconds", type=float, default=60, help="for each kind (default: %(default)s)")
    parser.add_argument("--first", type=int, default=0, help="the number of the first case")
    parser.add_argument("--case", type=int, help="try only this case, and show its traceback")
    parser.add_argument("--keep", type=Path, metavar="DIR", help="a new folder for the files of --case")
    options = parser.parse_args()
    if unknown := set(options.kinds) - set(KINDS):
        parser.error(f"there is no kind {unknown.pop()}")
    if options.case is None:
        return int(sum(fuzz(kind, options.first, options.seconds) for kind in options.kinds or KINDS) > 0)
    if len(options.kinds) != 1:
        parser.error("--case needs one KIND")
    if options.keep:
        options.keep.mkdir(parents=True, exist_ok=True)
    print("accepted" if try_case(options.kinds[0], options.case, options.keep) else "refused")
    return 0


if __name__ == "__main__":
    sys.exit(main())
