"""The Graph Fourier page: a factorization put to work as a fast transform."""

import asyncio
from collections.abc import Iterator, Sequence
from contextlib import suppress
from pathlib import Path
from time import monotonic
from typing import TYPE_CHECKING, Any

import panel as pn
import param

from ...algorithms import checked_methods
from ...core.checks import whole_number
from ...core.display import COMPILING
from ...core.errors import InputError, collect_notes
from ...core.metrics import WHY_EIGENSPACE
from ...core.plurals import counted
from ...core.problem import Kind, Problem, count_repeated, is_complex, kind_of
from ...core.result import REBASED
from ...problems.fourier import graph_fourier
from ...problems.targets import Built
from ...readers.signals import Signals
from ..shell.compiling import compiling
from ..shell.connection.greeter import Greeter
from ..shell.page.base import BasePage
from ..shell.page.text import Text
from ..shell.theme import escape, method_label
from ..shell.workers import QUICK_DIMENSION, compute
from ..widgets.budget import budget_field
from ..widgets.chooser import Chooser
from ..widgets.controls import Buttons
from ..widgets.downloads import Download, Downloads, method_in_a_name, npz
from ..widgets.exponent_dial import ExponentDial
from ..widgets.method_picker import MethodPicker
from .answer import Answer, Drawn
from .comparison import Comparison, Signal, compare, filtered_file
from .controls import Controls
from .filters import Filter
from .graph_runs import GraphRuns, precompile
from .modes import Modes
from .network import MAX_EDGES
from .own_signals import OwnSignals
from .scoreboard import Scoreboard
from .scores import ScoreTable
from .settings import FourierSettings
from .still import still

if TYPE_CHECKING:
    from networkx import Graph
    from numpy.typing import ArrayLike
    from pandas import DataFrame

_TICK = 0.25  # seconds between two looks at the runs
_FOLLOW = 2.0  # seconds between two pictures of a run that is still going
_SHORT = 0.6  # seconds: a run that ends this soon is drawn once, at its end
_METHODS = "multiscale", "l1", "greedy", "jacobi", "spectral"
_EXPORTS = [
    {"label": "The transform that is drawn (.npz)", "kind": "transform"},
    {"label": "The signals, filtered by it (.csv)", "kind": "signals"},
]
_EXPORT_BUTTON = {"sizing_mode": None, "width": 110, "align": "center", "margin": (4, 8)}
_LEAD = {
    "flex-wrap": "wrap",
    "justify-content": "end",
    "border-radius": "8px",
    "background": "#4169b218",
}
_BESIDE = """@container (width < 700px) {
  :host(*) { order: -1; flex: 1 0 100% !important; max-width: none; margin: 0 -6px }
}"""


