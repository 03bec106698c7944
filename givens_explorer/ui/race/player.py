"""The race's transport: where the playhead is, and how far the runs must compute ahead of it."""

import math

from ...core.checks import BYTES_PER_ENTRY
from ...core.problem import Problem
from .lane import Lane

SPEEDS = (1, 2, 5, 10, 20, 50, 100, 200, 500, 1000, 2000, 5000, math.inf)  # rotations a second

_RACE_SECONDS = 10
_AHEAD_SECONDS = 2
_SWEEPS_A_SECOND = 4  # slow enough to watch


def memory_needed(d: int, lanes: int, budget: int) -> int:
    """Bytes for each lane's run, its two pictured matrices, and its steps."""
    return lanes * ((BYTES_PER_ENTRY + 8) * d * d + 400 * budget)


class Player:
    """Lanes in step with one playhead. Call `tick` as time passes."""

    def __init__(self, problem: Problem, methods: list[str], budget: int) -> None:
        self.problem, self.budget = problem, budget
        self.lanes = [Lane(problem, method, budget) for method in methods]
        self.position = 0
        self.playing = False
        self.speed = min(SPEEDS, key=lambda s: abs(math.log(s * _RACE_SECONDS / max(budget, 1))))
        self._goal = 0.0  # past `position` by a fraction when playing, or by what is not yet known

    @property
    def end(self) -> int:
        """The budget, or less once every lane is known to stop short of it."""
        if all(lane.finished for lane in self.lanes):
            return max((len(lane.trace) for lane in self.lanes), default=0)
        return self.budget

    @property
    def reach(self) -> int:
        """How far the playhead can go now. A lane that is still planning holds no other back."""
        running = [lane for lane in self.lanes if not (lane.finished or lane.planning)]
        if running:
            return min(len(lane.trace) for lane in running)
        return max((len(lane.trace) for lane in self.lanes), default=0)

    @property
    def moving(self) -> bool:
        return self.playing or self._goal >= self.position + 1

    @property
    def over(self) -> bool:
        return all(lane.is_over(self.position) for lane in self.lanes)

    @property
    def busy(self) -> bool:
        """Whether anything may change without a command."""
        return self.moving or any(lane.busy for lane in self.lanes)

    def play(self) -> None:
        if self.over:
            self.seek(0)
        self.playing = True

    def pause(self) -> None:
        self.playing, self._goal = False, self.position

    def seek(self, position: int) -> None:
        """Go to a rotation and stay there. One not yet computed is approached at full speed."""
        self.playing, self._goal = False, min(max(position, 0), self.end)
        self.position = int(min(self._goal, max(self.reach, self.position)))

    def step(self, count: int) -> None:
        self.seek(self.position + count)

    def tick(self, seconds: float) -> None:
        reach = max(self.reach, self.position)
        if self.playing:
            travel = self.speed * seconds if seconds else 0
            self._goal = min(self._goal + travel, reach + 0.999)
        self._goal = min(self._goal, self.end)
        self.position = int(min(self._goal, reach))
        self.playing &= not self.over
        # Two more than is shown, so that a lane which stops at the next rotation is known to.
        ahead = 2 + (self.speed * _AHEAD_SECONDS if self.playing else 0)
        for lane in self.lanes:
            lane.want(self._goal + ahead, seconds * _SWEEPS_A_SECOND)

    def close(self) -> None:
        for lane in self.lanes:
            lane.close()
