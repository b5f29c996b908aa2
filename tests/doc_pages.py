"""Reading the manual's pages, and running their examples as a reader would.

Every Python block and every shell block (`sh`, or no language and a line that starts with `nwsrfs-ops` or `python`) is
run, in the page's order, in a copy of decks/ and golden/. A command must succeed unless it ends in `# exit status N`.
A comment on the line above a block changes its treatment:

    <!-- not run: REASON -->   it is only parsed
    <!-- output -->            the shell block before it prints these lines, in this order; `...` stands for others
"""

import os
import re
import shlex
import subprocess
import sys
from glob import glob
from itertools import pairwise
from typing import NamedTuple

from markdown_it import MarkdownIt
from support import ROOT, Done, command

from nwsrfs_ops.cli.main import command_parser

PROGRAM = "nwsrfs-ops"
PAGES = {
    path.relative_to(ROOT).as_posix(): path
    for pattern in ("README.md", "docs/**/*.md", "decks/**/*.md", "golden/**/*.md")
    for path in sorted(ROOT.glob(pattern))
}
# Anything else might install software or start a server, so a page has to mark it as not run.
FILE_TOOLS = {"cat", "cp", "diff", "echo", "grep", "gzip", "head", "ls", "mkdir", "mv", "printf", "sed", "tail", "tr"}
_MARKDOWN = MarkdownIt("commonmark").enable("table")
_MARKER = re.compile(r"<!-- (not run: \S.*|output) -->")
_COMMAND = re.compile(r"[^\n]*<< ?'?(\w+)'?.*?\n\1$|(?:\\\n|[^\n])+", re.S | re.M)


class Block(NamedTuple):
    line: int
    language: str
    marker: str
    text: str


def blocks(page):
    found = []
    for before, token in pairwise([None, *_MARKDOWN.parse(page)]):
        if token.type in ("fence", "code_block"):
            marker = before and before.type == "html_block" and _MARKER.fullmatch(before.content.strip())
            language = token.info.strip()
            if language in ("bash", "shell") or (
                not language and re.search(rf"^({PROGRAM}|python) ", token.content, re.M)
            ):
                language = "sh"
            found.append(Block(token.map[0] + 1, language, marker[1] if marker else "", token.content))
    return found


def links(page):
    inline = (child for token in _MARKDOWN.parse(page) for child in token.children or ())
    return [token.attrs.get("href") or token.attrs["src"] for token in inline if token.type in ("link_open", "image")]


def anchors(page):
    """The names that GitHub gives to the headings."""
    names = []
    for opening, heading in pairwise(_MARKDOWN.parse(page)):
        if opening.type == "heading_open":
            words = "".join(child.content for child in heading.children)
            names.append(re.sub(r"[^\w -]", "", words.lower()).replace(" ", "-"))
    return {f"{name}-{n}" if (n := names[:at].count(name)) else name for at, name in enumerate(names)}


def commands(script):
    """Each command of a shell block, with its continuation lines or its here-document."""
    return [match[0] for match in _COMMAND.finditer(script) if not match[0].startswith("#")]


def _words(line):
    """The words before the first pipe or redirection, and whether there is one."""
    lexer = shlex.shlex(line.replace("\\\n", " ").partition("\n")[0], posix=True, punctuation_chars=True)
    lexer.whitespace_split = True
    words = list(lexer)
    plain = next((at for at, word in enumerate(words) if word and set(word) <= set("<>|&;")), len(words))
    return words[:plain], plain < len(words)


def parse(line):
    """Raises SystemExit if this is a command of ours with wrong options."""
    words, _ = _words(line)
    if words[0] == PROGRAM:
        command_parser(words[1:2]).parse_args(words[1:])


def run(line):
    """Run one command in the current folder, check its exit status, and return all that it printed."""
    words, needs_shell = _words(line)
    assert words[0] in {PROGRAM, *FILE_TOOLS} and "--scheduler" not in words, f"mark as not run: {line}"
    if words[0] == PROGRAM and not needs_shell:
        done = command(*(name for word in words[1:] for name in sorted(glob(word)) or [word]))
    else:
        script = f'{PROGRAM}() {{ {shlex.quote(sys.executable)} -m nwsrfs_ops "$@"; }}\n{line}'
        shell = subprocess.run(
            ["bash", "-o", "pipefail", "-c", script],
            env=os.environ | {"HOME": os.getcwd()},
            stdin=subprocess.DEVNULL,
            capture_output=True,
            errors="replace",
        )
        done = Done(shell.returncode, shell.stdout, shell.stderr)
    stated = re.search(r"# exit status (\d+)", line)
    assert done.status == (int(stated[1]) if stated else 0), f"{line}\n{done.err}{done.out[-2000:]}"
    return done.err + done.out


def shows(printed, excerpt):
    """Whether the excerpt's lines are among those printed, in order. Spacing is ignored."""
    lines = iter(" ".join(line.split()) for line in printed.splitlines())
    patterns = (" ".join(line.split()) for line in excerpt.splitlines() if line.strip() not in ("", "..."))
    return all(
        any(re.fullmatch(".*".join(map(re.escape, pattern.split("..."))), line) for line in lines)
        for pattern in patterns
    )
