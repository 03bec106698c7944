"""The Compare page: methods on the same draws, at each value of one setting."""

from collections.abc import Callable, Iterable
from functools import partial
from typing import TYPE_CHECKING, Any

from ...core.errors import InputError
from ...core.plurals import counted
from ...core.problem import Problem
from ...experiments.comparing.request import SEEDS
from ...problems.sources import Function
from ..shell.connection.greeter import Greeter
from ..shell.page.base import BasePage
from ..shell.page.text import lede
from ..shell.theme import method_label
from ..widgets.budget import budget_field
from ..widgets.chooser import Chooser
from ..widgets.downloads import Download, Downloads
from ..widgets.examples_menu import examples_menu
from ..widgets.exponent_dial import ExponentDial
from ..widgets.method_picker import MethodPicker
from ..widgets.number_fields import Number, NumberFields
from . import examples, exports
from .answer import Answer
from .arguments import asked_settings
from .components import Board, Toolbar
from .dependent_settings import what_follows
from .opened_race import OpenedRace
from .picture import failures, picture
from .question import Question
from .settings import SEED_COUNT, CompareSettings
from .still import still

if TYPE_CHECKING:
    from networkx import Graph
    from numpy.typing import ArrayLike

_MOST_NOTES = 3  # of the targets: each draw may have its own


