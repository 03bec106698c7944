"""The Viewer that plays users' runs, and tells their plots."""

import asyncio
import math
import weakref
from time import monotonic, sleep
from typing import Any, Protocol

import panel as pn
import param
from panel.viewable import Viewer

from ...core.errors import InputError
from ...core.result import Result
from ...run import Run
from ..shell.internals import is_connected
from ..shell.page.address import is_loaded, is_served
from ..shell.page.cells import PAGE_CLASS, enter_cell, is_unattended
from ..shell.page.kernel_watch import KernelWatch
from ..shell.page.latest import Latest
from ..shell.page.notices import Notices
from ..shell.page.sessions import enter_session
from ..shell.workers import explain
from ..widgets.legend import keys_of
from .controls import Controls
from .event_loop import EventLoop
from .player import Player
from .playhead import Playhead, usual_speed

_FRAME = 1 / 30  # seconds from one update of the params to the next, at least
_BUSY_FRAME = 1 / 12  # while the runs cannot keep up, since drawing takes their processors
_HURRIED_FRAME = 1 / 6  # at full speed, when the end matters more than the way there
_SHARE = 0.5  # of the time, at most, goes on fetching results and showing them
_ANSWER = 0.1  # seconds to wait for a run's newest result, before its last one is shown again
_DRAWING = 1.0  # and for a browser to draw, which one in a hidden tab never does
_ARRIVAL = 5.0  # and for a notebook to show the controls, which one with no browser never does
_BACKLOG = 1  # frames that may still be on their way when the next is sent


class Follower(Protocol):
    """One of our own plots of a Live."""

    @property
    def was_shown(self) -> bool: ...

    @property
    def is_shown(self) -> bool: ...

    def prepare(self, result: Result) -> None:
        """On a worker: work out what is costly about showing this result."""

    def show(self, results: list[Result], at_rest: bool) -> None: ...


