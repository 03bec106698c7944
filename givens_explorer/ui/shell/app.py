"""The served app: a header with the pages and the theme switch, around the page asked for."""

import gc
import logging
from functools import partial
from importlib import import_module

import panel as pn
import panel_material_ui as pmui
from param.parameterized import Event
from tornado.websocket import WebSocketClosedError

from ... import ui
from .address import Url, one_of
from .internals import never_busy
from .page import SIDEBAR_WIDTH, BasePage
from .theme import MATERIAL

PAGES = {
    "race": ("Race", "Race", "watch the methods factorize one matrix side by side."),
    "microscope": ("Microscope", "Microscope", "choose one rotation at a time yourself."),
    "fourier": ("GraphFourier", "Graph Fourier", "use a factorization as a fast transform."),
    "paper": ("Paper", "Paper", "the paper's figures, reproduced."),
}
"""By their name in the address: the class, the title and the tooltip."""

_HEADER = "#22345a"
_STYLE = {
    "& .MuiAppBar-root": {"backgroundColor": _HEADER, "backgroundImage": "none", "color": "#fff"},
    "& .MuiToolbar-root": {"minHeight": "48px"},
    "& .MuiAppBar-root h3": {"fontSize": "1.2rem", "fontWeight": 500, "color": "#fff"},
}


def _is_news(record: logging.LogRecord) -> bool:
    """A tab that closes while a frame is on its way is no error."""
    return not (record.exc_info and isinstance(record.exc_info[1], WebSocketClosedError))


logging.getLogger("asyncio").addFilter(_is_news)


def prepare() -> None:
    """Get a server ready, once, before its first visitor."""
    import_module("..race.page", __package__)
    # Every closed tab sets off a full collection, which stalls all others: spare it the libraries.
    gc.freeze()
    import_module("..race.warm_up", __package__).warm_up()


def build() -> pmui.Page:
    """One visitor's app."""
    complaints: list[str] = []
    name = Url(complaints.append).read("page", "race", one_of(PAGES))
    page: BasePage = getattr(ui, PAGES[name][0])()
    for complaint in complaints:
        page.notices.add(complaint)
    page.url.write_shell(page=name)
    links = {key: _link(key, current=key == name, dark=page.dark) for key in PAGES}
    shell = pmui.Page(
        title="Givens Explorer",
        site_url="",
        header=list(links.values()),
        sidebar=[pn.Spacer(height=6), *settings] if (settings := page.sidebar()) else [],
        main=page.body(),
        sidebar_width=SIDEBAR_WIDTH,
        sidebar_resizable=False,
        busy_indicator=None,
        dark_theme=page.dark,
        theme_config=MATERIAL,
        sx=_STYLE,
    )
    never_busy(shell)
    shell.param.watch(partial(_follow_theme, page, links), "dark_theme")
    return shell


def _link(name: str, *, current: bool, dark: bool) -> pmui.Button:
    _, title, tooltip = PAGES[name]
    return pmui.Button(
        label=title,
        href=_address(name, dark),
        description=f"{title}: {tooltip}",  # also its accessible name
        variant="text",
        margin=(0, 2, 0, 24 if name == "race" else 2),
        sx={"color": "#fff", "px": 1.5, "backgroundColor": "#ffffff2b" if current else None},
    )


def _address(name: str, dark: bool) -> str:
    return f"?page={name}&theme=dark" if dark else f"?page={name}"


def _follow_theme(page: BasePage, links: dict[str, pmui.Button], event: Event) -> None:
    page.dark = event.new
    page.url.write_shell(theme="dark" if page.dark else "default")
    for name, link in links.items():
        link.href = _address(name, page.dark)
