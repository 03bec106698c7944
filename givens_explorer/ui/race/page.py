"""The front page: methods factorize one matrix side by side."""

import os
import sys
import time
from collections.abc import Iterable
from contextlib import closing, nullcontext
from typing import Any

from ...algorithms import METHODS, RIVALS, check_target, checked_methods, warnings_about
from ...core.checks import whole_number
from ...core.errors import InputError, collect_notes, note
from ...core.problem import Kind, Problem, as_problem, is_graph
from ...core.storage import atomic_write
from ...problems.targets import target_of
from ..shell.page.address import one_of, some_of
from ..shell.page.base import BasePage
from ..shell.page.text import lede
from ..shell.theme import escape
from ..shell.workers import MEMORY
from ..widgets.budget import Budget, read_budget
from ..widgets.chooser import Chooser
from ..widgets.examples_menu import examples_menu
from ..widgets.method_picker import MethodPicker
from ..widgets.parsing import read_target
from . import examples, saved
from .close_up import CloseUp, Examiner
from .export_menu import ExportMenu
from .feed import Feed, RaceFeed, memory_needed
from .live import LivePlayer

_TYPICAL = (
    ' <a href="{}" style="color:inherit;white-space:nowrap" '
    'title="Compare these methods over many draws.">Is this typical?</a>'
)
_LARGE = 20  # megabytes: `save` announces a file past this
_ADDRESSED_VIEWS = "residual", "wiring", "graph"


