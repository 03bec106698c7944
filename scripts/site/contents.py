"""The site's front page and its tables of contents, all made from the README."""

import re
from collections.abc import Iterable
from pathlib import Path

_MANUAL = "## The manual\n"
_PAGE = re.compile(r"^\| \[.*?\]\((docs/[\w-]+)\.md\)", re.MULTILINE)
_SECTIONS = "Manual <manual>", "Lessons <notebooks/index>", "Gallery <gallery>", "reference/index"
_WAYS_IN = """
New here? Read [the concepts](docs/concepts.md), watch a race in [the gallery](gallery.md), or go
through [the lessons](notebooks/index.md). None of them needs anything installed.
"""


def write(source: Path, readme: str) -> None:
    """The README's last section, which lists the manual's pages, becomes a page of its own."""
    front, pages = readme.split(_MANUAL)
    title_and_lead, rest = front.split("\n![", 1)
    index = f"{title_and_lead}{_WAYS_IN}\n![{rest}{toctree(_SECTIONS)}"
    (source / "index.md").write_text(index, "utf-8")
    (source / "manual.md").write_text(
        f"# The manual\n{pages}{toctree(_PAGE.findall(pages))}", "utf-8"
    )


def toctree(entries: Iterable[str], *, hidden: bool = True) -> str:
    option = ":hidden:" if hidden else ":maxdepth: 1"
    return "\n".join(["", "```{toctree}", option, *entries, "```", ""])
