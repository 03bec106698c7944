"""The way from `/apps/` to `/apps`.

Panel answers at both, but links its scripts by relative paths, which hold only without the slash.
`panel serve` lets an app add no handler, so the browser has to move itself.
"""

from typing import Any

import panel as pn

_MOVE = """<!DOCTYPE html>
<title>Givens Explorer</title>
<script>
  const address = new URL(location)
  address.pathname = address.pathname.replace(/\\/+$/, "")
  if (address.href !== location.href) location.replace(address)
</script>"""


def has_trailing_slash() -> bool:
    """An app that is served at the root has no other address."""
    context: Any = pn.state.curdoc and pn.state.curdoc.session_context
    name = (pn.state.app_url or "").strip("/")
    return bool(context and name and context.request.path.endswith(f"{name}/"))


def without_the_slash() -> pn.Template:
    return pn.Template(_MOVE)
