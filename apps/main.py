"""`panel serve apps/` runs this once for every visitor."""

from givens_explorer.ui.app import build

build().servable()
