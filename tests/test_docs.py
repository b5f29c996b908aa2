"""The examples in the manual and in --help run as written, and the links lead somewhere. See doc_pages.py."""

import re
import runpy
import shutil
from pathlib import Path
from urllib.parse import unquote, urlsplit

import pytest
from doc_pages import PAGES, PROGRAM, anchors, blocks, commands, links, parse, run, shows
from support import DECKS, GOLDEN, ROOT, succeeds

from nwsrfs_ops.cli.main import COMMANDS

TEXTS = {name: path.read_text(encoding="utf-8") for name, path in PAGES.items()}
WITH_BLOCKS = [name for name, text in TEXTS.items() if blocks(text)]


@pytest.fixture
def clone(tmp_path, monkeypatch):
    """Stands in for a fresh clone. Of golden/, which is large, only what the examples name is copied."""
    monkeypatch.chdir(tmp_path)

    def fill(examples):
        shutil.copytree(DECKS, "decks")
        for folder in set(re.findall(r"\bgolden(?:/[\w-]+)?", examples)):
            shutil.copytree(GOLDEN.parent / folder, folder, dirs_exist_ok=True)

    return fill


def follow(page, name="page"):
    printed, scope = "", {"__name__": "__main__"}
    for block in blocks(page):
        place, skipped = f"{name}:{block.line}", block.marker.startswith("not run")
        if block.marker == "output":
            assert shows(printed, block.text), f"{place} is not what was printed:\n{printed}"
        elif block.language == "python":
            code = compile("\n" * block.line + block.text, name, "exec")
            if not skipped:
                exec(code, scope)
        elif block.language == "sh" and skipped:
            for line in commands(block.text):
                parse(line)
        elif block.language == "sh":
            printed = "".join(run(line) for line in commands(block.text))
        else:
            assert not re.search(rf"^(\$ )?{PROGRAM} [a-z-]+ ", block.text, re.M), f"{place}: label this block sh"


@pytest.mark.parametrize("name", WITH_BLOCKS)
def test_the_examples_of_a_page_run(name, clone):
    clone("".join(block.text for block in blocks(TEXTS[name]) if block.language in ("sh", "python")))
    follow(TEXTS[name], name)


@pytest.mark.parametrize("name", [*COMMANDS, "ptype hybrid", "ptype explicit", "ptype profile"])
def test_the_example_in_the_help_runs(name, clone):
    example = re.split(r"\nexamples?:\n", succeeds(*name.split(), "--help").out)[1]
    lines = commands(re.sub(r"(?m)^ +", "", example))
    assert lines[-1].startswith(f"{PROGRAM} {name} ")
    clone(example)
    for line in lines:
        run(line)


def broken_links(path, page):
    for link in links(page):
        address = urlsplit(link)
        if address.scheme:
            continue
        target = path.parent / unquote(address.path) if address.path else path
        if not target.exists() or (
            address.fragment and unquote(address.fragment) not in anchors(target.read_text(encoding="utf-8"))
        ):
            yield link


def test_every_link_leads_somewhere():
    assert [(name, link) for name, path in PAGES.items() for link in broken_links(path, TEXTS[name])] == []


def test_every_page_can_be_reached_from_the_readme():
    reached, waiting = set(), [ROOT / "README.md"]
    while waiting:
        if (path := waiting.pop()) in reached:
            continue
        reached.add(path)
        if path.is_dir():
            waiting += path.glob("*.md")
        elif path.suffix == ".md" and path.exists():
            addresses = map(urlsplit, links(path.read_text(encoding="utf-8")))
            waiting += [(path.parent / to.path).resolve() for to in addresses if to.path and not to.scheme]
    assert [name for name, path in PAGES.items() if name.startswith("docs/") and path not in reached] == []


def test_the_fidelity_page_names_every_folder_of_goldens():
    folders = [path for path in (*GOLDEN.iterdir(), *(GOLDEN / "reference").iterdir()) if path.is_dir()]
    names = [path.relative_to(GOLDEN).as_posix() for path in folders]
    assert [name for name in names if not re.search(f"`{name}[`/]", TEXTS["docs/fidelity.md"])] == []


@pytest.mark.parametrize(
    "page",
    [
        "```sh\nnwsrfs-ops check absent.txt\n```",
        "    nwsrfs-ops check absent.txt\n",
        "```sh\nnwsrfs-ops check absent.txt | cat\n```",
        "```sh\nnwsrfs-ops operations  # exit status 1\n```",
        "```sh\nnwsrfs-ops operations\n```\n<!-- output -->\n```text\nno such line\n```",
        "```text\nnwsrfs-ops check absent.txt\n```",
        "```sh\ntrue\n```",
        "```python\nassert False\n```",
        "<!-- not run: -->\n```sh\nnwsrfs-ops check absent.txt\n```",
        "<!-- not run: no such deck -->\n```sh\nnwsrfs-ops check absent.txt --no-such-option\n```",
    ],
)
def test_a_faulty_example_is_noticed(page, clone):
    with pytest.raises((AssertionError, SystemExit)):
        follow(page)


def test_a_faulty_link_is_noticed(clone):
    page = Path("page.md")
    page.write_text("# A `--b` c\n\n[1](#a---b-c) [2](#d) ![3](e.png) [4](page.md#a---b-c) [5](https://example.org/f)")
    assert list(broken_links(page, page.read_text())) == ["#d", "e.png"]


def test_the_example_observations_are_what_their_tool_makes():
    tables = runpy.run_path(ROOT / "tools" / "make_observations.py")["tables"]()
    assert {name: (DECKS / "soundings" / "input" / name).read_text().splitlines() for name in tables} == tables
