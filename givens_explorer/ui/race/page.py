"""The front page: methods factorize one matrix side by side."""

import os
import sys
from collections.abc import Iterable
from contextlib import closing, nullcontext
from typing import TYPE_CHECKING, Any, Literal

import param

from ...algorithms import (
    RIVALS,
    check_target,
    checked_methods,
    checked_shared_option,
    warnings_about,
)
from ...core.checks import whole_number
from ...core.errors import InputError, collect_notes, note
from ...core.problem import Kind, Problem, as_problem, is_graph
from ...core.result import Result
from ...core.storage import atomic_write
from ...problems.targets import target_of
from ..shell.page.base import BasePage
from ..shell.page.text import lede
from ..shell.theme import escape
from ..shell.workers import MEMORY
from ..widgets.budget import budget_field
from ..widgets.chooser import Chooser
from ..widgets.examples_menu import examples_menu
from ..widgets.exponent_dial import ExponentDial
from ..widgets.method_picker import MethodPicker
from . import examples, saved, still
from .close_up import CloseUp, Examiner
from .export_menu import ExportMenu
from .feed import Feed, RaceFeed, memory_needed
from .kept_example import KeptExample, is_set
from .live import LivePlayer
from .settings import RaceSettings

if TYPE_CHECKING:
    from networkx import Graph
    from numpy.typing import ArrayLike

_TYPICAL = (
    ' <a href="{}" style="color:inherit;white-space:nowrap" '
    'title="Compare these methods over many draws.">Is this typical?</a>'
)
_LARGE = 20  # megabytes: `save` announces a file past this


