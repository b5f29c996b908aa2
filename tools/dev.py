"""Run the example or the tests, after setting up .venv. Needs only Python.

python tools/dev.py example
python tools/dev.py test [PYTEST ARGUMENTS]
"""

import os
import subprocess
import sys
from pathlib import Path

ROOT = Path(__file__).resolve().parents[1]
VENV = ROOT / ".venv"
PYTHON = VENV / ("Scripts/python.exe" if os.name == "nt" else "bin/python")
OLDEST_PYTHON = (3, 11)

# What each command installs, and what it then runs.
COMMANDS = {
    "example": (".", ["nwsrfs_ops", "run", "decks/cedar/deck.txt", "--out", "out"]),
    "test": (".[test]", ["pytest", "-n", "auto"]),
}


def call(*words):
    return subprocess.call([str(word) for word in words], cwd=ROOT)


def make_environment():
    if PYTHON.exists() and (VENV / "complete").exists():
        return
    print(f"Making {VENV}", file=sys.stderr)
    if call(sys.executable, "-m", "venv", "--clear", VENV):
        sys.exit("Cannot make .venv. On Debian and Ubuntu, install the package python3-venv.")
    (VENV / "complete").touch()


def install(command, requirement):
    record = VENV / f"installed-for-{command}"
    # An editable install points at the checkout, so a moved one needs it again.
    wanted = os.fsencode(ROOT) + b"\n" + (ROOT / "setup.cfg").read_bytes()
    if record.exists() and record.read_bytes() == wanted:
        return
    print("Installing the project into .venv", file=sys.stderr)
    if call(PYTHON, "-m", "pip", "install", "--quiet", "--disable-pip-version-check", "--editable", requirement):
        sys.exit("The installation failed; pip says why above.")
    record.write_bytes(wanted)


def main(arguments):
    if not arguments or arguments[0] not in COMMANDS:
        print(__doc__, file=sys.stderr)
        return 0 if arguments[:1] in (["-h"], ["--help"]) else 2
    if sys.version_info < OLDEST_PYTHON:
        sys.exit("Python {}.{} or newer is needed.".format(*OLDEST_PYTHON))
    command, *others = arguments
    requirement, words = COMMANDS[command]
    make_environment()
    install(command, requirement)
    return call(PYTHON, "-m", *words, *others)


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
