"""What a visitor sets on Compare, and the question that it comes to."""

from functools import partial
from typing import Any, ClassVar

import param

from ...algorithms import is_taken
from ...experiments.comparing.request import SEEDS
from ...problems.parameters import Parameter
from ...problems.targets import Target
from ..shell.charts import SCORES
from ..shell.page.address import Query, one_of
from ..shell.page.settings import Values
from ..widgets.parsing import Field
from ..widgets.settings import RunSettings
from .examples import OPENING, Example
from .question import MAX_SEEDS, Question
from .variables import (
    are_numbers,
    is_option,
    parsed_values,
    sensible_values,
    typed_values,
    variables_of,
)

_USUAL_IN_EXAMPLES = "listed", "seeds", "budget", "pinned", "measure", "exponent"
SEED_COUNT = Field(
    Parameter(
        "Seeds", "How many draws at each value.", int, lambda d, _: SEEDS, 1, lambda d: MAX_SEEDS
    )
)


class CompareSettings(RunSettings):
    vary = param.String(doc="The setting that goes along the axis.")
    listed = param.Dict(
        {}, doc="The values of each such setting, unless they are the sensible ones."
    )
    seeds = param.List(list(range(SEEDS)))
    pinned = param.Parameter(frozenset(), doc="See `Question`.")
    measure = param.String("error")

    address_keys: ClassVar[dict[str, str]] = {"target": "problem", "listed": "values"}
    opening = OPENING

    @property
    def values(self) -> list[Any]:
        return self.listed.get(self.vary) or sensible_values(self.target, self.vary, self.budget)

    def question(self) -> Question:
        return Question(
            self.target,
            self.vary,
            self.values,
            self.seeds,
            self.methods,
            self.budget,
            self.pinned,
            self.options,
        )

    def read(self, query: Query) -> Values:
        values = super().read(query)
        target, variables = values["target"], variables_of(values["target"])
        vary = query.read("vary", _first_variable(target), one_of(variables))
        # Values that are no numbers came from Python, and no address can say them.
        listed = {name: own for name, own in self.listed.items() if not are_numbers(own)}
        if vary not in listed:
            sensible = sensible_values(target, vary, values["budget"])
            found = query.read("values", sensible, partial(parsed_values, target, vary))
            listed |= {} if found == sensible else {vary: found}
        count = query.read("seeds", SEEDS, SEED_COUNT.parse)
        return values | {
            "methods": _with_taker(values["methods"], target, vary),
            "vary": vary,
            "listed": listed,
            "seeds": self.seeds if count == len(self.seeds) else list(range(count)),
            "measure": query.read("measure", "error", one_of(SCORES)),
        }

    def query(self) -> Values:
        problem = {
            key: text for key, text in self.target_query().items() if key not in self.hidden()
        }
        options = {name: value for name, value in self.options.items() if name != self.vary}
        return problem | {
            "vary": self.vary,
            "values": self.values,
            "seeds": len(self.seeds) if self.target.is_random else None,
            "methods": self.methods,
            "budget": None if self.vary == "budget" else self.budget,
            "measure": None if self.measure == "error" else self.measure,
            **options,
        }

    def hidden(self) -> list[str]:
        """The settings of the target that have no one value here.

        A varied d keeps its own, as the one at which K and the budget are given.
        """
        return ["seed"] if self.vary == "d" else ["seed", self.vary]

    def implied(self, changes: Values) -> Values:
        changes = super().implied(changes)
        target = changes.get("target", self.target)
        if target.source is not self.target.source:
            is_first = self.vary == _first_variable(self.target)
            stays = self.vary in variables_of(target) and not is_first
            changes |= {"listed": {}, "vary": self.vary if stays else _first_variable(target)}
        if "methods" in changes and is_option(target, self.vary):
            if not is_taken(self.vary, changes["methods"]):
                changes |= {"vary": _first_variable(target)}
        elif "vary" in changes:
            methods = changes.get("methods", self.methods)
            changes |= {"methods": _with_taker(methods, target, changes["vary"])}
        return changes

    def restore(self, target: Target) -> None:
        vary = self.vary if self.vary in variables_of(target) else _first_variable(target)
        self.adopt({"target": target, "vary": vary})

    def type_values(self, text: str) -> None:
        try:
            values = typed_values(self.target, self.vary, text)
        except ValueError as error:
            self.refuse(f"The values {error}.")
        else:
            self.adopt({"listed": self.listed | {self.vary: values}})

    def show_example(self, example: Example) -> None:
        usual = {name: self.param[name].default for name in _USUAL_IN_EXAMPLES}
        own = {"target": example.target, "vary": example.vary, "methods": list(example.methods)}
        self.adopt(usual | own)


def _with_taker(methods: list[str], target: Target, vary: str) -> list[str]:
    """Varying the exponent brings in the method that has one."""
    return [*methods, "lp"] if is_option(target, vary) and not is_taken(vary, methods) else methods


def _first_variable(target: Target) -> str:
    return next(iter(variables_of(target)))
