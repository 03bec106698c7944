"""`panel serve apps/` runs this once for every visitor."""

from givens_explorer.ui.app.dashboard import build

build().servable()
