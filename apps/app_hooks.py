"""Run once, when `panel serve apps/` starts."""

from givens_explorer.ui.shell.app import prepare


def on_server_loaded(server_context: object) -> None:
    prepare()
