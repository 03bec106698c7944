"""Properties of a Material widget that only the server may change."""

from typing import Any

import param


class Firm:
    """Sets properties, and sets them again if the browser changes them.

    When two values arrive within one frame, Panel 1.9's React components may send the first one
    back. A button that was greyed out for an instant would then stay so.
    """

    def __init__(self, widget: param.Parameterized, *names: str) -> None:
        self._widget, self.values = widget, {name: getattr(widget, name) for name in names}
        widget.param.watch(self._restore, list(names))

    def set(self, **values: Any) -> None:
        self.values.update(values)
        self._widget.param.update(**values)

    def _restore(self, *events: Any) -> None:
        for event in events:
            if event.new != self.values[event.name]:
                setattr(self._widget, event.name, self.values[event.name])
