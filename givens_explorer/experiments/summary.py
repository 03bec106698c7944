"""From trials to a table per figure."""

import csv
import io
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from typing import Any

import numpy as np

from .jobs import Record
from .profiles import RATIOS, Point, plan
from .store import Store
from .trials import Trial

Row = dict[str, Any]
MEASURES = ("error", "eigenspace_error", "off_diagonal")


@dataclass(frozen=True, kw_only=True)
class Figure:
    """A figure's table, and where it came from. A value that was not found is None."""

    number: int
    profile: str
    command: str
    commits: list[str]
    hardware: list[str]
    planned: int
    finished: int
    seconds: float  # of all its trials together
    failures: dict[str, str]  # the reason, by the trial's key
    rows: list[Row]

    def where(self, **labels: Any) -> list[Row]:
        """The rows that have these values."""
        return [row for row in self.rows if labels.items() <= row.items()]

    def values(self, column: str) -> list[Any]:
        """The distinct values of a column, in the order of the rows."""
        return list(dict.fromkeys(row[column] for row in self.rows))

    def to_csv(self) -> str:
        """The table, with an empty cell for None."""
        text = io.StringIO()
        if self.rows:
            writer = csv.DictWriter(text, list(self.rows[0]), lineterminator="\n")
            writer.writeheader()
            writer.writerows(self.rows)
        return text.getvalue()


def summarise(store: Store) -> dict[int, Figure]:
    """Every figure that was asked for in a folder, from the trials that have ended so far."""
    return {
        number: tabulate(number, request["profile"], request["command"], store.load)
        for number, request in store.requests().items()
    }


def tabulate(
    number: int, profile: str, command: str, load: Callable[[Trial], Record | None]
) -> Figure:
    points = plan(profile, number)
    trials = [trial for point in points for trial in point.trials]
    ended = {trial: record for trial in trials if (record := load(trial))}
    good = {trial: record for trial, record in ended.items() if "failure" not in record}
    rows = [row for point in points for row in _rows(number, point, good)]
    if number == 4 and rows:
        sizes = sorted({point.labels["d"] for point in points})
        rows = [_exponent(ratio, sizes, rows) for ratio in RATIOS]
    return Figure(
        number=number,
        profile=profile,
        command=command,
        commits=sorted({record["commit"] for record in good.values()}),
        hardware=sorted({record["hardware"] for record in good.values()}),
        planned=len(trials),
        finished=len(good),
        seconds=round(sum(record["total_seconds"] for record in good.values()), 1),
        failures={t.key: record["failure"] for t, record in ended.items() if t not in good},
        rows=[{name: _rounded(value) for name, value in row.items()} for row in rows],
    )


def _rows(number: int, point: Point, good: dict[Trial, Record]) -> Iterator[Row]:
    if not (records := [good[trial] for trial in point.trials if trial in good]):
        return
    row = point.labels | {"samples": len(records)}

    def column(name: str) -> list[Any]:
        return [record[name] for record in records]

    if number == 1:
        yield row | _spread("density", column("density"))
    elif number == 2 and "curve" not in records[0]:
        yield row | _spread("error", column("error"))
    elif number == 2:
        for samples in zip(*column("curve"), strict=True):
            counts, errors = zip(*samples, strict=True)
            yield row | {"rotations": counts[0]} | _spread("error", list(errors))
    elif number in (3, 4):
        reached = sum(count is not None for count in column("n_eps"))
        row |= {"density": float(np.mean(column("density"))), "reached": reached}
        yield row | _spread("n_eps", column("n_eps"))
    else:
        row["edges"] = records[0]["edges"]
        row |= {name: float(np.mean(column(name))) for name in ("repeated", "seconds")}
        row["rebased"] = sum(column("rebased"))
        for name in MEASURES:
            row |= _spread(name, column(name))
        yield row


def _spread(name: str, values: list[Any]) -> Row:
    """The mean and the sample standard deviation.

    If a sample never reached its value, there is no mean: that of the others would be too low.
    """
    known = None not in values
    return {
        name: float(np.mean(values)) if known else None,
        f"{name}_std": float(np.std(values, ddof=1)) if known and len(values) > 1 else None,
    }


def _exponent(ratio: float, sizes: list[int], growth: list[Row]) -> Row:
    """The least-squares slope of log N_eps against log d, if every size has its N_eps."""
    rows = [row for row in growth if row["ratio"] == ratio]
    result: Row = {
        "ratio": ratio,
        "sizes": " ".join(map(str, sizes)),
        "samples": min((row["samples"] for row in rows), default=0),
        "unreached": sum(row["samples"] - row["reached"] for row in rows),
        "eta": None,
        "eta_standard_error": None,
    }
    if len(rows) == len(sizes) and all(row["n_eps"] for row in rows):
        centred = np.log(sizes) - np.log(sizes).mean()
        weights = centred / (centred @ centred)
        result["eta"] = float(weights @ np.log([row["n_eps"] for row in rows]))
        if result["samples"] > 1:
            # To first order, the error of a mean's logarithm is the mean's relative error.
            errors = [row["n_eps_std"] / row["n_eps"] / row["samples"] ** 0.5 for row in rows]
            result["eta_standard_error"] = float(np.linalg.norm(weights * errors))
    return result


def _rounded(value: Any) -> Any:
    return float(f"{value:.6g}") if isinstance(value, float) else value
