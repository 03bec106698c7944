"""The sidebar, and the question that it and the toolbar come to."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import replace
from typing import Any

from ...algorithms import RIVALS
from ...core.errors import InputError
from ...experiments.comparing.request import SEEDS
from ...problems.sources import Function
from ...problems.targets import Target
from ..shell.page.notices import Notices
from ..widgets.budget import Budget
from ..widgets.chooser import Chooser
from ..widgets.fields import whole_field
from ..widgets.method_picker import MethodPicker
from .examples import Example
from .question import MAX_SEEDS, Question
from .variables import parsed_values, sensible_values, variables_of


class Settings:
    """`on_change` is called when `question` has changed by a visitor's hand."""

    def __init__(self, question: Question, notices: Notices, on_change: Callable[[], None]) -> None:
        self.question = question
        self._on_change = on_change
        self._showing = False
        self._edited = {question.vary: question.values}  # by variable, unless they are sensible
        if question.values == self._sensible(question):
            self._edited = {}
        source = question.target
        self._chooser = None if isinstance(source.source, Function) else Chooser(source, notices)
        self._picker = MethodPicker(question.methods)
        self._budget = Budget(source.dimension, question.budget, self._change_budget)
        self._seeds = whole_field("Seeds", "How many draws at each value.", 1, MAX_SEEDS)
        self._show()
        if self._chooser:
            self._chooser.param.watch(self._change_problem, "choice")
        self._picker.param.watch(lambda event: self._change(methods=event.new), "value")
        self._seeds.param.watch(self._change_seeds, "value")

    @property
    def widgets(self) -> list[Any]:
        problem = [self._chooser] if self._chooser else []
        return [*problem, self._seeds, self._picker, self._budget.field]

    def vary(self, name: str) -> None:
        self._change(vary=name)

    def type_values(self, text: str) -> None:
        """May raise `InputError`, and then changes nothing."""
        question = self.question
        try:
            self._edited[question.vary] = parsed_values(question.target, question.vary, text)
        except ValueError as error:
            raise InputError(f"The values {error}.") from None
        self._change()

    def show_example(self, example: Example) -> None:
        self._edited = {}
        defaults = {"seeds": list(range(SEEDS)), "methods": list(RIVALS), "budget": None}
        self._change(target=example.target, vary=example.vary, pinned=frozenset(), **defaults)

    def close(self) -> None:
        if self._chooser:
            self._chooser.close()

    def _change(self, **changes: Any) -> None:
        if self._showing:
            return
        question = replace(self.question, **changes)
        values = self._edited.get(question.vary) or self._sensible(question)
        self.question = replace(question, values=values)
        self._show()
        self._on_change()

    def _change_problem(self, event: Any) -> None:
        old, new = event.old, event.new
        if self._showing:
            return
        returning = self._chooser is not None and self._chooser.returning
        vary, budget = self.question.vary, self.question.budget
        if old.source is not new.source and not returning:
            self._edited = {}
            vary = _first_variable(new) if vary == _first_variable(old) else vary
        if old.dimension != new.dimension and not returning:
            budget = None
        vary = vary if vary in variables_of(new) else _first_variable(new)
        self._change(target=new, vary=vary, budget=budget)

    def _change_budget(self) -> None:
        self._change(budget=self._budget.chosen)

    def _change_seeds(self, event: Any) -> None:
        self._change(seeds=list(range(event.new or SEEDS)))

    @staticmethod
    def _sensible(question: Question) -> list[Any]:
        return sensible_values(question.target, question.vary, question.budget)

    def _show(self) -> None:
        question = self.question
        with self._quietly():
            if self._chooser:
                # A varied d stays on show, as the one at which K and the budget are given.
                hidden = ["seed"] if question.vary == "d" else ["seed", question.vary]
                self._chooser.param.update(choice=question.target, hidden=hidden)
            self._picker.value = question.methods
            self._budget.set(question.target.dimension, question.budget)
            self._budget.field.visible = self._chooser is not None and question.vary != "budget"
            self._seeds.param.update(value=len(question.seeds), visible=question.random)

    @contextmanager
    def _quietly(self) -> Iterator[None]:
        self._showing = True
        try:
            yield
        finally:
            self._showing = False


def _first_variable(source: Target) -> str:
    return next(iter(variables_of(source)))