class ComparePage(BasePage):
    """All of `Compare` but the Race that a dot opens."""

    _title = "A comparison"

    def __init__(
        self,
        target: "str | Callable[..., object] | Problem | ArrayLike | Graph | None" = None,
        methods: Iterable[str] | None = None,
        *,
        seeds: int | Iterable[int] | None = None,
        **settings: object,
    ) -> None:
        given = settings or any(argument is not None for argument in (target, methods, seeds))
        asked = asked_settings(target, methods, seeds, settings) if given else {}
        self._settings = CompareSettings()
        super().__init__(self._settings, asked)
        question = self._settings.question()
        is_function = isinstance(question.target.source, Function)
        hidden = self._settings.hidden
        self._chooser = None if is_function else Chooser(self._settings, self.notices, hidden)
        self._answer = Answer(question, self, self._catch_up)
        self._lede = lede(examples.SENTENCE)
        self._toolbar = Toolbar(self._settings, self._press)
        self._board = Board(self._open_race, served=self.served)
        self._race = OpenedRace(self, self._new_race, self._scroll_to_race)
        tooltip = "Export every run so far, or Python that repeats this."
        self._downloads = Downloads(self.notices, tooltip, self._export)
        self._downloads.menu.items = [
            {"label": "Every run (.csv)", "kind": "table"},
            {"label": "Python lines (.py)", "kind": "code"},
        ]
        self._downloads.enable(True)
        self._greeted = False
        self._drawn = -1  # how many runs the board has
        self._take(question)
        self._settings.watch(
            self._change, "target", "vary", "listed", "seeds", "methods", "budget", "exponent"
        )
        self._settings.watch(self._change_measure, "measure")
        self.param.watch(lambda _: self._draw(), "dark")

    def body(self) -> list[Any]:
        greeter = Greeter(lambda _: self._greet())
        return [self._lede, self.notices, self._toolbar, self._board, self._race.layout, greeter]

    def sidebar(self) -> list[Any]:
        settings = self._settings
        dial = ExponentDial(settings, shown=lambda: settings.vary != "exponent")
        runs = _seeds_field(settings), MethodPicker(settings), dial
        if self._chooser is None:
            return [*runs, *self._downloads.layout]
        menu = examples_menu(examples.EXAMPLES, "a comparison", self._show_example)
        budget = budget_field(settings, shown=lambda: settings.vary != "budget")
        return [menu, self._chooser, *runs, budget, *self._downloads.layout]

    def close(self) -> None:
        super().close()
        self._race.close()
        if self._chooser:
            self._chooser.close()

    def _new_race(self, problem: Problem, methods: Iterable[str], **settings: Any) -> BasePage:
        """No page imports another, so `app/compare.py` supplies this."""
        raise NotImplementedError

    def _greet(self) -> None:
        self._greeted = True
        self._take(self._settings.question())

    def _change(self) -> None:
        self._lede.html = examples.SENTENCE
        self.notices.clear()
        self._race.close()
        self._take(self._settings.question())

    def _change_measure(self) -> None:
        self._renew()
        self._draw()

    def _renew(self) -> None:
        """Ask again if a method has been registered again: nothing tells the page of that."""
        if self._answer.question.redefined:
            self.notices.clear()
            self._take(self._settings.question())

    def _show_example(self, title: str) -> None:
        self._settings.show_example(examples.EXAMPLES[title])
        self._change()  # also if the settings were these already, so that it starts
        self._lede.html = examples.EXAMPLES[title].sentence

    def _press(self, label: str) -> None:
        if label == "Start":
            self.notices.clear()
            self._renew()
            self._answer.start()
        else:
            self._answer.stop()
        self._draw()

    def _take(self, question: Question) -> None:
        """Show a question, and set about it unless it is faulty or long."""
        for method in self._answer.question.redefined:
            if method in question.methods:
                remark = f"{method_label(method)} was registered again, so its runs are made again."
                self.notices.add(remark, "info")
        self._answer.ask(question)
        for remark in what_follows(question):
            self.notices.add(remark, "info")
        if self._answer.fault:
            self.notices.add(self._answer.fault, "error")
        elif self._greeted and self._answer.is_short:
            self._answer.start()
        self._draw()

    def _catch_up(self) -> None:
        self._renew()
        if self._answer.done == self._drawn:
            self._tell()
        else:
            self._draw()

    def _draw(self) -> None:
        question, rows = self._answer.question, self._answer.rows
        self._drawn = self._answer.done
        link = partial(self.link_to, "race") if self.served else None
        self._board.picture = picture(question, rows, self._settings.measure, link)
        for text in self._answer.notes[:_MOST_NOTES]:
            self.notices.add(text)
        for text in failures(question.runs, rows):
            self.notices.add(text, "error")
        self._tell()

    async def _still(self) -> str | None:
        return still(self._board.picture) if self._answer.done else None

    async def _final_still(self) -> str | None:
        if self._answer.fault:
            return None
        await self._answer.make_runs()
        self._draw()
        return await self._still()

    def _tell(self) -> None:
        self._renew_still()
        answer = self._answer
        share = self._drawn / len(answer.question.runs)
        can_start = self._greeted and share < 1 and not answer.fault
        button = "Stop" if answer.running else "Start" if can_start else ""
        self._toolbar.param.update(status=answer.status(), share=share, button=button)

    def _open_race(self, column: int, draw: int) -> None:
        self._renew()  # or the race would not be the dot's
        question = self._answer.question
        self._race.open(question, question.points[column], question.drawn_seeds[draw])

    def _scroll_to_race(self) -> None:
        self._board.opened += 1

    async def _export(self, item: dict[str, Any]) -> Download:
        question = self._answer.question
        if item["kind"] == "code":
            if self._answer.fault:
                raise InputError(f"There is no script to export. {self._answer.fault}")
            return "compare.py", exports.code_file(question, self._settings.measure)
        if (done := self._answer.done) < len(question.runs):
            self.notices.add(f"The file has what was done by then: {counted(done, 'run')}.", "info")
        return "compare.csv", exports.table_file(question, self._answer.rows)


def _seeds_field(settings: CompareSettings) -> NumberFields:
    def show() -> None:
        count = Number(SEED_COUNT, len(settings.seeds), optional=True)
        field.present({"seeds": count} if settings.target.is_random else {})

    field = NumberFields(lambda _, count: settings.edit(seeds=list(range(count or SEEDS))))
    settings.show_with(show, "target", "seeds")
    return field
