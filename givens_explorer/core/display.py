"""Short tables for notebooks."""

from html import escape


def html_table(title: str, rows: dict[str, object], footnote: str = "") -> str:
    """All of the text is escaped, since a name may come from a file."""
    cell = 'style="text-align: left"'
    body = "".join(
        f"<tr><th {cell}>{escape(name)}</th><td {cell}>{escape(str(value))}</td></tr>"
        for name, value in rows.items()
    )
    note = f"<p><small>{escape(footnote)}</small></p>" if footnote else ""
    return f'<p><b>{escape(title)}</b></p><table style="margin-left: 0">{body}</table>{note}'
