"""The Microscope: one rotation at a time, chosen by hand."""

import asyncio
import math
from collections.abc import Iterator
from contextlib import contextmanager
from functools import partial
from typing import TYPE_CHECKING, Any

import numpy as np
import panel as pn
import panel_material_ui as pmui

from ...core.errors import InputError
from ...core.problem import Problem, as_problem
from ...core.result import Result
from ...kernels.rotations import Rotation
from ..shell.connection.greeter import Greeter
from ..shell.connection.saved_state import SavedState
from ..shell.page.base import BasePage
from ..shell.page.text import Text
from ..shell.theme import NEEDS_SERVER, escape, method_color, method_label
from ..shell.workers import compute
from ..widgets.controls import Buttons
from ..widgets.exponent_dial import ExponentDial
from .board import Board
from .game import MAX_MOVES, OPPONENTS, Game, Pair, about_symmetric, advise, par, score
from .objective import ZERO
from .record import RECORD, recall, record
from .settings import MicroscopeSettings, SmallChooser
from .still import still

if TYPE_CHECKING:
    from numpy.typing import ArrayLike

_SNAP = math.radians(2)  # no hand can hit a kink to sixteen digits
_QUARTER_TURNS = np.arange(-2, 3) * math.pi / 2  # after each of which g repeats
_STANDING = {"flex": "1 1 460px", "min-width": "0", "flex-wrap": "wrap"}
_PHONE = "@media (width < 480px) { :host(*) { width: calc(100% - 8px); margin-right: 4px } }"
_DIAL: dict[str, Any] = {
    "sizing_mode": None,
    "width": 250,
    "align": "center",
    "margin": (2, 16, 2, 4),
}
_FRAMES = 12  # in which "Show me" turns to its angle


