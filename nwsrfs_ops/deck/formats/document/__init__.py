"""A deck as a TOML or JSON document with named parameters."""

import re

FORMAT = "nwsrfs-ops deck"
VERSION = 2  # version 1 gave every key, and no data_dir; one reader serves both

_JSON_START = re.compile(r'\s*\{\s*(?:"[^"\n]*"\s*:|\}\s*$)')
_JSON_LINE = re.compile(r'^[ \t]*"format"[ \t]*:[ \t]*"nwsrfs-ops', re.MULTILINE)
_TOML_LINE = re.compile(
    r"""^[ \t]*(?:["']?format["']?[ \t]*=[ \t]*["']nwsrfs-ops|\[\[ *(?:segments|operations|ratings) *\]\])""",
    re.MULTILINE,
)


def is_json(text: str) -> bool:
    return bool(_JSON_START.match(text) or _JSON_LINE.search(text))


def is_document(text: str) -> bool:
    """Whether this is TOML or JSON, and not cards."""
    return is_json(text) or bool(_TOML_LINE.search(text))
