"""The words around the paper's figures, as HTML: the page and the report share them."""

import re
from base64 import b64encode
from collections import Counter

from ...core.plurals import listed
from ...core.trace import EPSILON
from ...experiments.captions import TITLES, origin, sizes
from ...experiments.claims import Finding, Verdict, judge
from ...experiments.summary import Figure
from ..shell.theme import FONT, escape
from .marks import Style
from .plots import styles

CITATION = (
    "Thomas Frerix and Joan Bruna, “Approximating Orthogonal Matrices with Effective Givens "
    "Factorization”, ICML 2019"
)

_BADGES = {
    Verdict.HOLDS: ("✓", "#009e73"),
    Verdict.PARTLY: ("◐", "#e69f00"),
    Verdict.FAILS: ("✕", "#d53e2f"),
    Verdict.UNTESTED: ("–", "#7d8590"),
}
_SHAPES = {
    "circle": '<circle cx="13" cy="6" r="3.5"/>',
    "square": '<path d="M10 3h6v6h-6z"/>',
    "triangle": '<path d="M13 1.5l4.5 8h-9z"/>',
    "diamond": '<path d="M13 1l3.5 5-3.5 5-3.5-5z"/>',
}
_GRAPHS = "Each method has n log₂ n rotations, and lower is better."
_READING = {
    1: "The share of non-zero entries in a product of K random rotations.",
    2: "The target has K = d log₂ d planted rotations. Bands are one standard deviation, "
    f"and the level line is an error of {EPSILON}.",
    3: f"Nε is the first number of L1 steps with an error under ε = {EPSILON}. "
    "Bars are one standard deviation. The dashed lines are d log₂ d, for each d. In the shaded "
    "corner, a target is over half non-zero and d log₂ d rotations are enough.",
    4: "η is the slope of log Nε against log d. Bars are one standard error.",
    5: f"{_GRAPHS} Bars are one standard deviation.",
    6: _GRAPHS,
}

CSS = f"""
.paper {{ font: 14px/1.45 {FONT}; overflow-wrap: break-word }}
.paper h2 {{ margin: 0 0 2px; font-size: 18px; font-weight: 500 }}
.paper p {{ margin: 0 }}
.paper a {{ color: inherit }}
.paper .quiet {{ opacity: .72 }}
.paper .small {{ font-size: 12.5px }}
.paper .caption {{ margin-top: 8px }}
.paper sub {{ line-height: 0 }}
.paper .line {{ display: flex; flex-wrap: wrap; gap: 4px 16px; align-items: center }}
.paper .legend {{ margin-top: 10px; font-size: 13px }}
.paper .legend svg {{ margin-right: 5px; vertical-align: -1px }}
.paper .badge {{ padding: 1px 9px; border: 1px solid; border-radius: 12px; white-space: nowrap;
  font-size: 12.5px; font-weight: 500; display: inline-block }}
.paper .claim + .claim {{ margin-top: 10px; padding-top: 10px; border-top: 1px solid #7d859033 }}
.paper .claim .badge {{ float: right; margin: 0 0 2px 12px }}
.paper .claim b {{ font-weight: 600 }}
.paper .claim p + p {{ margin-top: 3px }}
.paper .failed {{ margin: 8px 0; padding: 6px 10px; border-left: 4px solid #d53e2f;
  border-radius: 6px; background: #d53e2f22; max-height: 150px; overflow: auto }}
.paper code {{ font-size: 12px }}
"""
CARD = {"border": "1px solid #7d859044", "border-radius": "12px", "padding": "16px min(20px, 3vw)"}


def overview(figures: list[Figure]) -> str:
    """The tally of verdicts, and which profile they rest on."""
    tally = Counter(finding.verdict for figure in figures for finding in judge(figure))
    badges = "".join(
        _badge(verdict, f": {tally[verdict]}") for verdict in Verdict if tally[verdict]
    )
    profiles = list(dict.fromkeys(figure.profile for figure in figures))
    source = f"{listed(f'“{name}”' for name in profiles)} profile{'s' if len(profiles) > 1 else ''}"
    scale = "" if profiles == ["paper"] else " A verdict speaks only for the sizes stated with it."
    note = f"{tally.total()} claims, judged on the {source}.{scale}"
    return _block(f'<div class="line">{badges}<span class="quiet">{escape(note)}</span></div>')


