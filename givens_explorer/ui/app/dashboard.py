"""The served app: a header with the pages and the theme switch, around the page asked for."""

import gc
from functools import partial
from importlib import import_module
from typing import Any

import panel as pn
import panel_material_ui as pmui
from param.parameterized import Event

from ... import ui
from ..shell.assets import asset
from ..shell.connection.banner import Connection
from ..shell.guard.gate import guard
from ..shell.guard.patches import sift_patches
from ..shell.internals import never_busy
from ..shell.page.address import one_of, opening_query
from ..shell.page.base import SIDEBAR_WIDTH, BasePage
from ..shell.theme import MATERIAL, NEEDS_SERVER
from .header import Header
from .trailing_slash import has_trailing_slash, without_the_slash
from .warm_up import warm_up_later

PAGES = {
    "race": ("Race", "Race", "watch the methods factorize one matrix side by side."),
    "compare": ("Compare", "Compare", "see who wins over many draws, and when."),
    "microscope": ("Microscope", "Microscope", "choose one rotation at a time yourself."),
    "fourier": ("GraphFourier", "Graph Fourier", "use a factorization as a fast transform."),
    "paper": ("Paper", "Paper", "the paper's figures, reproduced."),
}
"""By their name in the address: the class, the title and the tooltip."""


def prepare() -> None:
    """Get a server ready, once, before its first visitor."""
    import_module(".race", __package__)
    # Every closed tab sets off a full collection, which stalls all others: spare it the libraries.
    gc.freeze()
    racing = import_module("..shell.precompile", __package__).warm_up()
    racing.add_done_callback(lambda _: warm_up_later())


def build() -> pmui.Page | pn.Template:
    """One visitor's app."""
    if has_trailing_slash():
        return without_the_slash()
    query = opening_query()
    name = query.read("page", "race", one_of(PAGES))
    page: BasePage = getattr(ui, PAGES[name][0])()
    for complaint in query.complaints:
        page.notices.add(complaint)
    page.history.page = name
    links = {key: list(entry[1:]) for key, entry in PAGES.items()}
    shell = pmui.Page(
        title="Givens Explorer",
        site_url="",
        header=[
            Header(links=links, current=name, dark=page.param.dark, margin=0, align="center"),
            Connection(width=0, height=0, margin=0),
            page.history,
        ],
        sidebar=[_drawer(settings)] if (settings := page.sidebar()) else [],
        main=page.body(),
        sidebar_width=SIDEBAR_WIDTH,
        sidebar_variant="persistent",
        sidebar_resizable=False,
        busy_indicator=None,
        dark_theme=page.dark,
        theme_config=MATERIAL,
        template=asset("app/document.html") if pn.__version__.startswith("1.9.") else None,
        raw_css=[asset("shell/connection/banner.css")],
        stylesheets=[asset("app/material.css")],
    )
    never_busy(shell)
    guard(shell)
    if page.served and pn.state.curdoc:
        sift_patches(pn.state.curdoc)
    shell.param.watch(partial(_follow_theme, page), "dark_theme")
    return shell


def _drawer(settings: list[Any]) -> pn.Column:
    return pn.Column(
        *settings, sizing_mode="stretch_width", margin=(6, 0), css_classes=[NEEDS_SERVER]
    )


def _follow_theme(page: BasePage, event: Event) -> None:
    page.dark = event.new
    page.history.theme = "dark" if page.dark else "default"
