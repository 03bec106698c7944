"""The settings that several pages have: a target, and the methods and budget to run on it."""

from typing import ClassVar

import param

from ...algorithms import METHODS, RIVALS, is_taken, options_of, potentials
from ...kernels.rotations import default_budget
from ...problems.sources import SOURCES, Own, Source
from ...problems.targets import Target
from ..shell.page.address import Query, flag, some_of
from ..shell.page.settings import PageSettings, Values
from .parsing import BUDGET, EXPONENT, read_target

_UPLOAD_GONE = (
    "This address names no problem, so the page shows its default one. If it stood for an upload, "
    "that is no longer kept: upload it again."
)


class TargetSettings(PageSettings):
    target = param.Parameter(doc="A `Target`; or None, if the page was given one and offers none.")

    address_keys: ClassVar[dict[str, str]] = {"target": "problem"}
    sources: ClassVar[dict[str, Source]] = SOURCES  # that an address may name
    opening: ClassVar[Target]  # unless it names another

    def __init__(self, **values: object) -> None:
        super().__init__(**{"target": self.opening} | values)
        self.own: Source | None = None  # the user's latest, which stays on offer
        self.watch(self._remember_own, "target")

    def read_target(self, query: Query) -> Target | None:
        """An address cannot name a user's own target, so one that names none stands for that."""
        if self.target is None:
            return None
        if self.own and "problem" not in query.texts:
            target = self.target.switched(self.own)
            if _is_own_graph(target) and _has_settings(query):
                return target.changed(normalized=query.read("normalized", False, flag))
            return target
        return read_target(query, self.opening, self.sources)

    def target_query(self) -> Values:
        """A user's own graph has no name in an address, but its choice of Laplacian has."""
        if _is_own_graph(self.target):
            return {"normalized": self.target.chosen["normalized"] or None}
        return self.target.query()

    def what_is_lost(self, query: Query) -> list[str]:
        if self.target and not self.own and _has_settings(query) and "problem" not in query.texts:
            return [_UPLOAD_GONE]
        return []

    def restore(self, target: Target) -> None:
        """Take back an earlier page's upload. The other settings were already chosen for it."""
        self.adopt({"target": target})

    def close(self) -> None:
        """Let go of a user's own target."""
        with param.discard_events(self):
            self.target, self.own = self.target and self.opening, None

    def _remember_own(self) -> None:
        if self.target and self.target.source.name not in SOURCES:
            self.own = self.target.source


class OptionSettings(TargetSettings):
    """With the methods' options that a page offers."""

    exponent = param.Number(potentials.EXPONENT)

    @property
    def in_play(self) -> list[str]:
        """The methods that the page runs."""
        raise NotImplementedError

    @property
    def options(self) -> Values:
        """Those that a method in play takes, by their names in a run and in an address."""
        return {"exponent": self.exponent} if is_taken("exponent", self.in_play) else {}

    def read_options(self, query: Query) -> Values:
        return {"exponent": query.read("exponent", self.exponent, EXPONENT.parse)}


class RunSettings(OptionSettings):
    methods = param.List(list(RIVALS))
    budget = param.Integer(None, doc="None while it follows the dimension.")

    @property
    def in_play(self) -> list[str]:
        return self.methods

    @property
    def dimension(self) -> int:
        return self.target.dimension

    @property
    def rotations(self) -> int:
        return rotations_for(self.dimension, self.budget)

    def read(self, query: Query) -> Values:
        return {
            "target": self.read_target(query),
            "methods": query.read("methods", self.methods, some_of(METHODS)),
            "budget": query.read("budget", None, BUDGET.parse),
        } | self.read_options(query)

    def query(self) -> Values:
        return self.target_query() | {"methods": self.methods, "budget": self.budget} | self.options

    def implied(self, changes: Values) -> Values:
        if "target" in changes:
            changes = changes | self._without_unfit(changes["target"])
        resized = "target" in changes and changes["target"].dimension != self.dimension
        if resized or changes.get("budget") == default_budget(self.dimension):
            return changes | {"budget": None}
        return changes

    def _without_unfit(self, target: Target) -> Values:
        """The change of methods that a new target calls for, if any."""
        fit = [name for name in self.methods if not why_unfit(name, target)]
        return {} if fit == self.methods else {"methods": fit or list(RIVALS)}


def why_unfit(method: str, target: Target) -> str:
    """Why a method cannot take a target. It is empty if it can, or if only a draw can tell."""
    if shared := options_of(method, dict.fromkeys(target.source.settings)):
        return f"shares “{next(iter(shared))}” with the target"
    kinds = METHODS[method].kinds
    if target.source.kind in (*kinds, None):
        return ""
    return f"needs {' or '.join(kinds)}"


def rotations_for(d: int, budget: int | None) -> int:
    return default_budget(d) if budget is None else budget


def _is_own_graph(target: Target) -> bool:
    return isinstance(target.source, Own) and "normalized" in target.source.settings


def _has_settings(query: Query) -> bool:
    """A link from another page has none."""
    return bool(query.texts.keys() - {"page", "theme"})
