"""A plot that follows a Live, at a rate that HoloViews alone cannot keep.

HoloViews takes about 10 ms to update each element of a DynamicMap, and Bokeh then searches the
whole page for new models. Yet from one frame to the next, only a few arrays change. So where a
Bokeh plot holds the very arrays that we last gave it, we put the new ones in their place. Anything
else is redrawn by HoloViews: a plot whose axes must grow, one that its user has transformed, and
one under Matplotlib.
"""

import operator
from collections.abc import Callable, Hashable, Sequence
from typing import Any, NamedTuple
from weakref import WeakSet

import holoviews as hv
import numpy as np
import panel as pn
import param
from bokeh.core.property.descriptors import UnsetValueError
from bokeh.document import Document
from holoviews.plotting.plot import GenericCompositePlot

from ...core.result import Result
from ..live.live import Live, add_follower

_drawn: WeakSet[Document] = WeakSet()  # the notebook outputs that a browser is known to show


class Data(NamedTuple):
    """What a plot shows of some results. Between equal `limits`, only the arrays may differ."""

    arrays: list[np.ndarray]
    limits: tuple[float, ...] = ()
    log_limit: float = 0  # a further one, that only a logarithmic axis shows


def follow(
    live: Live,
    read: Callable[[Sequence[Result]], Data],
    draw: Callable[[Data], Any],
    prepare: Callable[[Result], object] = lambda result: None,
) -> hv.DynamicMap:
    """`draw` must hand the arrays to its elements as they are. `prepare` is called on a worker."""
    follower = _Follower(live.results, read, draw, prepare)
    add_follower(live, follower)
    return follower.plot


class _Frames(hv.streams.Stream):
    frame = param.Integer(0, constant=True)
    was_shown = False

    def add_subscriber(self, subscriber: Any, *arguments: Any, **options: Any) -> None:
        self.was_shown |= _is_bokeh(_owner(subscriber))
        if (document := pn.state.curdoc) and document.roots:  # a widget of that output has called
            _drawn.add(document)
        super().add_subscriber(subscriber, *arguments, **options)


class _Follower:
    def __init__(
        self,
        results: list[Result],
        read: Callable[[Sequence[Result]], Data],
        draw: Callable[[Data], Any],
        prepare: Callable[[Result], object],
    ) -> None:
        self._results, self._read, self._draw, self._prepare = results, read, draw, prepare
        self._data: Data | None = None  # of `_results`, if anything has asked for it
        self._owes_redraw = False
        self._stream = _Frames()
        self.plot = hv.DynamicMap(self._frame, streams=[self._stream])

    @property
    def was_shown(self) -> bool:
        return self._stream.was_shown

    @property
    def is_shown(self) -> bool:
        return bool(self._stream.subscribers)

    def prepare(self, result: Result) -> None:
        if self.is_shown:
            self._prepare(result)

    def show(self, results: list[Result], at_rest: bool) -> None:
        if results == self._results:
            if at_rest and self._owes_redraw:
                self._redraw()
            return
        self._forget_saved_figures()
        old, self._results, self._data = self._data, results, None
        self._stream.update(frame=self._stream.frame + 1)
        self.plot.reset()  # or its next reader would get the frame that HoloViews last drew
        if not self.is_shown or self._waits_for_a_notebook():
            return
        self._data = self._read(results)
        replaced = old is not None and self._replace(old, self._data)
        if not replaced or (at_rest and self._owes_redraw):
            self._redraw()

    def _frame(self, **frame: int) -> Any:
        self._data = self._data or self._read(self._results)
        return self._draw(self._data)

    @property
    def _views(self) -> list[Any]:
        """HoloViews' plots of this panel, and None for any other subscriber."""
        owners = map(_owner, self._stream.subscribers)
        return [owner for owner in owners if not isinstance(owner, GenericCompositePlot)]

    def _forget_saved_figures(self) -> None:
        """What Matplotlib has drawn for a file stays subscribed, and would be drawn on and on."""
        for owner in map(_owner, self._stream.subscribers):
            if getattr(owner, "backend", None) == "matplotlib" and owner.pane is None:
                owner.cleanup()

    def _waits_for_a_notebook(self) -> bool:
        """An output that gets a change before it is drawn loses part of it, and never recovers."""
        in_notebook = [view for view in self._views if _is_bokeh(view) and view.comm]
        _drawn.update(view.document for view in in_notebook if _has_a_size(view.state))
        undrawn = [view.state for view in in_notebook if view.document not in _drawn]
        for figure in undrawn:
            figure.on_change("inner_width", self._catch_up)
        return bool(undrawn)

    def _catch_up(self, attr: str, old: object, new: object) -> None:
        if self._data is None and not self._waits_for_a_notebook():
            self._redraw()

    def _redraw(self) -> None:
        self._owes_redraw = False
        self._stream.event(frame=self._stream.frame + 1)

    def _replace(self, old: Data, new: Data) -> bool:
        """Returns False, with nothing changed, unless it can be done in every view."""
        views = self._views
        if old.limits != new.limits or not all(map(_is_ours_to_change, views)):
            return False
        if old.log_limit != new.log_limit and any(view.logy for view in views):
            return False
        if all(map(operator.is_, old.arrays, new.arrays)):  # of a run that has ended before others
            return True
        successors = dict(zip(map(_identity, old.arrays), new.arrays, strict=True))
        changes = [_changes(view, successors) for view in views]
        if None in changes:
            return False
        for view, by_source in zip(views, changes, strict=True):
            for source, columns in (by_source or {}).items():
                if columns:
                    source.data.update(columns)
                else:  # what a user has laid over it may be made from it
                    self._owes_redraw = True
            view.hmap.reset()
            view.push()
        return True


def _owner(subscriber: Any) -> Any:
    return getattr(subscriber, "__self__", None)


def _is_bokeh(view: Any) -> bool:
    return getattr(view, "backend", None) == "bokeh"


def _has_a_size(figure: Any) -> bool:
    """The browser reports one when it has drawn the figure."""
    try:
        return figure.inner_width is not None
    except UnsetValueError:
        return False


def _is_ours_to_change(view: Any) -> bool:
    """Whether it is a Bokeh plot, in a notebook or in the page of the visitor being served."""
    if not _is_bokeh(view) or view.document is None:
        return False
    return view.document.session_context is None or view.document is pn.state.curdoc


def _changes(view: Any, successors: dict[Hashable, np.ndarray]) -> dict[Any, dict[str, Any]] | None:
    """The new columns for each of a view's data sources, or None if it lacks any old array."""
    changes: dict[Any, dict[str, Any]] = {}
    missing = set(successors)
    for source in view.traverse(lambda part: part.handles.get("source")):
        if source is None or not source.data:
            continue
        columns = changes[source] = {}
        for name, column in source.data.items():
            is_image = isinstance(column, list) and len(column) == 1
            if (held := _identity(column[0] if is_image else column)) in successors:
                columns[name] = [successors[held]] if is_image else successors[held]
                missing.discard(held)
        if columns and len({len(column) for column in (source.data | columns).values()}) > 1:
            return None
    return None if missing else changes


def _identity(array: Any) -> Hashable:
    """The same for an array and for any view that shows all of it in its own order."""
    if not isinstance(array, np.ndarray):
        return None
    return array.ctypes.data, array.shape, array.strides
