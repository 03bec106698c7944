"""A dot's race inside the page, for where it can have no address."""

from collections.abc import Callable
from typing import Any

import panel as pn

from ...core.problem import Problem
from ...kernels.rotations import default_budget
from ..shell.guard.gate import guard
from ..shell.page.base import BasePage
from ..shell.page.notices import Notices
from ..shell.page.text import lede
from ..shell.theme import escape
from ..shell.workers import explain
from ..widgets.building import build
from .picture import symbol_of, value_label
from .question import Point, Question


class OpenedRace:
    def __init__(self, notices: Notices, new_race: Callable[..., BasePage]) -> None:
        self.layout = pn.Column(sizing_mode="stretch_width", margin=0)
        self.race: BasePage | None = None
        self._notices = notices
        self._new_race = new_race
        self._version = 0
        self._opening = False

    async def open(self, question: Question, point: Point, seed: int) -> bool:
        """Whether it is now on show. Clicks that come meanwhile are dropped."""
        if self._opening:
            return False
        self.close()
        version, self._opening = self._version, True
        where = f"{symbol_of(question)} = {value_label(point.value)}"
        where += f", seed {seed}" if question.random else ""
        title = lede(f"<b>The race at {escape(where)}</b>")
        self.layout.objects = [title]
        try:
            problem = (await build(point.target.changed(seed=seed))).problem
            if version == self._version:
                self.layout.objects = [title, *self._body(question, point, problem)]
        except Exception as error:
            self.close()
            self._notices.add(explain(error), "error")
        finally:
            self._opening = False
        return self.race is not None

    def close(self) -> None:
        self._version += 1
        self.layout.objects = []
        if self.race:
            self.race.close()
            self.race = None

    def _body(self, question: Question, point: Point, problem: Problem) -> list[Any]:
        budget = default_budget(problem.dimension) if point.budget is None else point.budget
        self.race = self._new_race(problem, question.methods, budget=budget)
        self.race.url.detach()
        _, *body = self.race.body()  # the title stands for its opening sentence
        guard(pn.Column(*body), self._notices.add)
        return body