class GraphFourier(BasePage):
    """The Graph Fourier page: see how well each method's rotations filter a signal on a graph.

    It draws a Fourier mode and a filtered signal, both exactly and through the rotations, and says
    which method comes nearest. You can upload signals of your own.

    Parameters
    ----------
    graph : networkx.Graph, array_like, DataFrame or Problem, optional
        Whatever `graph_fourier` takes, or the `Problem` that it has made. Nodes are drawn at their
        `pos` attribute, if they all have one. By default the page offers a choice of its own.
    methods : list of str, optional
        By default "multiscale", "l1", "greedy", "jacobi" and "spectral". The first is drawn.
    budget : int, optional
        The most rotations for each method. By default floor(d log₂ d).

    Raises
    ------
    InputError
        If a method is unknown, or the `Problem` is not a graph's Fourier basis.

    Examples
    --------
    >>> import givens_explorer as gx
    >>> from givens_explorer import ui
    >>> page = ui.GraphFourier(gx.dataset("karate"), methods=["l1", "best"])  # to end a cell with
    """

    sentence = (
        "A few rotations stand in for a graph’s dense Fourier transform: "
        "the more of them you keep, the more the right-hand picture looks like the left."
    )
    _title = "Graph Fourier"

    def __init__(
        self,
        graph: "Graph | ArrayLike | DataFrame | Problem | None" = None,
        *,
        methods: Sequence[str] = _METHODS,
        budget: int | None = None,
    ) -> None:
        budget = None if budget is None else whole_number("budget", budget)
        names = checked_methods(methods)
        self._given = _fourier_basis(graph) if isinstance(graph, Problem) else graph
        self._settings = settings = FourierSettings(methods=names)
        if graph is not None:
            settings.target = None
        super().__init__(settings, None if budget is None else {"budget": budget})
        self.runs: GraphRuns | None = None
        self._chooser = Chooser(settings, self.notices) if settings.target else None
        self._drawn_at, self._woken = 0.0, asyncio.Event()
        self._own = OwnSignals(self._woken.set)
        self._downloads = Downloads(
            self.notices,
            "Export the transform that is drawn, once it has ended, or the signals.",
            self._export,
        )
        self._downloads.menu.param.update(items=_EXPORTS, **_EXPORT_BUTTON)
        self._controls = Controls(settings)
        settings.watch(self._restart, "target", "methods", "budget", "exponent")
        settings.watch(self._woken.set, *settings.param)
        self._stop = Buttons({"Stop": ("End the runs, and keep what they have.", self._stop_runs)})
        self._pictures = Modes()
        self._about = Text(styles={"overflow-wrap": "anywhere"}, margin=(2, 14, 8, 14))
        self._answer = Answer(lambda method: settings.edit(show=method, kept=None))
        self._table = ScoreTable(
            lambda method, signal: settings.edit(show=method, signal=signal, kept=None),
            self._run_again,
        )
        self._why = Text(margin=(2, 24), styles={"opacity": "0.75", "font-size": "12px"})
        self._following = self.latest(self._give_up)
        self._greeted = False
        self._drawn_state: tuple[Any, ...] = ()
        self._drawn: Drawn | None = None
        self._seen: Comparison | None = None
        self._recolor()
        self._show_waiting()

    def main(self) -> list[Any]:
        controls = self._controls
        of_modes = self._about, controls.show, controls.mode, controls.kept
        of_signals = controls.filter, controls.strength, controls.signal
        beside = [
            pn.Column(*column, width=210, margin=(0, 4), stylesheets=[_BESIDE])
            for column in (of_modes, of_signals)
        ]
        heights = ("max(230px, 56vh - 205px)", "max(195px, 44vh - 145px)")
        rows = self._pictures.rows(beside, *(heights if self.served else ("320px", "220px")))
        lead = pn.Row(
            self._answer.text,
            self._stop,
            *self._downloads.layout,
            sizing_mode="stretch_width",
            margin=(4, 16),
            styles=_LEAD,
        )
        return [self._own.notices, lead, *rows, self._table.text, self._why, Greeter(self._greet)]

    def sidebar(self) -> list[Any]:
        dial, budget = ExponentDial(self._settings), budget_field(self._settings)
        if self._chooser is None:
            return [self._own.upload, dial, budget]
        return [self._chooser, self._own.upload, MethodPicker(self._settings), dial, budget]

    def close(self) -> None:
        super().close()
        self._drop_runs()
        self._given = None
        self._own.close()
        if self._chooser:
            self._chooser.close()

    @param.depends("dark", watch=True)
    def _recolor(self) -> None:
        if hasattr(self, "_pictures"):
            with self._pictures.drawing():
                self._pictures.set_dark(self.dark)

    def _greet(self, notebook_is_dark: bool) -> None:
        self.dark |= notebook_is_dark
        self._greeted = True
        self._following.start(self._follow)

    def _restart(self) -> None:
        self._drop_runs()
        self.notices.clear()
        if self._greeted:
            self._following.start(self._follow)

    def _give_up(self) -> None:
        self._answer.clear()
        self._stop.visible = False
        self._drop_runs()

    def _drop_runs(self) -> None:
        if self.runs:
            self.runs.close()
        self.runs = self._seen = None
        if not self.closed:  # or the widgets' models may be gone
            self._downloads.enable(False)

    def _stop_runs(self) -> None:
        if self.runs:
            self.runs.stop()
            self._woken.set()

    def _run_again(self, method: str) -> None:
        try:
            if self.runs:
                self.runs.run_again(method)
        except InputError as error:
            self.notices.add(str(error), "error")
        self._woken.set()

    async def _follow(self) -> None:
        """Draw the latest settings, again and again, so that a dragged slider builds no backlog."""
        runs = await self._begin()
        while True:
            self._woken.clear()
            busy = await self._show(runs)
            with suppress(TimeoutError):
                async with asyncio.timeout(_TICK if busy else None):
                    await self._woken.wait()

    async def _show(self, runs: GraphRuns) -> bool:
        """Returns whether any run was still going."""
        if not (busy := runs.busy):
            runs.settle()
        await self._own.catch_up(runs.problem)
        settings, own = self._settings, self._own.signals
        h = Filter(runs.problem, settings.filter, settings.strength)
        board = await compute(runs.scoreboard, h, own, long=_is_large(runs.problem, own))
        self._show_table(runs, board, busy)
        await self._show_pictures(runs, board)
        self._answer.show(board, self._drawn, busy)
        self._renew_still()
        return busy

    async def _still(self) -> str | None:
        if not (self.runs and self._seen) or self.runs.busy:
            return None
        texts, graph = (self._answer.text.html, self._table.text.html), self.runs.problem.laplacian
        return await compute(still, *texts, self._seen, self.runs.positions, graph)

    async def _final_still(self) -> str | None:
        runs = await self._begin()
        while await self._show(runs):
            await asyncio.sleep(_TICK)
        return await self._still()

    async def _begin(self) -> GraphRuns:
        self._drawn_state, self._drawn, settings = (), None, self._settings
        self._show_waiting()
        built = self._chooser.build() if self._chooser else compute(_target, self._given)
        problem, graph, notes = await built
        if settings.target is None:
            settings.edit(nodes=problem.dimension)
        methods, budget, long = settings.methods, settings.rotations, _is_large(problem)
        arguments = problem, graph, methods, budget, settings.options
        self.runs = runs = await compute(GraphRuns, *arguments, long=long)
        runs.start()
        until = monotonic() + _SHORT
        while not runs.by_method[settings.show].result and monotonic() < until:
            await asyncio.sleep(0.02)
        for note in *notes, *runs.notes:
            self.notices.add(note, "info")
        with self._pictures.drawing():
            self._pictures.show_graph(problem, runs.positions)
            self._about.html = _about(runs)
        return runs

    def _show_waiting(self) -> None:
        self._about.html = self._why.html = ""
        self._answer.wait()
        self._table.clear()
        self._stop.visible = False
        self._pictures.dim(True)

    def _show_table(self, runs: GraphRuns, board: Scoreboard, busy: bool) -> None:
        scored, repeated = runs.by_method.values(), count_repeated(runs.problem)
        why = [f"{repeated:,} eigenvalues repeat. {WHY_EIGENSPACE}"] if repeated else []
        why += [
            f"{escape(method_label(run.method))}: {REBASED}"
            for run in scored
            if run.result and run.result.rebased
        ]
        self._table.show(scored, board, self._settings.show)
        self._why.html = COMPILING if busy and compiling() else " ".join(why)
        self._stop.visible = busy

    async def _show_pictures(self, runs: GraphRuns, board: Scoreboard) -> None:
        settings, controls = self._settings, self._controls
        show, mode, wanted = settings.show, settings.mode, settings.kept
        run, own, last = runs.by_method[show], self._own.signals, len(board.names) - 1
        which, ended = min(settings.signal, last), run in board.rows
        state = (run, mode, wanted, ended, board, which)
        growing = not ended and wanted is None and monotonic() > self._drawn_at + _FOLLOW
        if self._drawn and not ended:
            self._drawn_state, self._drawn = (), None
            self._downloads.enable(False)
        if not run.started or (state == self._drawn_state and not growing):
            return
        signal = Signal(own.values[:, which], board.names[which]) if own else runs.noisy
        long = _is_large(runs.problem, own)
        if not (kept := await compute(runs.kept, show, wanted, long=long)):
            return
        seen = await compute(compare, *kept, signal, board.filter, mode, long=long)
        if ended:
            error = await compute(board.error_of, kept[1], long=long)
            self._drawn = Drawn(show, seen.kept, seen.kept == run.rotations, error)
        self._drawn_state, self._drawn_at, self._seen = state, monotonic(), seen
        with self._pictures.drawing():
            self._pictures.show(seen)
            self._pictures.dim(False)
            controls.signal.param.update(visible=last > 0, end=max(last, 1), value=which)
            self._downloads.enable(ended)
            controls.kept.end = max(seen.kept if wanted is None else run.rotations, 1)
            if settings.kept == wanted:  # or the hand has moved on meanwhile
                controls.kept.value = seen.kept

    async def _export(self, item: dict[str, Any]) -> Download | None:
        runs, settings, own = self.runs, self._settings, self._own.signals
        if not (runs and runs.by_method[show := settings.show].result):
            return None
        h = Filter(runs.problem, settings.filter, settings.strength)
        stem = Path(self._own.name).stem if own else "signal"
        if not (kept := await compute(runs.kept, show, settings.kept)):
            return None
        method = method_in_a_name(show, runs.by_method[show].options)
        if item["kind"] == "transform":
            return f"transform-{method}.npz", await compute(npz, kept[1])
        table = await compute(filtered_file, kept[1], h, own or runs.noisy, runs.components)
        return f"{stem}-{h.name}-{method}.csv", table


