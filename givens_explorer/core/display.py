"""Text for people: in notebooks, in CSV files, and while they wait."""

import re
from html import escape

COMPILING = "Compiling the numerical kernels. The first time only, for some seconds…"


def html_table(title: str, rows: dict[str, object], footnote: str = "") -> str:
    """All of the text is escaped, since a name may come from a file."""
    cell = 'style="text-align: left"'
    body = "".join(
        f"<tr><th {cell}>{escape(name)}</th><td {cell}>{escape(str(value))}</td></tr>"
        for name, value in rows.items()
    )
    note = f"<p><small>{escape(footnote)}</small></p>" if footnote else ""
    return f'<p><b>{escape(title)}</b></p><table style="margin-left: 0">{body}</table>{note}'


def as_text(name: object) -> str:
    """A name for a CSV file. A spreadsheet would run one that begins like a formula.

    >>> as_text("=1+1"), as_text("Brest"), as_text(-3)
    ("'=1+1", 'Brest', '-3')
    """
    text = str(name)
    runs = re.match(r"[\t\r]|\s*[-=+@]", text) and not re.fullmatch(r"-\d+(\.\d+)?", text)
    return f"'{text}" if runs else text
