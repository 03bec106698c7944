"""Reading a table of `compare` back into its settings, its draws and its verdicts."""

import math
from typing import Any, NamedTuple

import pandas as pd

from ...core.errors import InputError
from ...core.plurals import listed
from ...experiments.comparing.rows import COLUMNS, Row
from ...experiments.comparing.standings import Draws, Standing, standing, value_label
from ...problems.parameters import parameters_of
from ...problems.sources import SOURCES
from ..shell.theme import method_label
from ..widgets.parsing import COMMON


class Sweep(NamedTuple):
    """The standings at each value of the `varied` setting, while the others are as `fixed` says."""

    varied: str | None
    fixed: str
    standings: list[Standing]


def checked_table(table: Any, measure: str) -> pd.DataFrame:
    """With all the columns of `compare`, of which it needs to have only a few."""
    if not isinstance(table, pd.DataFrame):
        raise InputError(f"Expected a table of gx.compare, not a {type(table).__name__}.")
    if missing := [name for name in ("seed", "method", measure) if name not in table]:
        raise InputError(f"Expected a table of gx.compare, but this one lacks {listed(missing)}.")
    if table.empty:
        raise InputError("The table has no rows, so there is nothing to draw.")
    unknown = {"stop_reason": "", "rotations": table[measure].fillna(0).max()}
    return table.assign(
        **{name: unknown.get(name, math.nan) for name in COLUMNS if name not in table}
    )


def sweeps_of(table: pd.DataFrame, methods: list[str], measure: str) -> list[Sweep]:
    """The first setting that varies is swept, once for each combination of any others."""
    settings = table.iloc[:, : list(table.columns).index("seed")]
    values = settings.astype(object).where(settings.notna(), "default").map(_hashable)
    # A file that pandas wrote has its row numbers as a first column.
    names = [
        name for name in values if name not in COLUMNS and not str(name).startswith("Unnamed:")
    ]
    varied, *others = [name for name in names if values[name].nunique() > 1] or names[:1] or [None]
    # One that only follows the first, as K may follow d, makes no further sweeps.
    others = [name for name in others if values.groupby(varied)[name].nunique().max() > 1]
    grouped: dict[str, dict[Any, list[Row]]] = {}
    for row, point in zip(table.to_dict("records"), _records(values), strict=True):
        fixed = ", ".join(f"{name} = {value_label(point[name])}" for name in others)
        grouped.setdefault(fixed, {}).setdefault(point.get(varied, ""), []).append(row)
    labels = list(map(method_label, methods))
    random = table.attrs.get("random", table["seed"].nunique() > 1)
    return [
        Sweep(
            varied,
            fixed,
            [
                standing(value, _draws(by_value[value], methods), labels, measure, random)
                for value in _in_order(by_value)
            ],
        )
        for fixed, by_value in grouped.items()
    ]


def setting_names(table: pd.DataFrame, setting: str | None) -> tuple[str, str]:
    """A setting's label and its symbol, as on the Compare page if the table says its target."""
    if setting is None:
        return "", ""
    target = table.attrs.get("target")
    known = COMMON | parameters_of(target) if target in SOURCES else {"budget": COMMON["budget"]}
    label = known[setting].label if setting in known else str(setting)
    return label, "K" if label.endswith(" K") else str(setting)


def _records(values: pd.DataFrame) -> list[dict[Any, Any]]:
    return values.to_dict("records") if len(values.columns) else [{}] * len(values)


def _hashable(value: Any) -> Any:
    """A column with a gap holds whole numbers as floats."""
    if isinstance(value, float) and value.is_integer():
        return int(value)
    return value if isinstance(value, int | float | str) else str(value)


def _in_order(values: Any) -> list[Any]:
    """Numbers ascend. Anything else keeps the table's order, after them."""
    return sorted(values, key=lambda value: (1, 0) if isinstance(value, str) else (0, value))


def _draws(rows: list[Row], methods: list[str]) -> Draws:
    by_seed: dict[Any, dict[str, Row]] = {}
    for row in rows:
        if by_seed.setdefault(row["seed"], {}).setdefault(row["method"], row) is not row:
            raise InputError(
                f"The table has several rows for {row['method']} with seed {row['seed']} and the "
                "same settings. Put a column that tells them apart before the column seed."
            )
    return [[draw.get(method) for method in methods] for draw in by_seed.values()]
