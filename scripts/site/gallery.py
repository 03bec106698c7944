"""The Race's Examples, as saved races on one page."""

import re
from contextlib import closing
from pathlib import Path

from givens_explorer.ui.race import saved
from givens_explorer.ui.race.examples import EXAMPLES, Example
from givens_explorer.ui.race.feed import RaceFeed
from givens_explorer.ui.shell.stills.frames import frame
from givens_explorer.ui.shell.theme import escape
from givens_explorer.ui.widgets.settings import rotations_for

_LARGEST = 256  # rows: a larger race takes minutes to run, and tens of megabytes
_LEAD = """# Gallery

These are the Examples of the dashboard's [Race](docs/dashboard.md#the-race), saved so that they
play here. Each *lane* shows one method at work on the same matrix. Press **Play**, or drag the
timeline to any rotation. The curves under the lanes are
[the measures](docs/concepts.md#three-measures).
"""


def write(page: Path, folder: Path) -> None:
    folder.mkdir(parents=True)
    sections, left_out = [_LEAD], []
    for title, example in EXAMPLES.items():
        if example.target.dimension > _LARGEST:
            left_out.append(f"“{title}”")
            continue
        print(f"Racing: {title}", flush=True)
        name = re.sub(r"\W+", "-", title.lower()).strip("-") + ".html"
        (folder / name).write_bytes(_race_file(example))
        address = f"{folder.name}/{name}"
        link = f'<p><a href="{address}">Open this race by itself</a></p>'
        sections.append(
            f"## {title}\n\n```{{raw}} html\n{frame(title, address=address)}{link}\n```\n"
        )
    sections.append(f"Too large for this page, and only in the dashboard: {', '.join(left_out)}.\n")
    page.write_text("\n".join(sections), "utf-8")


def _race_file(example: Example) -> bytes:
    problem, graph, _ = example.target.build()
    budget, options = (
        rotations_for(problem.dimension, example.budget),
        {"exponent": example.exponent},
    )
    race = RaceFeed(problem, example.methods, budget, graph, options, speed=example.speed)
    with closing(race):
        race.finish()
        if failures := [lane.failure for lane in race.lanes if lane.failure]:
            raise SystemExit(f"A race on {problem.name} has failed: {failures[0]}")
        return saved.race_file(race, escape(example.sentence), example.view)
