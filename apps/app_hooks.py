"""Run once, when `panel serve apps/` starts."""

from givens_explorer.ui.kernels import warm_up


def on_server_loaded(server_context: object) -> None:
    warm_up()