class Microscope(BasePage):
    """The Microscope page: factorize a small matrix by hand, one rotation at a time.

    You choose two rows and an angle, and try to reach a signed permutation in fewer rotations than
    an opponent does. **Show me** sets up the opponent's next rotation, and gives its reason.

    Parameters
    ----------
    problem : Problem or array_like, optional
        A real target with 2 to 16 rows. An array must be orthogonal. By default the page offers a
        choice of its own.
    method : {"l1", "greedy", "jacobi", "elimination", "lp"}, default "l1"
        The opponent. Against "lp", the pictures show its potential, and a slider sets its exponent.

    Raises
    ------
    InputError
        If the target is complex or too large, or the method is none of these.

    Examples
    --------
    >>> import givens_explorer as gx
    >>> from givens_explorer import ui
    >>> page = ui.Microscope(gx.dct(4), method="greedy")  # to end a cell with
    """

    sentence = (
        "Turn two rows at a time until each row has a single ±1. Each column of the two is a "
        "point, and one that lands on an axis makes a zero."
    )
    _title = "The Microscope"

    def __init__(self, problem: "Problem | ArrayLike | None" = None, *, method: str = "l1") -> None:
        if method not in OPPONENTS:
            raise InputError(f"method must be one of {', '.join(OPPONENTS)}, not {method!r}.")
        self._settings = settings = MicroscopeSettings(method=method)
        if problem is not None:
            settings.target = None
        super().__init__(settings)
        self._chooser = SmallChooser(settings, self.notices) if settings.target else None
        if settings.target:
            problem = settings.target.build().problem
        self.game = Game(as_problem(problem))
        self._move = Rotation(0, 1, 0.0)
        self._rival: Result | None = None
        self._building, self._playing, self._showing_how = (self.latest() for _ in range(3))
        self._saved_state = SavedState("microscope", RECORD, self._resume, lasting=self.served)
        self._unclaimed: Any = None  # a kept game whose matrix is not on show, and may come back
        self._board = Board(self._choose, self._drag, self._click)
        self._opponent = pmui.Select(
            label="Opponent",
            options={method_label(name): name for name in OPPONENTS},
            description="The method that you play against, and that Show me asks.",
            size="small",
            width=150,
            margin=(10, 12, 4, 4),
            css_classes=[NEEDS_SERVER],
            stylesheets=[_PHONE],
        )
        settings.bind(self._opponent, "method")
        self._dial = ExponentDial(settings, eager=True, **_DIAL)
        settings.watch(self._change_objective, "method", "exponent")
        settings.watch(self._change_target, "target")
        self._buttons = Buttons(
            {
                "Previous kink": ("Turn back until a point lands on an axis.", self._previous),
                "Next kink": ("Turn further, until a point lands on an axis.", self._next),
                "Apply": ("Make this rotation.", self._apply),
                "Undo": ("Take back the last rotation.", self._undo),
                "Reset": ("Start this matrix again.", self._reset),
                "Show me": ("See what the opponent would do here, and why.", self._show_me),
            },
            primary="Apply",
        )
        self._score = Text(
            styles={"font-size": "14px", "flex": "1 1 280px"}, margin=(2, 4), align="center"
        )
        self._advice = Text(styles={"font-size": "14px"}, margin=(2, 16), min_height=22)
        self._show_position()

    def main(self) -> list[Any]:
        standing = pn.Row(self._opponent, self._dial, self._score, styles=_STANDING)
        controls = pn.FlexBox(
            self._buttons, standing, align_items="center", gap="0 12px", margin=(2, 12)
        )
        greeter = Greeter(lambda _: self._meet_opponent())
        height = "max(255px, 50vh - 100px)" if self.served else "270px"
        return [controls, self._advice, *self._board.rows(height), greeter, self._saved_state]

    def sidebar(self) -> list[Any]:
        return [self._chooser] if self._chooser else []

    def close(self) -> None:
        super().close()
        if self._chooser:
            self._chooser.close()

    def _change_target(self) -> None:
        self.notices.clear()
        self._building.start(self._new_game)

    async def _new_game(self) -> None:
        assert self._chooser
        target = await self._chooser.build()
        for note in target.notes:
            self.notices.add(note, "info")
        left = record(self.game)
        self.game, self._move = Game(target.problem), Rotation(0, 1, 0.0)
        self._change_opponent()
        self._resume(self._unclaimed)
        self._unclaimed = left or self._unclaimed

    def _resume(self, kept: Any) -> None:
        """Make again the moves of an earlier game, if this is their matrix."""
        moves = recall(self.game, kept)
        self._unclaimed = None if moves else kept
        if moves:
            self.game.reset()
            for move in moves:
                self.game.apply(move)
            self._move = moves[-1]
        self._show_position()

    def _change_objective(self) -> None:
        """The pair and the angle stay, so that one sees the same curve change."""
        with self._acting():
            self._board.show_position(self.game, self._exponent)
            self._show_move(self._move, wide=self._board.reach > math.pi / 2)
        self._meet_opponent()

    @property
    def _exponent(self) -> float | None:
        return self._settings.options.get("exponent")

    def _change_opponent(self) -> None:
        self._showing_how.cancel()
        self._advice.html = ""
        self._meet_opponent()

    def _meet_opponent(self) -> None:
        self._rival = None
        self._show_score()
        self._playing.start(self._play_rival)

    async def _play_rival(self) -> None:
        play = partial(par, **self._settings.options)
        self._rival = await compute(play, self.game.problem, self._settings.method, long=False)
        self._show_score()

    def _choose(self, i: int, j: int) -> None:
        with self._acting():
            self._show_move(Rotation(i, j, 0.0))

    def _drag(self, degrees: float) -> None:
        """The slider stays where the hand put it, or the arrow keys could never leave a kink."""
        with self._acting():
            self._show_angle(self._snapped(degrees), place_slider=False)

    def _click(self, degrees: float) -> None:
        self._turn(self._snapped(degrees))

    def _snapped(self, degrees: float) -> float:
        angle = min(max(math.radians(degrees), -self._board.reach), self._board.reach)
        pair = Pair(self.game.residual, self._move.i, self._move.j, self._exponent)
        bottoms = pair.lowest() + _QUARTER_TURNS if pair.is_smooth else np.empty(0)
        stops = [
            stop for stop in (*self._kinks(), *bottoms) if abs(stop) <= self._board.reach + ZERO
        ]
        nearest = min(stops, key=lambda stop: abs(stop - angle))
        return nearest if angle and abs(nearest - angle) < _SNAP else angle

    def _next(self) -> None:
        kinks = self._kinks()
        self._turn(next(iter(kinks[kinks > self._move.angle + 1e-11]), kinks[0]))

    def _previous(self) -> None:
        kinks = self._kinks()[::-1]
        self._turn(next(iter(kinks[kinks < self._move.angle - 1e-11]), kinks[0]))

    def _kinks(self) -> np.ndarray:
        return Pair(self.game.residual, self._move.i, self._move.j).kinks(self._board.reach)

    def _turn(self, angle: float) -> None:
        with self._acting():
            self._show_angle(angle)

    def _apply(self) -> None:
        if self.game.moves >= MAX_MOVES:
            self.notices.add(f"A game has at most {MAX_MOVES:,} rotations. Undo some, or reset.")
            return
        self.game.apply(self._move)
        self._show_position()

    def _undo(self) -> None:
        self.game.undo()
        self._show_position()

    def _reset(self) -> None:
        self.game.reset()
        self._show_position()

    def _show_me(self) -> None:
        self._showing_how.start(self._demonstrate)

    async def _demonstrate(self) -> None:
        game, method = self.game, self._settings.method
        ask = partial(advise, **self._settings.options)
        advice = await compute(ask, game.problem, game.residual, method, long=False)
        if move := advice.rotation:
            with self._board.drawing():
                self._show_move(move._replace(angle=0.0), wide=abs(move.angle) > math.pi / 2)
            for share in np.linspace(0, 1, _FRAMES + 1)[1:]:
                await asyncio.sleep(0.06)
                with self._board.drawing():
                    self._show_angle(move.angle * share, final=share == 1)
        self._show_reason(method, advice.reason)

    def _show_reason(self, method: str, reason: str) -> None:
        self._advice.html = f"{_dot(method)} <b>{escape(method_label(method))}</b> {reason}"

    @contextmanager
    def _acting(self) -> Iterator[None]:
        """The player has done something, which ends any demonstration."""
        self._showing_how.cancel()
        with self._board.drawing():
            self._advice.html = ""
            yield

    def _show_position(self) -> None:
        with self._acting():
            self._saved_state.value = record(self.game)
            self._board.show_position(self.game, self._exponent)
            self._show_move(self._move._replace(angle=0.0))
            self._show_score()
            self._advice.html = about_symmetric(self.game)

    def _show_move(self, move: Rotation, wide: bool = False) -> None:
        self._move = move
        self._board.show_pair(self.game, move.i, move.j, math.pi if wide else math.pi / 2)
        self._show_angle(move.angle)

    def _show_angle(self, angle: float, *, final: bool = True, place_slider: bool = True) -> None:
        self._move = self._move._replace(angle=float(angle))
        self._board.show_move(self.game, self._move)
        if place_slider:
            self._board.place_slider(angle)
        idle = [] if abs(angle) > ZERO and final else ["Apply"]
        self._buttons.locked = idle + ([] if self.game.moves else ["Undo", "Reset"])

    def _show_score(self) -> None:
        method = self._settings.method
        yours, theirs = score(self.game, self._rival, method_label(method))
        self._score.html = (
            f'<div role="status"><b>{escape(yours)}</b><br>{_dot(method)} {escape(theirs)}</div>'
        )
        self._renew_still()

    async def _still(self) -> str:
        return still(self.game, self._score.html)

    async def _final_still(self) -> str:
        await self._play_rival()
        return await self._still()


def warm_up() -> Iterator[object]:
    """Load or compile, a piece at a time, what a game needs."""
    problem = MicroscopeSettings.opening.build().problem
    for method in OPPONENTS:
        yield par(problem, method)
        yield advise(problem, problem.matrix, method)


def _dot(method: str) -> str:
    return f'<span style="color:{method_color(method)}">●</span>'
