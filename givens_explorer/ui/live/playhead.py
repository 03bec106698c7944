"""How far the runs of a Live should get, as time passes and buttons are pressed."""

import math
import threading
from collections.abc import Sequence

from .player import Player

_USUAL_SECONDS = 10  # that the longest budget takes at the default speed
_USUAL_SPEEDS = [digit * 10**power for power in range(4) for digit in (1, 2, 5)]


def usual_speed(budget: int) -> int:
    """
    >>> usual_speed(896), usual_speed(10240), usual_speed(0)
    (100, 1000, 1)
    """
    ideal = max(budget, 1) / _USUAL_SECONDS
    return min(_USUAL_SPEEDS, key=lambda speed: abs(math.log(speed / ideal)))


class Playhead:
    """Keeps the runs level with each other, except at full speed. Any thread may call it."""

    def __init__(self, players: Sequence[Player]) -> None:
        self._players = players
        self._lock = threading.Lock()
        self._moving = False
        self._goal: float = self._reach
        self._limit: float = self._reach  # how far a pause may take the slower runs, to level them

    @property
    def is_level(self) -> bool:
        """False if a step that was under way at a pause has since put its run ahead."""
        return self._level <= self._goal

    def play(self) -> None:
        self._moving = True

    def advance(self, rotations: float) -> None:
        """What the slowest run has fallen behind is forgiven, so that it never has to catch up."""
        with self._lock:
            if not self._moving:
                if not self.is_level:
                    self._go_to(self._level)
                return
            planners = [player for player in self._players if player.planning]
            if planners and rotations < math.inf:
                self._want(1, planners)
            else:
                self._go_to(min(self._goal, self._reach + 1) + rotations)

    def pause(self) -> None:
        with self._lock:
            self._moving = False
            self._limit = self._goal if self._goal < math.inf else self._reach
            self._go_to(self._level)

    def step(self) -> None:
        """Presses add up, also while the runs are still at work on an earlier one."""
        with self._lock:
            self._go_to(max(math.floor(self._goal), self._reach) + 1)

    @property
    def _counts(self) -> list[int]:
        return [player.count for player in self._players if not player.ended]

    @property
    def _reach(self) -> int:
        return min(self._counts, default=0)

    @property
    def _level(self) -> float:
        return min(max(self._counts, default=0), self._limit)

    def _go_to(self, goal: float) -> None:
        self._goal = goal
        self._want(goal if goal == math.inf else math.floor(goal), self._players)

    def _want(self, count: float, players: Sequence[Player]) -> None:
        for player in players:
            player.wanted = count
            player.wake()
