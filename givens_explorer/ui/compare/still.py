"""Compare without a kernel: its board, with all that has been run."""

import json
from typing import Any

from ..shell.assets import asset
from ..shell.stills.frames import document

_CAPTION = "A picture of the Compare page. To change it, or to see a dot's race, run the notebook."


def still(picture: dict[str, Any]) -> str:
    data = json.dumps(picture).replace("<", r"\u003c")  # so that no label can end the element
    body = f'<main></main><script type="application/json">{data}</script>'
    styles = asset("compare/board/board.css"), ".legend small { display: none }"
    return document(_CAPTION, body, styles, "compare/board/still.js")
