"""`givens-explorer transform`: a saved factorization at work on signals, or on samples."""

import re
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import Any

import numpy as np

from ..core.errors import InputError, collect_notes
from ..core.factorization import Factorization
from ..core.factors import made_for_symmetric
from ..core.plurals import counted
from ..core.storage import atomic_write
from ..problems.filters import around_the_means, count_flat_modes, joined_by, leaks
from ..readers.signals import Signals, read_signals
from ..readers.source.archives import load
from .files import check_writable, new_name
from .output import printable, say

_DELIMITERS = {".csv": ",", ".txt": ",", "": ",", ".tsv": "\t"}
_LOUD = 3  # standard deviations: a mean this large is worth a warning


def transform_file(
    saved: Path,
    table: Path,
    reading: dict[str, Any],
    inverse: bool,
    low_pass: str | None,
    center: bool,
    output: Path | None,
) -> None:
    """`reading` holds the keywords of `read_signals`."""
    what = "signals" if inverse else "spectrum" if low_pass is None else "smooth"
    output = output or new_name(f"{table.stem[:100]}-{what}", ".csv")
    if output.suffix.lower() not in (*_DELIMITERS, ".npy"):
        raise InputError(f"--output writes .csv, .tsv or .npy, not {output.suffix}.")
    if center and inverse:
        raise InputError("--center is for signals, and --inverse reads a spectrum.")
    check_writable(output, saved, table)
    try:
        fast = Factorization.load(saved)
    except InputError as error:
        swapped = table.suffix == ".npz" != saved.suffix
        raise InputError(
            error.message + (" Name the factorization first." if swapped else "")
        ) from None
    d, of_samples = fast.shape[0], made_for_symmetric(fast)
    row, each = ("variable", "sample") if of_samples else ("node", "signal")
    kept = None if low_pass is None else _modes_kept(low_pass, fast)
    nodes, modes = fast.labels or range(d), [f"mode {k}" for k in range(d)]
    with collect_notes() as notes:
        labels, noun = (modes, "mode") if inverse else (nodes, row)
        given = read_signals(
            load(table), table.name, labels, noun=noun, samples=of_samples, **reading
        )
    say(table.name, given.sentence)
    for text in notes:
        say("Note", text)

    if center:
        given = replace(given, values=_centred(given.values, of_samples))
    elif of_samples and not inverse:
        _mind_the_variables_means(given.values)
    elif what == "spectrum":
        _mind_the_mean(fast, given.values)

    passed = _passed(fast, kept or d)
    if inverse:
        found = given.on(nodes, fast @ (passed[:, None] * given.values), row)
    elif kept is None:
        found = given.on(modes, fast.H @ given.values, "mode")
    elif of_samples:
        found = replace(given, values=fast.filter(lambda _: passed, given.values))
    else:
        found = replace(given, values=_low_pass(fast, passed, given.values))
    _save(found, output)
    if kept and of_samples:
        print(f"Kept the {kept:,} of {d:,} modes whose eigenvalues are largest in size.")
    elif kept:
        and_means = "" if inverse or center else ", and each mean"
        print(f"Kept the lowest {kept:,} of {d:,} modes{and_means}.")
    elif of_samples and not inverse:
        print(f"The eigenvalues ascend, so a covariance's leading component is mode {d - 1}.")
    count = counted(found.values.shape[1], each)
    saved_part = f"the spectrum of {count}" if what == "spectrum" else count
    print(printable(f"Saved {saved_part} as {output}"))


def _passed(fast: Factorization, count: int) -> np.ndarray:
    """A graph's smoothest modes are its first. A covariance's are those of the largest variance."""
    if not made_for_symmetric(fast) or fast.eigenvalues is None:
        return np.arange(fast.shape[0]) < count
    passed = np.zeros(fast.shape[0], bool)
    passed[np.argsort(np.abs(fast.eigenvalues), kind="stable")[-count:]] = True
    return passed


def _centred(values: np.ndarray, of_samples: bool) -> np.ndarray:
    if not of_samples:
        return values - values.mean(axis=0)
    if values.shape[1] == 1:
        raise InputError("--center takes off each variable's mean, and needs more than one sample.")
    say("Note", "Took off each variable's mean over this table's samples.")
    return values - values.mean(axis=1, keepdims=True)


def _mind_the_variables_means(values: np.ndarray) -> None:
    spread = np.linalg.norm(values.std(axis=1))
    if values.shape[1] > 1 and np.linalg.norm(values.mean(axis=1)) > spread:
        say("Note", "The variables' means are large, and PCA takes them off first. Try --center.")


def _mind_the_mean(fast: Factorization, values: np.ndarray) -> None:
    loud = (abs(values.mean(axis=0)) > _LOUD * values.std(axis=0)).any()
    if loud and fast.eigenvalues is not None and leaks(fast, np.ones(len(values))):
        say("Note", "A large mean spreads into the other modes, and may swamp them. Try --center.")


def _low_pass(fast: Factorization, passed: np.ndarray, values: np.ndarray) -> np.ndarray:
    components = joined_by(fast)
    if count_flat_modes(fast) > components.max() + 1 and leaks(fast, np.ones(len(values))):
        say(
            "Note",
            "The graph has several connected components, and this transform mixes their means. "
            "One from --method multiscale does not.",
        )
    return around_the_means(partial(fast.filter, lambda _: passed), values, components)


def _modes_kept(text: str, fast: Factorization) -> int:
    d = fast.shape[0]
    if fast.eigenvalues is None:
        raise InputError(
            "--low-pass needs a graph's factorization, or a symmetric matrix's, and this is an "
            "orthogonal matrix's."
        )
    if text.isdecimal() and 1 <= int(text) <= d:
        return int(text)
    if found := re.fullmatch(r"(\d+(?:\.\d*)?) ?%|(0?\.\d+)", text):
        share = float(found[1]) / 100 if found[1] else float(found[2])
        if 0 < share <= 1:
            return max(round(share * d), 1)
    raise InputError(
        f"--low-pass takes a number of modes from 1 to {d}, or a share such as 25%, not {text!r}."
    )


def _save(signals: Signals, path: Path) -> None:
    with atomic_write(path) as file:
        if path.suffix.lower() == ".npy":
            np.save(file, signals.values.T if signals.across else signals.values)
        else:
            file.write(signals.csv(_DELIMITERS[path.suffix.lower()]))
