"""The front page: methods factorize one matrix side by side."""

from collections.abc import Iterable
from typing import Any

import networkx as nx
import panel as pn
import panel_material_ui as pmui
import param

from ...algorithms import METHODS, find_method
from ...core.checks import whole_number
from ...core.errors import InputError
from ...core.problem import as_problem
from ...kernels.rotations import default_budget
from ..shell.address import some_of, whole
from ..shell.page import BasePage
from ..shell.theme import FIELD, lede
from ..shell.workers import MEMORY, explain
from ..widgets.choice import MAX_ROTATIONS, Choice, Own, read_choice
from ..widgets.chooser import Chooser, in_bounds
from ..widgets.method_picker import MethodPicker
from . import examples
from .export_menu import ExportMenu
from .player import Player, memory_needed
from .stage import Stage


class Race(BasePage):
    """Watch methods factorize one target: `Race(gx.hadamard(64), methods=["l1", "greedy"])`.

    `problem` is a `Problem`, an orthogonal array or a networkx graph; without one, the race opens
    on a planted product. `budget` is a number of rotations, floor(d log2 d) unless given.
    """

    def __init__(
        self,
        problem: Any = None,
        methods: Iterable[str] | None = None,
        *,
        budget: int | None = None,
    ) -> None:
        names = None if methods is None else _checked(methods)
        budget = None if budget is None else whole_number("budget", budget)
        content = problem if isinstance(problem, nx.Graph | None) else as_problem(problem)
        super().__init__()
        url = self.url
        choice = read_choice(url, Choice()) if content is None else Choice("own", own=Own(content))
        names = names or url.read("methods", list(examples.METHODS), some_of(METHODS))
        self._budget = budget if budget is not None else url.read("budget", None, _budget)
        self._dimension = choice.dimension
        self._version = 0  # of the settings: a race that is built for older ones is not shown
        self._setting = False
        self._memory = MEMORY.reserve()
        self._lede = lede(examples.SENTENCE)
        self._chooser = Chooser(choice, self.notices)
        self._picker = MethodPicker(names)
        self._budget_input = pmui.IntInput(
            label="Budget",
            description="How many rotations each method may make: d log₂ d unless you change it.",
            value=self._rotations(),
            start=0,
            end=max(MAX_ROTATIONS, self._rotations()),
            **FIELD,
        )
        self._stage = Stage(self.notices, self._attend, self.served)
        self._exports = ExportMenu(self.notices, self._stage.redraw)
        self._follow_theme()
        self._stage.present(names, None, "")
        self._chooser.param.watch(self._change, "choice")
        self._picker.param.watch(self._change, "value")
        self._budget_input.param.watch(self._change_budget, "value")

    def body(self) -> list[Any]:
        return [self._lede, self.notices, *self._stage.layout()]

    def sidebar(self) -> list[Any]:
        menu = pmui.MenuButton(
            label="Examples",
            description="Examples: set everything for a race worth seeing, and start it.",
            items=[{"label": title} for title in examples.EXAMPLES],
            variant="outlined",
            sizing_mode="stretch_width",
            margin=(14, 14, 9, 14),
            on_click=self._show_example,
        )
        return [menu, self._chooser, self._picker, self._budget_input, *self._exports.layout]

    def close(self) -> None:
        super().close()
        for part in self._stage, self._chooser, self._exports:
            part.close()
        self._memory.release()

    @param.depends("dark", watch=True)
    def _follow_theme(self) -> None:
        if hasattr(self, "_stage"):
            self._stage.dark = self.dark
            self._stage.redraw()

    def _attend(self, present: bool) -> None:
        """A race lasts while a browser is connected: a reload must not wait for its own memory."""
        if present:
            self._restart()
            return
        self._version += 1
        self._stage.present(self._picker.value, None, "")
        self._exports.close()
        self._chooser.forget()
        self._memory.release()

    def _rotations(self) -> int:
        return default_budget(self._dimension) if self._budget is None else self._budget

    def _change_budget(self, event: Any) -> None:
        if self._setting:
            return
        if event.new is None or in_bounds(self._budget_input, self.notices):
            self._budget = None if event.new == default_budget(self._dimension) else event.new
            self._change()
        else:
            self._show_budget()

    def _show_budget(self) -> None:
        self._setting = True
        self._budget_input.value = self._rotations()
        self._setting = False

    def _change(self, event: Any = None) -> None:
        if self._setting:
            return
        if self._dimension != self._chooser.choice.dimension:
            self._dimension, self._budget = self._chooser.choice.dimension, None
        self._lede.object = examples.SENTENCE
        self.notices.clear()
        self._restart()

    def _show_example(self, item: dict[str, str]) -> None:
        example = examples.EXAMPLES[item["label"]]
        self._setting = True
        self._chooser.choice, self._picker.value = example.choice, list(example.methods)
        self._dimension, self._budget = example.choice.dimension, example.budget
        self._lede.object = example.sentence
        self.notices.clear()
        self._restart(play=True)

    def _restart(self, play: bool = False) -> None:
        self._show_budget()
        if self.closed:
            return
        choice, methods, budget = self._chooser.choice, self._picker.value, self._rotations()
        self.url.write(**choice.query(), methods=methods, budget=self._budget)
        self._version = version = self._version + 1
        try:
            self._memory.resize(memory_needed(choice.dimension, len(methods), budget))
        except InputError as error:
            self.notices.add(str(error), "error")
            if self._stage.player is None:
                self._memory.release()
                self._stage.present(methods, None, "")
            return
        self._exports.offer(Choice(), [])
        self._stage.present(methods, None, f"Building the problem, d = {choice.dimension}…")

        async def start() -> None:
            try:
                target = await self._chooser.build()
            except Exception as error:
                if version == self._version and not self.closed:
                    self._memory.release()
                    self._stage.present(methods, None, "")
                    self.notices.add(explain(error), "error")
                return
            if version == self._version and not self.closed:
                player = Player(target.problem, methods, budget)
                player.playing = play
                self._stage.present(methods, player, _caption(player))
                self._exports.offer(choice, player.lanes)
                for note in target.notes:
                    self.notices.add(note)

        pn.state.execute(start)


def _checked(methods: Iterable[str]) -> list[str]:
    if not isinstance(methods, Iterable):
        raise InputError(f"methods must be a list of names, such as ['l1'], not {methods!r}.")
    names = [methods] if isinstance(methods, str) else list(methods)
    for name in names:
        find_method(name)
    if not names:
        raise InputError(f"A race needs at least one method. Choose from {', '.join(METHODS)}.")
    return list(dict.fromkeys(names))


def _budget(text: str) -> int | None:
    return whole(0, MAX_ROTATIONS)(text)


def _caption(player: Player) -> str:
    d = player.problem.dimension
    return f"Target: {player.problem.name}, d = {d}"
