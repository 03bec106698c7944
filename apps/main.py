"""`panel serve apps/` runs this once for every visitor."""

from givens_explorer.ui.shell.app import build

build().servable()
