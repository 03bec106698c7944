"""Run once, when `panel serve apps/` starts."""

import gc


def on_server_loaded(server_context: object) -> None:
    gc.disable()  # importing makes little garbage, yet a quarter of its time goes on looking for it
    try:
        from givens_explorer.ui.app.dashboard import prepare

        prepare()
    finally:
        gc.enable()
