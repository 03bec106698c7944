"""The sidebar's choice of target: its source, that source's settings, and an upload."""

import math
from collections.abc import Callable, Collection
from functools import partial
from typing import Any

import panel as pn
import panel_material_ui as pmui
from panel.viewable import Viewer

from ...core.problem import Kind
from ...problems.datasets import DATASETS
from ...problems.graphs import MODELS
from ...problems.parameters import PARAMETERS, parameters_of
from ...problems.sources import SOURCES, Source
from ...problems.targets import Built, Target
from ..shell.page.notices import Notices
from ..shell.theme import FIELD
from .building import Builder
from .number_fields import Number, NumberFields
from .parsing import COMMON, Field, field_of
from .settings import TargetSettings
from .upload.own_target import OwnTarget

_DIGITS = 4  # of a default that is shown
_GROUPS = {"model": "Graph from a model", "dataset": "Real graph"}  # with a menu of their own


class Chooser(Viewer):
    """Shows and edits `settings.target`. Call `close` with the page.

    `hidden` gives the names of the settings that the page sets in another way.
    """

    def __init__(
        self,
        settings: TargetSettings,
        notices: Notices,
        hidden: Callable[[], Collection[str]] = tuple,
    ) -> None:
        super().__init__()
        self._settings, self._hidden = settings, hidden
        self._builder = Builder()
        graphs_only = all(source.kind is Kind.GRAPH for source in settings.sources.values())
        self._own = OwnTarget(settings, self._builder, notices, graphs_only)
        self._menus, self._switches = _menus(), _switches()
        self._numbers = NumberFields(self._set)
        settings.show_with(self._show, *settings.param)
        for group, menu in self._menus.items():
            menu.param.watch(partial(self._choose, group), "value")
        for name, widget in self._switches.items():
            widget.param.watch(partial(self._toggle, name), "value")

    async def build(self) -> Built:
        """May raise `InputError`."""
        return await self._builder.build(self._settings.target)

    def forget(self) -> None:
        """Let go of the built target."""
        self._builder.forget()

    def close(self) -> None:
        self.forget()
        self._own.close()
        self._settings.close()

    def __panel__(self) -> pn.Column:
        widgets = *self._menus.values(), self._numbers, *self._switches.values(), self._own.upload
        return pn.Column(*widgets, sizing_mode="stretch_width")

    def _field(self, target: Target, name: str) -> Field:
        return field_of(target.source, name, target.dimension)

    def _show(self) -> None:
        settings, target = self._settings, self._settings.target
        offered = [*settings.sources.values(), *filter(None, [settings.own])]
        options = {_GROUPS.get(_group_of(s), s.title): _group_of(s) for s in offered}
        shown = [name for name in target.source.settings if name not in self._hidden()]
        with pn.io.hold():
            self._menus["problem"].param.update(options=options, value=_group_of(target.source))
            for group in _GROUPS:
                self._menus[group].visible = group == _group_of(target.source)
                if self._menus[group].visible:
                    self._menus[group].value = target.source.name
            for name, widget in self._switches.items():
                widget.visible = name in shown
                if widget.visible:
                    widget.value = bool(target.value_of(name))
            numbers = [name for name in shown if name not in self._switches]
            self._numbers.present({name: self._number(target, name) for name in numbers})

    def _number(self, target: Target, name: str) -> Number:
        value, remark = target.value_of(name), ""
        if name not in target.chosen and isinstance(value, float):
            value = float(f"{value:.{_DIGITS}g}")
        if name == "k":
            remark = f" = {value / (target.dimension * math.log2(target.dimension)):.2f} d log₂ d"
        optional = name in parameters_of(target.source.name)
        return Number(self._field(target, name), value, optional, remark)

    def _choose(self, menu: str, event: Any) -> None:
        settings, name = self._settings, event.new
        if menu == "problem" and name == _group_of(settings.target.source):
            return
        name = self._menus[name].value if name in _GROUPS else name
        source = settings.own if name == "own" and settings.own else SOURCES[name]
        settings.edit(target=settings.target.switched(source))

    def _toggle(self, name: str, event: Any) -> None:
        if event.obj.visible and event.new != self._settings.target.value_of(name):
            self._set(name, event.new)

    def _set(self, name: str, value: Any) -> None:
        self._settings.edit(target=self._settings.target.changed(**{name: value}))


def _group_of(source: Source) -> str:
    """Its option in the first menu."""
    if source.name in MODELS:
        return "model"
    return "dataset" if source.name in DATASETS else source.name


def _menus() -> dict[str, pmui.Select]:
    datasets = {
        f"{entry.title} ({entry.nodes}{', download' if entry.download else ''})": name
        for name, entry in DATASETS.items()
    }
    return {
        "problem": pmui.Select(label="Problem", description="The matrix to factorize.", **FIELD),
        "model": pmui.Select(
            label="Graph model",
            description="The target is this graph's Fourier basis.",
            options={title: name for name, title in MODELS.items()},
            **FIELD,
        ),
        "dataset": pmui.Select(
            label="Graph",
            description="The target is this graph's Fourier basis. In brackets, its nodes.",
            options=datasets,
            **FIELD,
        ),
    }


def _switches() -> dict[str, pmui.Switch]:
    return {
        name: _switch(parameter.label, parameter.meaning)
        for parameters in (*PARAMETERS.values(), COMMON)
        for name, parameter in parameters.items()
        if parameter.kind is bool
    }


def _switch(label: str, tooltip: str) -> pmui.Switch:
    return pmui.Switch(
        label=label,
        description=tooltip,
        size="small",
        margin=(4, 10, 4, 20),
        stylesheets=[
            ".MuiFormControlLabel-label {font-size: 0.85rem !important; margin-left: 4px}"
        ],
    )