class RacePage(BasePage):
    """All of `Race` but its Microscope."""

    def __init__(
        self,
        problem: Any = None,
        methods: Iterable[str] | None = None,
        *,
        budget: int | None = None,
    ) -> None:
        names = None if methods is None else checked_methods(methods)
        budget = None if budget is None else whole_number("budget", budget)
        content = problem if problem is None or is_graph(problem) else as_problem(problem)
        if isinstance(content, Problem):
            _refuse_misfits(names or [], content)
        super().__init__()
        url = self.url
        choice = read_target(url, target_of("planted")) if content is None else target_of(content)
        names = names or url.read("methods", list(RIVALS), some_of(METHODS))
        budget = read_budget(url) if budget is None else budget
        self._budget = Budget(choice.dimension, budget, self._change)
        self._building = self.latest(self._clear_unless_built)
        self._setting = False
        self._memory = MEMORY.reserve()
        self._sentence = examples.SENTENCE
        self._measure: str | None = None  # of the example, for Compare
        self._lede = lede(self._sentence)
        self._chooser = Chooser(choice, self.notices)
        self._picker = MethodPicker(names)
        view = url.read("view", "residual", one_of(_ADDRESSED_VIEWS))
        if view == "graph" and choice.source.kind is not Kind.GRAPH:
            self.notices.add("In the address, view=graph needs a graph. Using residual.")
            view = "residual"
        self._close_up = CloseUp(self, self._microscope)
        loading = Feed(names, "waiting", "Loading…")
        self._player = LivePlayer(loading, view, self.notices, self._attend, self._close_up)
        self._exports = ExportMenu(self.notices, self._file, self._player.export_picture)
        self._player.param.watch(self._write_address, "view")
        self._player.param.watch(self._make_room, "examined")
        self._chooser.param.watch(self._change, "choice")
        self._picker.param.watch(self._change, "value")
        self.param.watch(self._say, "dark")
        self._say()

    def save(self, path: str | os.PathLike[str]) -> None:
        """Run the race to its end, and write one HTML file that plays it with no server."""
        with atomic_write(path) as file:
            shown = self._player.feed
            own = nullcontext(shown) if isinstance(shown, RaceFeed) else closing(self._unseen())
            with own as feed:
                if (size := saved.megabytes(feed)) > _LARGE:
                    print(f"{path} will take up to about {size:,.0f} MB.", file=sys.stderr)
                while not feed.hurry(feed.lanes):
                    time.sleep(0.02)
                file.write(self._file(feed))

    def body(self) -> list[Any]:
        return [self._lede, self.notices, self._player, self._close_up.layout]

    def sidebar(self) -> list[Any]:
        menu = examples_menu(examples.EXAMPLES, "a race", self._show_example)
        return [menu, self._chooser, self._picker, self._budget.field, *self._exports.layout]

    def close(self) -> None:
        super().close()
        last = Feed(self._picker.value, "idle", "Stopped. Run the cell again for a new race.")
        self._player.close(last)
        self._close_up.close()
        self._chooser.close()
        self._exports.close()
        self._memory.release()

    def _microscope(self) -> Examiner:
        """No page imports another, so `app/race.py` supplies this."""
        raise NotImplementedError

    def _unseen(self) -> RaceFeed:
        """The race of the present settings, when no browser is showing it."""
        if self.closed:
            raise InputError("This race was closed when its cell was run again. Make a new one.")
        target = self._chooser.choice.build()
        for text in target.notes:
            note(text)
        return RaceFeed(target.problem, self._picker.value, self._budget.rotations, target.graph)

    def _file(self, feed: RaceFeed) -> bytes:
        return saved.race_file(feed, self._sentence, self._player.view)

    def _say(self, event: Any = None) -> None:
        """The opening sentence; and if this race has an address, the way to many like it."""
        typical = ""
        if self.served and (problem := self._chooser.choice.query()):
            problem.pop("seed", None)
            link = self.link_to(
                "compare",
                **problem,
                methods=self._picker.value,
                budget=self._budget.chosen,
                measure=self._measure,
            )
            typical = _TYPICAL.format(escape(link))
        self._lede.html = self._sentence + typical

    def _write_address(self, event: Any = None) -> None:
        self.url.write(
            **self._chooser.choice.query(),
            methods=self._picker.value,
            budget=self._budget.chosen,
            view=self._player.view if self._player.view in _ADDRESSED_VIEWS[1:] else None,
        )

    def _make_room(self, event: Any) -> None:
        self._lede.visible = not self._player.examined

    def _attend(self, present: bool) -> None:
        """A race lasts while a browser is connected: a reload must not wait for its own memory."""
        if present:
            self._restart()
            return
        self._building.cancel()
        self._player.present(Feed(self._picker.value))
        self._exports.close()
        self._chooser.forget()
        self._memory.release()

    def _change(self, event: Any = None) -> None:
        if self._setting:
            return
        if (d := self._chooser.choice.dimension) != self._budget.dimension:
            self._budget.set(d, self._budget.chosen if self._chooser.returning else None)
        self._sentence, self._measure = examples.SENTENCE, None
        self.notices.clear()
        self._restart()

    def _show_example(self, title: str) -> None:
        example = examples.EXAMPLES[title]
        self._setting = True
        self._chooser.choice, self._picker.value = example.target, list(example.methods)
        self._budget.set(example.target.dimension, example.budget)
        self._sentence, self._measure = example.sentence, example.measure
        self.notices.clear()
        self._restart(play=True, view=example.view, speed=example.speed)

    def _restart(self, **opening: object) -> None:
        self._setting = False
        if self.closed:
            return
        choice, methods, budget = self._chooser.choice, self._picker.value, self._budget.rotations
        self._write_address()
        self._say()
        try:
            self._memory.resize(memory_needed(choice, len(methods), budget))
        except InputError as error:
            self.notices.add(str(error), "error")
            self._building.cancel()
            self._clear_unless_built()
            return
        self._exports.withdraw()
        status = f"Building the problem, d = {choice.dimension}…"
        self._player.present(Feed(methods, "waiting", status))

        async def build() -> None:
            problem, graph, notes = await self._chooser.build()
            feed = RaceFeed(problem, methods, budget, graph, **opening)
            self._player.present(feed)
            self._exports.offer(choice, feed)
            for text in *notes, *warnings_about(methods, problem, budget):
                self.notices.add(text)

        self._building.start(build)

    def _clear_unless_built(self) -> None:
        if not self._player.feed.lanes:
            self._memory.release()
            self._player.present(Feed(self._picker.value))


def _refuse_misfits(methods: Iterable[str], problem: Problem) -> None:
    """In the cell that asks for the race, and not later in a lane. The page will say the notes."""
    with collect_notes():
        for method in methods:
            check_target(method, problem, budget=0)
