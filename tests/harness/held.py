"""Graph Fourier with runs that wait, so that a test can act at a moment of its choice.

With `?hold=30,5`, the first run waits for Stop at its event 30, and the second at its event 5.
With `?linger=1`, the pictures ask for a run's result only once its tab has closed.
"""

import time

import panel as pn

from givens_explorer.ui import GraphFourier
from givens_explorer.ui.fourier import graph_runs
from givens_explorer.ui.fourier.scored_run import ScoredRun


class HeldRun(ScoredRun):
    holds, lingers = (), False

    def __init__(self, *arguments):
        super().__init__(*arguments)
        self._to_go = next(iter(self.holds), -2) + 1

    def is_due(self):
        return self._to_go != 0 or self.is_stopping

    def hear(self, event):
        super().hear(event)
        self._to_go -= 1
        if self._to_go == 0:
            self.stage, self.step = "Held", None

    def stop(self):
        super().stop()
        self.wake()

    def so_far(self):
        if not self.lingers:
            return super().so_far()
        while self.phase != "closed":
            time.sleep(0.05)
        print("After closing:", super().so_far(), flush=True)
        return None


def serve():
    query = pn.state.session_args
    HeldRun.holds = map(int, query["hold"][0].split(b","))
    HeldRun.lingers = "linger" in query
    graph_runs.ScoredRun = HeldRun
    pn.panel(GraphFourier()).servable()