def heading(figure: Figure) -> str:
    """The title, the sizes, any failed trials, and the legend."""
    legend = "".join(_key(style, figure.number) for style in styles(figure).values())
    return _block(
        f'<h2><span class="quiet">Figure {figure.number}.</span> {TITLES[figure.number]}</h2>'
        f'<p class="quiet">{escape(sizes(figure))}</p>{_failures(figure)}'
        f'<div class="line legend">{legend if figure.rows else "No trial has finished."}</div>'
    )


def caption(figure: Figure) -> str:
    """How to read the plots."""
    return _block(f'<p class="caption small quiet">{_typeset(" ".join(_notes(figure)))}</p>')


def findings(figure: Figure) -> str:
    """The paper's claims, each with its verdict."""
    return _block("".join(map(_finding, judge(figure))))


def source(figure: Figure) -> str:
    """The numbers as a download, and the run that they came from."""
    data = b64encode(figure.to_csv().encode()).decode()
    link = (
        f'<a download="figure-{figure.number}.csv" href="data:text/csv;base64,{data}" '
        'title="Download the numbers behind this figure.">CSV</a>'
    )
    run = f"<code>{escape(figure.command)}</code>" if figure.command else "Computed just now"
    return _block(f'<p class="small quiet">{link} · {run} · {escape(origin(figure))}</p>')


def _notes(figure: Figure) -> list[str]:
    notes = [_READING[figure.number]]
    if figure.number == 3 and any(row["n_eps"] is None for row in figure.rows):
        notes.append("A cross at the budget, d(d−1)/2, means that some samples never reached ε.")
    if figure.number == 2 and figure.where(method="best"):
        notes.append("Best plans for its budget, so each of its points is a run of its own.")
    if figure.number in (5, 6):
        notes.append(
            "The error compares with one arbitrary basis of each repeated eigenvalue's space; the "
            "eigenspace error accepts any."
        )
        if any(row["rebased"] for row in figure.rows):
            notes.append("Best re-chooses that basis, so compare it by eigenspace error.")
        if figure.where(method="spectral"):
            notes.append("Spectral, like Jacobi, aims only at the off-diagonal norm.")
    return notes


def _failures(figure: Figure) -> str:
    if not figure.failures:
        return ""
    keys: dict[str, list[str]] = {}
    for key, reason in figure.failures.items():
        keys.setdefault(reason, []).append(key)
    lines = "".join(
        f"<p>{escape(reason)} <code>{escape(', '.join(own))}</code></p>"
        for reason, own in keys.items()
    )
    count = f"{len(figure.failures)} of {figure.planned} trials failed."
    return f'<div class="failed small" role="alert"><b>{count}</b>{lines}</div>'


def _finding(finding: Finding) -> str:
    return (
        f'<div class="claim"><p>{_badge(finding.verdict)}<b>{_typeset(finding.claim)}</b></p>'
        f"<p>{_typeset(finding.measured)}</p>"
        f'<p class="small quiet">Rule: {_typeset(finding.rule)}</p></div>'
    )


def _typeset(words: str) -> str:
    """Plain text as HTML, with no line break inside a formula."""
    whole = re.sub(r" (log₂?|[=≤±<]) ", "\xa0\\1\xa0", words)
    return escape(whole).replace("Nε", "N<sub>ε</sub>")


def _badge(verdict: Verdict, suffix: str = "") -> str:
    sign, color = _BADGES[verdict]
    look = f"border-color:{color};background:{color}26"
    return f'<span class="badge" style="{look}">{sign} {verdict}{suffix}</span>'


def _key(style: Style, number: int) -> str:
    dash = ' stroke-dasharray="4 3"' if style.dashed else ""
    line, shape = f'<path d="M0 6h26" stroke-width="2"{dash}/>', _SHAPES[style.marker]
    if number == 2:
        mark = shape if style.marker == "diamond" else line
    else:
        mark = '<path d="M1 1h24v10H1z"/>' if number == 6 else line + shape
    paint = f'stroke="{style.color}" fill="{style.color}" fill-opacity="{style.opacity}"'
    return f'<span><svg width="26" height="12" {paint}>{mark}</svg>{escape(style.label)}</span>'


def _block(content: str) -> str:
    return f'<div class="paper">{content}</div>'
