"""The reproduction as one HTML file, which needs no server and no network."""

from bokeh.embed import components
from bokeh.resources import Resources

from ...experiments.summary import Figure
from ..shell.theme import FONT, PAPER
from . import text
from .plots import draw

_CSS = f"""
:root {{ color-scheme: light dark }}
body {{ max-width: 1560px; margin: 0 auto; padding: 24px; font: 15px/1.45 {FONT};
  background: {PAPER[False]}; color: #1c2128 }}
@media (prefers-color-scheme: dark) {{ body {{ background: {PAPER[True]}; color: #e6e9ee }} }}
h1 {{ margin: 0; font-size: 26px; font-weight: 500 }}
header > p {{ margin: 4px 0 12px }}
section {{ {"; ".join(f"{name}: {value}" for name, value in text.CARD.items())}; margin-top: 16px;
  display: grid; grid-template-columns: minmax(0, 2fr) minmax(0, 1fr); gap: 12px 32px }}
section > footer {{ grid-column: 1 / -1 }}
@media (max-width: 1000px) {{ section {{ grid-template-columns: minmax(0, 1fr) }} }}
{text.CSS}"""


def report(figures: dict[int, Figure]) -> str:
    """The figures with their claims, failures and origins."""
    plots = {str(number): draw(figure) for number, figure in figures.items() if figure.rows}
    script, places = components(plots) if plots else ("", {})
    # Only the raw scripts: the rendered ones would link to whatever Panel has registered.
    library = Resources(mode="inline", components=["bokeh"], log_level="warn").js_raw
    sections = "".join(
        f"<section><div>{text.heading(figure)}{places.get(str(number), '')}{text.caption(figure)}"
        f"</div>{text.findings(figure)}<footer>{text.source(figure)}</footer></section>"
        for number, figure in figures.items()
    )
    return f"""<!DOCTYPE html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>Givens factorization, reproduced</title>
<link rel="icon" href="data:,">
<style>{_CSS}</style>
</head>
<body>
<header>
<h1>Givens factorization, reproduced</h1>
<p>The experiments of {text.CITATION}, run again.</p>
{text.overview(list(figures.values()))}
</header>
<main>{sections}</main>
{"".join(f"<script>{source}</script>" for source in library)}
{script}
</body>
</html>
"""