def warm_up() -> Iterator[object]:
    """Load or compile, a piece at a time, what the opening example needs."""
    problem = FourierSettings.opening.build().problem
    for method in _METHODS:
        yield from precompile(problem, method)


def _about(runs: GraphRuns) -> str:
    size = f"{runs.problem.dimension:,} nodes, {counted(runs.edges, 'edge')}"
    if runs.edges > MAX_EDGES:
        size += f" ({MAX_EDGES:,} drawn)"
    return f"<b>{escape(runs.problem.name)}</b><br>{size}"


def _target(graph: Any) -> Built:
    with collect_notes() as notes:
        problem = graph if isinstance(graph, Problem) else graph_fourier(graph)
    return Built(_fourier_basis(problem), graph, tuple(notes))


def _fourier_basis(problem: Problem) -> Problem:
    if kind_of(problem) is not Kind.GRAPH or problem.eigenvalues is None:
        raise InputError(f"{problem.name!r} is not a graph's Fourier basis. Pass a graph instead.")
    if is_complex(problem):
        raise InputError("This page draws real modes only. Pass the graph, not a complex basis.")
    if problem.dimension < 2:
        raise InputError("A rotation needs at least two nodes.")
    return problem


def _is_large(problem: Problem, own: Signals | None = None) -> bool:
    return problem.dimension > QUICK_DIMENSION or bool(own and own.values.size > QUICK_DIMENSION**2)