class Live(Viewer):
    """Play runs in an app or a notebook of your own, with Play, Step and End.

    The runs work on background threads. Their subscribers hear every event there, at once. The
    params follow on the app's own thread, as often as the browser can draw, and always end on the
    last step. So measure in a subscriber, and draw from `results`, or with `curves` and `residual`.

    A Live pauses when it is taken off its page, as when `panel.bind` replaces it. It ends its runs
    when its tab is closed, or its cell is run again.

    Parameters
    ----------
    *runs : Run
        One or more, on any targets. They are kept level with each other, except at full speed.
    playing : bool, default False
        Whether the runs are going on. Setting it is the same as pressing Play or Pause, and a
        subscriber may do so. It turns False at the end.
    speed : float or widget, optional
        Rotations a second, or `math.inf` for as many as possible. By default, the longest budget
        takes about ten seconds.

    Attributes
    ----------
    rotation : int
        How many rotations every unfinished run has made. In the end, the most that any has made.
    results : list of Result
        For each run, what it has found so far. One that has failed keeps its last good step.

    Raises
    ------
    InputError
        If it is given no run, anything else than runs, or one run twice.

    Examples
    --------
    >>> import panel as pn
    >>> import givens_explorer as gx
    >>> from givens_explorer import ui
    >>> problem = gx.planted(64, 192)
    >>> live = ui.Live(gx.Run(problem, "l1"), gx.Run(problem, "greedy"))
    >>> app = pn.Column(live, ui.residual(live), ui.curves(live))  # to serve, or to end a cell
    >>> live.rotation, [result.method for result in live.results]
    (0, ['l1', 'greedy'])
    """

    playing = param.Boolean(default=False, doc="Whether the runs are going on.")
    speed = param.Number(
        default=1,
        allow_refs=True,
        bounds=(0, None),
        inclusive_bounds=(False, True),
        doc="Rotations a second.",
    )
    rotation = param.Integer(0, constant=True, doc="Rotations that every unfinished run has made.")
    results = param.List(item_type=Result, constant=True, doc="For each run, its Result so far.")

    def __init__(self, *runs: Run, playing: bool = False, speed: float | None = None) -> None:
        self._followers: list[Follower] = []
        self._loop = EventLoop()
        self._players = [Player(run, self._prepare, self._loop.wake) for run in _checked(runs)]
        budget = max(player.budget for player in self._players)
        super().__init__(speed=usual_speed(budget) if speed is None else speed)
        self._playhead = Playhead(self._players)
        self._hurried = self._closed = False
        self._notices = Notices()
        self._frames = Latest(self._notices)
        self._keys = keys_of([player.result for player in self._players])
        self._failures: set[Player] = set()
        self._controls = self._make_controls()
        self._layout = self._make_layout()
        self._tell_of_ended_runs()
        self._update()
        self.param.watch(self._play_or_pause, "playing")
        self.param.watch(lambda event: self._controls.show_speed(event.new), "speed")
        self._end_with_its_place()
        self.playing = playing

    def __panel__(self) -> pn.Column:
        if is_unattended() and not self._closed:
            self._end_now()
        return self._layout

    def close(self) -> None:
        """End the runs, and keep their results so far. It may be called more than once."""
        self._end_runs()
        self.playing = False
        self._controls.present(self._players, self._keys, self.rotation, closed=True)

    def _end_runs(self) -> None:
        """All that may be done once its tab has gone, since Bokeh has then taken the page apart."""
        self._closed = True
        self._frames.close()
        for player in self._players:
            player.close()

    def _make_controls(self) -> Controls:
        buttons = {
            "play": lambda: self.param.update(playing=True),
            "pause": lambda: self.param.update(playing=False),
            "step": self._step,
            "end": self._end,
        }
        controls = Controls(
            buttons, lambda speed: self.param.update(speed=speed), self._loop.hear_browser
        )
        controls.show_speed(self.speed)
        return controls

    def _make_layout(self) -> pn.Column:
        watch = [] if is_served() or is_unattended() else [KernelWatch()]
        parts = *watch, self._controls, self._notices
        return pn.Column(*parts, sizing_mode="stretch_width", css_classes=[PAGE_CLASS])

    def _end_with_its_place(self) -> None:
        if not is_served():
            enter_cell(self)
            return
        ending = weakref.WeakMethod(self._end_runs)  # a tab may go through many Lives
        enter_session(lambda: (end := ending()) and end())

    def _tell_of_ended_runs(self) -> None:
        for key, player in zip(self._keys, self._players, strict=True):
            if player.ended:
                self._notices.add(f"{key.label} had already ended. To play it, make a new Run.")

    def _play_or_pause(self, event: Any) -> None:
        if self.playing and self._closed:
            self.playing = False
            return
        self._controls.show_playing(self.playing)
        if self.playing:
            self._playhead.play()
        else:
            self._hurried = False
            self._playhead.pause()
        self._keep_up()

    def _step(self) -> None:
        self.playing = False
        self._playhead.step()
        self._keep_up()

    def _end(self) -> None:
        self._hurried = True
        self.playing = True

    def _end_now(self) -> None:
        """Nobody presses Play in an export, so it shows the end, or where a subscriber pauses."""
        self._end()
        while not self._update():
            self._playhead.advance(math.inf)
            for player in self._players:
                player.ask()
            sleep(_FRAME)
        self.close()

    def _keep_up(self) -> None:
        if not self._closed:
            self._loop.call(lambda: self._frames.start(self._update_until_at_rest))

    async def _update_until_at_rest(self) -> None:
        while not is_loaded():  # or Panel would drop the changes
            await asyncio.sleep(_FRAME)
        await self._loop.until(lambda: not self._controls.is_arriving, _ARRIVAL)
        clock = due = monotonic() - _FRAME
        while True:
            if self._is_deserted:
                self.playing = False
            elapsed, clock = monotonic() - clock, monotonic()
            if self._is_busy:  # or after a slow frame, the quicker runs would leap ahead
                elapsed = min(elapsed, _BUSY_FRAME)
            self._playhead.advance(math.inf if self._hurried else self.speed * elapsed)
            await asyncio.sleep(due - monotonic())
            await self._loop.until(lambda: self._controls.backlog <= _BACKLOG, _DRAWING)
            began = monotonic()
            await self._ask_for_results()
            try:
                if await self._loop.change_page(self._update):
                    return
            except Exception as error:  # of a user's watcher, which would only fail again
                self._notices.add(explain(error), "error")
                self.playing = False
                return
            due = began + max(self._frame_time, (monotonic() - began) / _SHARE)

    async def _ask_for_results(self) -> None:
        for player in self._players:
            player.ask()
        await self._loop.until(lambda: all(player.answered for player in self._players), _ANSWER)

    def _update(self) -> bool:
        """Bring the params and the plots up to the runs. Returns whether these are at rest."""
        ended = [player.ended for player in self._players]  # first: a result may only be newer
        idle = not (self.playing or self._is_busy)
        at_rest = all(ended) or (idle and self._playhead.is_level)
        results = [player.result for player in self._players]
        counts = [len(result.factorization.angles) for result in results]
        going = [count for count, over in zip(counts, ended, strict=True) if not over]
        rotation = min(going, default=max(counts))
        news: dict[str, Any] = {"rotation": rotation}
        if results != self.results:
            news["results"] = results
        if all(ended):
            news["playing"] = False
        with pn.io.hold():
            for follower in self._followers:
                follower.show(results, at_rest)
            self._controls.present(self._players, self._keys, rotation)
            self._tell_of_failures()
            with param.parameterized.edit_constant(self):
                self.param.update(news)
        return at_rest

    def _tell_of_failures(self) -> None:
        for key, player in zip(self._keys, self._players, strict=True):
            if player.failure and player not in self._failures:
                self._failures.add(player)
                self._notices.add(f"{key.label} has failed. {player.failure}", "error")

    def _prepare(self, result: Result) -> None:
        for follower in self._followers:
            follower.prepare(result)

    @property
    def _frame_time(self) -> float:
        if not self._is_busy:
            return _FRAME
        return _HURRIED_FRAME if self._hurried or self.speed == math.inf else _BUSY_FRAME

    @property
    def _is_busy(self) -> bool:
        return any(player.busy for player in self._players)

    @property
    def _is_deserted(self) -> bool:
        """Whether it was on a page, and is no more. One that never was plays for its watchers."""
        views: list[Controls | Follower] = [self._controls, *self._followers]
        removed = any(view.was_shown for view in views) and not any(v.is_shown for v in views)
        return removed or not is_connected()


def add_follower(live: Live, follower: Follower) -> None:
    live._followers.append(follower)


def budget_of(live: Live) -> int:
    """The longest of its runs'."""
    return max(player.budget for player in live._players)


def _checked(runs: tuple[Any, ...]) -> list[Run]:
    if len(runs) == 1 and isinstance(runs[0], list | tuple):
        runs = tuple(runs[0])
    if not runs:
        raise InputError("Live needs at least one run, as in Live(gx.Run(problem, 'l1')).")
    for run in runs:
        if not isinstance(run, Run):
            raise InputError(
                f"Live plays runs, such as gx.Run(problem, 'l1'), not a {type(run).__name__}."
            )
    if len(set(runs)) < len(runs):
        raise InputError("Live was given one run twice. Make a Run for each.")
    return list(runs)
