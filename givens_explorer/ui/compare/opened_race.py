"""A dot's race inside the page, for where it can have no address."""

from collections.abc import Callable

import panel as pn

from ...experiments.comparing.standings import value_label
from ...kernels.rotations import default_budget
from ..shell.guard.gate import guard
from ..shell.page.base import BasePage
from ..shell.page.text import lede
from ..shell.theme import escape
from ..widgets.building import build
from .picture import symbol_of
from .question import Point, Question


class OpenedRace:
    """`on_shown` is called once a race is in `layout`."""

    def __init__(
        self, page: BasePage, new_race: Callable[..., BasePage], on_shown: Callable[[], None]
    ) -> None:
        self.layout = pn.Column(sizing_mode="stretch_width", margin=0)
        self.race: BasePage | None = None
        self._new_race = new_race
        self._opening = page.latest(lambda: on_shown() if self.race else self.close())

    def open(self, question: Question, point: Point, seed: int) -> None:
        self.close()
        where = f"{symbol_of(question)} = {value_label(point.value)}"
        where += f", seed {seed}" if question.random else ""
        title = lede(f"<b>The race at {escape(where)}</b>")
        self.layout.objects = [title]

        async def show() -> None:
            problem = (await build(point.target.changed(seed=seed))).problem
            budget = default_budget(problem.dimension) if point.budget is None else point.budget
            self.race = self._new_race(problem, question.methods, budget=budget, **point.options)
            _, *body = self.race.body()  # the title stands for its opening sentence
            guard(pn.Column(*body))
            self.layout.objects = [title, *body]

        self._opening.start(show)

    def close(self) -> None:
        self._opening.cancel()
        self.layout.objects = []
        if self.race:
            self.race.close()
            self.race = None
