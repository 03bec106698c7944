"""A still's document, and the frame that shows it."""

from collections.abc import Iterable

from ..assets import asset, bundle
from ..theme import FONT, escape

OFFLINE = (
    '<meta http-equiv="Content-Security-Policy" content="default-src \'none\'; script-src '
    "'unsafe-inline'; style-src 'unsafe-inline'; connect-src data:; img-src data:\">"
)
_FIRST_HEIGHT = 640  # pixels, until the still has told its own


def document(
    caption: str, body: str, styles: Iterable[str] = (), script: str = "shell/stills/picture.js"
) -> str:
    """`caption` is text, `body` HTML, `styles` CSS, and `script` a path under `ui`."""
    css = "".join([asset("shell/stills/picture.css"), *styles])
    return f"""<!DOCTYPE html>
<html lang="en">
<head>
<meta charset="utf-8">
{OFFLINE}
<style>body {{ font-family: {FONT} }}{css}</style>
</head>
<body>
{body}
<p class="caption">{escape(caption)}</p>
<script type="module">{bundle(script)}</script>
</body>
</html>
"""


def frame(title: str, *, content: str = "", address: str = "") -> str:
    """HTML that shows a document, given whole or by its address. It grows to fit."""
    source = f'src="{escape(address)}" loading="lazy"' if address else f'srcdoc="{escape(content)}"'
    style = f"display:block;width:100%;height:{_FIRST_HEIGHT}px;border:0"
    return (
        f'<iframe class="givens-still" title="{escape(title)}" style="{style}" {source}></iframe>'
        f"<script>{asset('shell/stills/grow.js')}</script>"
    )