class RacePage(BasePage):
    """All of `Race` but its Microscope."""

    results = param.List(item_type=Result, constant=True, doc="Of the lanes that have finished.")

    _title = "A race"

    def __init__(
        self,
        problem: "Problem | ArrayLike | Graph | None" = None,
        methods: Iterable[str] | None = None,
        *,
        budget: int | None = None,
        exponent: float | None = None,
    ) -> None:
        names = None if methods is None else checked_methods(methods)
        budget = None if budget is None else whole_number("budget", budget)
        if exponent is not None:
            exponent = checked_shared_option("exponent", exponent, names or RIVALS)
        content = problem if problem is None or is_graph(problem) else as_problem(problem)
        if isinstance(content, Problem):
            _refuse_misfits(names or [], content)
        self._settings = settings = RaceSettings(self._check_memory)
        target = None if content is None else target_of(content)
        given = {"target": target, "methods": names, "budget": budget, "exponent": exponent}
        super().__init__(settings, {name: given[name] for name in given if given[name] is not None})
        self._memory = MEMORY.reserve()
        self._building = self.latest(self._clear_unless_built)
        self._example: examples.Example | None = None
        self._chosen: dict[str, examples.Example] = {}  # to which Back and Forward may return
        self._kept_example = KeptExample(settings, self._tell_of)
        self._lede = lede(examples.SENTENCE)
        self._chooser = Chooser(settings, self.notices)
        self._close_up = CloseUp(self._microscope)
        loading = self._without_race("waiting", "Loading…")
        self._player = LivePlayer(
            loading, self.notices, self._attend, self._collect, self._close_up
        )
        self._player.param.watch(self._make_room, "examined")
        self._exports = ExportMenu(self.notices, self._file, self._player.export_picture)
        settings.bind(self._player, "view", "view")
        settings.watch(self._change, "target", "methods", "budget", "exponent")
        self.param.watch(self._say, "dark")
        self.history.param.watch(self._say, "page")  # which it has only in the dashboard
        self._say()

    def save(self, path: str | os.PathLike[str]) -> None:
        """Run the race to its end, and write one HTML file that plays it with no server.

        Parameters
        ----------
        path : str or path
            Where to write. The file appears whole or not at all.

        Raises
        ------
        InputError
            If the file cannot be written, or the race was closed by running its cell again.

        Examples
        --------
        >>> from pathlib import Path
        >>> from tempfile import TemporaryDirectory
        >>> import givens_explorer as gx
        >>> from givens_explorer import ui
        >>> race = ui.Race(gx.hadamard(8), methods=["l1"])
        >>> with TemporaryDirectory() as folder:
        ...     race.save(Path(folder, "race.html"))
        >>> race.results[0].stop_reason
        'exact'
        """
        with atomic_write(path) as file:
            saved.mind_the_name(path)
            shown = self._player.feed
            own = nullcontext(shown) if isinstance(shown, RaceFeed) else closing(self._unseen())
            with own as feed:
                if (size := saved.megabytes(feed)) > _LARGE:
                    print(f"{path} will take up to about {size:,.0f} MB.", file=sys.stderr)
                feed.finish()
                file.write(self._file(feed))
                self._collect(feed)

    def body(self) -> list[Any]:
        return [self._lede, self.notices, self._player, self._close_up.layout, self._kept_example]

    def sidebar(self) -> list[Any]:
        menu = examples_menu(examples.EXAMPLES, "a race", self._show_example)
        methods, budget = MethodPicker(self._settings), budget_field(self._settings)
        dial = ExponentDial(self._settings)
        return [menu, self._chooser, methods, dial, budget, *self._exports.layout]

    def close(self) -> None:
        super().close()
        last = self._without_race("idle", "Stopped. Run the cell again for a new race.")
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
        settings = self._settings
        problem, graph, notes = settings.target.build()
        for text in notes:
            note(text)
        return RaceFeed(problem, settings.methods, settings.rotations, graph, settings.options)

    def _without_race(self, phase: Literal["waiting", "idle"] = "idle", status: str = "") -> Feed:
        return Feed(self._settings.methods, phase, status, self._settings.options)

    def _file(self, feed: RaceFeed) -> bytes:
        return saved.race_file(feed, self._sentence, self._settings.view)

    @property
    def _sentence(self) -> str:
        if self._example:
            return self._example.sentence
        return examples.SYMMETRIC_SENTENCE if self._is_symmetric else examples.SENTENCE

    @property
    def _is_symmetric(self) -> bool:
        return self._settings.target.source.kind is Kind.SYMMETRIC

    def _say(self, event: Any = None) -> None:
        """The opening sentence; and if this race has an address, the way to many like it."""
        self._lede.html = self._sentence + self._way_to_compare()

    def _way_to_compare(self) -> str:
        if not (self.history.page and self._settings.target.query()):
            return ""
        usual = "off_diagonal" if self._is_symmetric else None
        measure = (self._example and self._example.measure) or usual
        query = self._settings.query() | {"seed": None, "view": None, "measure": measure}
        return _TYPICAL.format(escape(self.link_to("compare", **query)))

    def _make_room(self, event: Any) -> None:
        self._lede.visible = not self._player.examined

    def _attend(self, present: bool) -> None:
        """A race lasts while a browser is connected: a reload must not wait for its own memory."""
        if present:
            self._restart()
            return
        self._building.cancel()
        self._player.present(self._without_race())
        self._exports.close()
        self._chooser.forget()
        self._memory.release()

    def _collect(self, feed: Feed) -> None:
        results = [lane.result for lane in feed.lanes if lane.result]
        if results != self.results:
            with param.parameterized.edit_constant(self):
                self.results = results
            self._renew_still()

    async def _still(self) -> str | None:
        shown = self._player.feed
        if not isinstance(shown, RaceFeed):
            return None
        return await still.of_shown(shown, self._settings.options, self._file)

    async def _final_still(self) -> str:
        with closing(self._unseen()) as feed:
            text = await still.when_ended(feed, self._file)
            self._collect(feed)
        return text

    def _check_memory(self, size: int) -> None:
        """A race on show is not given up for one that cannot start."""
        if self._player.feed.lanes:
            self._memory.check(size)

    def _tell_of(self, example: examples.Example | None) -> None:
        self._example = example
        self._kept_example.remember(example)
        self._say()

    def _change(self, example: examples.Example | None = None) -> None:
        again = (chosen for chosen in self._chosen.values() if is_set(chosen, self._settings))
        self._tell_of(example or next(again, None))
        self.notices.clear()
        self._restart(**({"play": True, "speed": example.speed} if example else {}))

    def _show_example(self, title: str) -> None:
        example = self._chosen[title] = examples.EXAMPLES[title]
        values = {name: getattr(example, name) for name in ("target", "budget", "view", "exponent")}
        if self._settings.adopt(values | {"methods": list(example.methods)}):
            self._change(example)

    def _restart(self, **opening: object) -> None:
        if self.closed:
            return
        settings = self._settings
        target, methods, budget = settings.target, settings.methods, settings.rotations
        options = settings.options
        self._exports.withdraw()
        status = f"Building the problem, d = {target.dimension}…"
        self._player.present(self._without_race("waiting", status))

        async def build() -> None:
            self._memory.resize(memory_needed(target, len(methods), budget))
            problem, graph, notes = await self._chooser.build()
            feed = RaceFeed(problem, methods, budget, graph, options, **opening)
            self._player.present(feed)
            self._exports.offer(target, feed)
            self._renew_still()
            for text in *notes, *warnings_about(methods, problem, budget):
                self.notices.add(text)

        self._building.start(build)

    def _clear_unless_built(self) -> None:
        if not self._player.feed.lanes:
            self._memory.release()
            self._player.present(self._without_race())


def _refuse_misfits(methods: Iterable[str], problem: Problem) -> None:
    """In the cell that asks for the race, and not later in a lane. The page will say the notes."""
    with collect_notes():
        for method in methods:
            check_target(method, problem, budget=0)
