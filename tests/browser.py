"""Opens a page in headless Chromium."""

import json
import os
import shutil
import subprocess
import tempfile
from html import unescape
from pathlib import Path
from typing import Any, NamedTuple

import pytest

CHROMIUM = shutil.which("chromium") or shutil.which("chromium-browser")
FLAGS = [
    "--headless",
    "--disable-gpu",
    "--disable-quic",
    "--no-first-run",
    "--disable-background-networking",
    "--disable-component-update",
    "--disable-sync",
]
if hasattr(os, "geteuid") and os.geteuid() == 0:  # Chromium does not start as root with its sandbox
    FLAGS.append("--no-sandbox")

needs_chromium = pytest.mark.skipif(not CHROMIUM, reason="Chromium is not installed")

# The page's own policy blocks outside resources, so an attempt to load one shows as a violation.
_WATCH = """<script>
const seen = {errors: [], outside: []};
addEventListener("error", event => seen.errors.push(event.message ?? "a resource failed"), true);
addEventListener("unhandledrejection", event => seen.errors.push(String(event.reason)));
addEventListener("securitypolicyviolation", event => seen.outside.push(event.blockedURI));
console.error = (...words) => seen.errors.push(words.join(" "));
addEventListener("load", () => setTimeout(async () => {
  try { seen.answer = await (async () => { QUESTION })(); } catch (fault) { seen.errors.push(String(fault)); }
  const all = selector => [...document.querySelectorAll(selector)];
  seen.outside.push(...performance.getEntriesByType("resource").map(entry => entry.name));
  seen.outside.push(...all("a").map(link => link.getAttribute("href") ?? link.getAttribute("xlink:href"))
    .filter(address => address && !address.startsWith("#")));
  seen.charts = all(".chart").filter(chart => chart.querySelector(".main-svg .trace")).length;
  seen.labels = all("svg text").map(label => label.textContent);
  seen.title = document.title;
  seen.text = document.body.innerText;
  document.documentElement.replaceChildren("SEEN" + JSON.stringify(seen) + "SEEN");
}, 200));
</script>"""


class Seen(NamedTuple):
    title: str
    text: str  # what a reader sees
    labels: list[str]  # the text in the charts
    charts: int  # how many have drawn a trace
    errors: list[str]
    outside: list[str]  # resources asked for, and links that leave the page
    answer: Any = None


def visit(path, question="", width=1200):
    """What the page shows once loaded. `question` is the body of an async script function that returns `answer`."""
    text = Path(path).read_text(encoding="utf-8")
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as folder:
        copy = Path(folder, "page.html")
        copy.write_text(text.replace("</head>", _WATCH.replace("QUESTION", question) + "</head>", 1), encoding="utf-8")
        dom = _chromium(folder, f"--window-size={width},900", "--dump-dom", copy.as_uri())
    return Seen(**json.loads(unescape(dom[dom.index("SEEN") + 4 : dom.rindex("SEEN")])))


def screenshot(path, picture, width=1200, height=1400):
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as folder:
        size = f"--window-size={width},{height}"
        _chromium(folder, size, "--hide-scrollbars", f"--screenshot={picture}", Path(path).resolve().as_uri())


def _chromium(folder, *words):
    line = [CHROMIUM, *FLAGS, f"--user-data-dir={folder}/profile", "--virtual-time-budget=10000", *words]
    return subprocess.run(line, capture_output=True, encoding="utf-8", timeout=300, check=True).stdout
