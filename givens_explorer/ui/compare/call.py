"""A user's function as the target, in the shape of a `Choice`."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import Any

from ...core.errors import collect_notes
from ...experiments.comparing.draws import draw
from ...problems.targets import DIMENSION
from ..widgets.choice import Target


@dataclass(frozen=True, eq=False)
class Call:
    """`dimension` is that of one draw, and serves only for estimates."""

    function: Callable[..., Any]
    keywords: dict[str, Any]
    seed: int = 0
    dimension: int = DIMENSION

    is_slow_to_build = True  # for all that is known

    @property
    def settings(self) -> tuple[str, ...]:
        return *self.keywords, "seed"

    def value_of(self, setting: str) -> Any:
        return self.keywords[setting]

    def changed(self, **settings: Any) -> "Call":
        seed = settings.pop("seed", self.seed)
        return replace(self, keywords=self.keywords | settings, seed=seed)

    def check(self) -> None:
        """Only the function knows what it takes."""

    def query(self) -> dict[str, Any]:
        return {}

    def build(self) -> Target:
        with collect_notes() as notes:
            problem = draw(self.function, self.keywords, self.seed)
        return Target(problem, None, tuple(notes))

    def measured(self) -> "Call":
        """With its true dimension, if it can be built. If not, its runs will say why."""
        try:
            return replace(self, dimension=self.build().problem.dimension)
        except Exception:
            return self
