"""JSON as a plain table."""

from typing import Any

from ..options import Options
from ..table.grid import Grid, padded
from .json_graphs import load


def grid(text: str, options: Options, nodes: int) -> Grid:
    return Grid(padded(_rows(load(text))))


def _rows(value: Any) -> list[list[Any]]:
    """Rows, records, or values by name, as `json` and pandas write them."""
    if isinstance(value, dict) and {"columns", "data"} <= value.keys():
        rows = [value["columns"], *value["data"]]
        names = ["", *value["index"]] if "index" in value else None
        return [[name, *row] for name, row in zip(names, rows, strict=True)] if names else rows
    named = isinstance(value, dict)
    items = list(value.values() if named else value)
    if items and all(isinstance(item, dict) for item in items):
        keys = list({key: None for item in items for key in item})
        rows, corner = [keys, *([item.get(key) for key in keys] for item in items)], [""]
    else:
        rows, corner = [item if isinstance(item, list) else [item] for item in items], []
    return [[n, *row] for n, row in zip([*corner, *value], rows, strict=True)] if named else rows
