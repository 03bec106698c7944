"""The results that come with the package.

In a checkout, this takes over every finished figure of an output folder, and rewrites the tables
in `docs/reproducing.md`:

    python -m givens_explorer.experiments.shipped DIR
"""

import argparse
from dataclasses import asdict, replace
from pathlib import Path

from ..core.errors import InputError
from .captions import sizes
from .claims import Verdict, judge
from .profiles import plan
from .store import Store, read_json, write_json, write_text
from .summary import Figure, summarise

DATA = Path(__file__).with_name("results.json")
DOCS = Path(__file__).parents[2] / "docs" / "reproducing.md"
_START = (
    "<!-- Written by `python -m givens_explorer.experiments.shipped DIR`, down to the mark. -->\n"
)
_END = "<!-- End of the written tables. -->"


def shipped(data: Path = DATA) -> dict[int, Figure]:
    """The shipped figures, by number."""
    content = read_json(data, "results") or {"figures": []}
    return {figure["number"]: Figure(**figure) for figure in content["figures"]}


def refresh(folder: Path, data: Path = DATA, docs: Path = DOCS) -> list[int]:
    """Ship the figures of `folder` whose trials have all ended, keep the rest, and say which."""
    text = docs.read_text("utf-8") if docs.is_file() else ""
    before, _, rest = text.partition(_START)
    if _END not in rest:
        raise InputError(f"{docs} has no marked tables to rewrite. Run this in a checkout.")
    old = shipped(data)
    found = (_completed(figure, old.get(n)) for n, figure in summarise(Store(folder)).items())
    fresh = {
        # A failure's reason may quote a path on this machine.
        figure.number: replace(figure, failures=dict.fromkeys(figure.failures, ""))
        for figure in found
        if figure.finished and figure.finished + len(figure.failures) == figure.planned
    }
    if not fresh:
        raise InputError(f"{folder} holds no finished figure. Name the --output of `reproduce`.")
    figures = dict(sorted((old | fresh).items()))
    write_json(data, "results", {"figures": list(map(asdict, figures.values()))}, indent=0)
    write_text(docs, before + _START + tables(figures) + rest[rest.index(_END) :])
    return list(fresh)


def _completed(figure: Figure, old: Figure | None) -> Figure:
    """A figure of graphs keeps its shipped rows for any method that has not been run again."""
    if figure.number < 5 or old is None or old.profile != figure.profile or not figure.finished:
        return figure
    rows, kept = [], []
    for labels, _ in plan(figure.profile, figure.number):
        missing = [] if figure.where(method=labels["method"]) else old.where(**labels)
        rows += figure.where(**labels) + missing
        kept += missing
    return replace(
        figure,
        rows=rows,
        commits=sorted({*figure.commits, *(old.commits if kept else ())}),
        hardware=sorted({*figure.hardware, *(old.hardware if kept else ())}),
        finished=figure.finished + sum(row["samples"] for row in kept),
        seconds=round(figure.seconds + sum(row["samples"] * row["seconds"] for row in kept), 1),
    )


def tables(figures: dict[int, Figure]) -> str:
    """The claims and the sizes behind them, in Markdown.

    Only a claim that does not simply hold has its measurement. The report has those of the others,
    and each figure's command, time and commits.
    """
    lines = ["", "| Figure | The paper's claim | Rule | Verdict |", "|---" * 4 + "|"]
    runs: dict[tuple[str, str], list[str]] = {}
    for number, figure in figures.items():
        for claim, rule, measured, verdict in judge(figure):
            said = f"**{verdict}**" if verdict == Verdict.HOLDS else f"**{verdict}.** {measured}"
            lines.append(f"| {number} | {claim} | {rule} | {said} |")
        runs.setdefault((figure.profile, sizes(figure)), []).append(str(number))
    lines += ["", "| Figure | Profile | Sizes |", "|---" * 3 + "|"]
    for (profile, size), numbers in runs.items():
        lines.append(f"| {', '.join(numbers)} | `{profile}` | {size} |")
    machines = sorted({machine for figure in figures.values() for machine in figure.hardware})
    return "\n".join([*lines, "", f"Computed on {'; '.join(machines)}."]) + "\n\n"


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description="Ship the finished figures of an output folder.")
    parser.add_argument("folder", type=Path)
    try:
        print("Shipped figures", *refresh(parser.parse_args().folder))
    except InputError as error:
        parser.exit(2, f"{error}\n")
