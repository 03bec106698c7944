"""The methods, and the registry that names them for every widget and flag."""

from collections.abc import Callable, Iterable, Mapping
from contextlib import suppress
from dataclasses import dataclass
from functools import partial
from typing import Any, Literal, NamedTuple

import numpy as np

from ..core.checks import positive_number, whole_number
from ..core.errors import InputError, collect_notes, keyword, note
from ..core.plurals import listed
from ..core.problem import Kind, Problem, kind_of
from .aims import Measure
from .best import best
from .circuit import circuit
from .custom import adapt, check_name
from .elimination import elimination
from .greedy import greedy
from .jacobi import jacobi
from .l1 import l1
from .lp import descend, lp
from .multiscale import check_graph, multiscale
from .peel import peel
from .potentials import EXPONENT, checked_exponent, checked_potential
from .spectral import spectral
from .task import Moves, Task
from .two_sided import two_sided


class Option(NamedTuple):
    """A keyword of `Run` that only some methods take. They find its value in `task.options`."""

    name: str
    default: Any
    checked: Callable[[str, Any], Any]  # of the name and a value; it may raise InputError
    symbol: str = ""  # for one that makes another method of it, and so belongs in its title


@dataclass(frozen=True)
class Method:
    choose: Callable[[Task], Moves]
    label: str
    origin: Literal["paper", "ours", "yours"]
    summary: str
    kinds: tuple[Kind, ...] = tuple(Kind)  # of the targets that it takes
    options: tuple[Option, ...] = ()
    uses_matching: bool = False  # so the matching counts as its own time, not as measuring
    plans: bool = False  # works out its whole sequence before the first rotation
    rebases: bool = False  # may choose another basis of a repeated eigenvalue
    neighbours_only: bool = False  # turns neighbouring rows only, and may not permute
    check: Callable[[Problem, int], None] | None = None  # refuses or warns of a target and budget
    aim: Measure | None = "error"  # what it lowers; None if that is no measure of polishing's


_EFFORT = Option("effort", 1.0, positive_number)
_DEPTH = Option("depth", None, whole_number)
_EXPONENT = Option("exponent", EXPONENT, checked_exponent, symbol="p")
_BUILT_IN = {
    "l1": Method(l1, "L1 descent", "paper", "Makes the residual as sparse as one rotation can."),
    "greedy": Method(greedy, "Greedy", "paper", "Lowers the error itself.", uses_matching=True),
    "jacobi": Method(
        jacobi,
        "Jacobi",
        "paper",
        "Zeroes the largest off-diagonal entry of VᵀSV.",
        aim="off_diagonal",
    ),
    "elimination": Method(elimination, "Elimination", "paper", "Zeroes entries in a fixed order."),
    "lp": Method(
        lp,
        "Lp descent",
        "ours",
        "Like L1, with an exponent to choose.",
        options=(_EXPONENT,),
    ),
    "l1-two-sided": Method(two_sided, "Two-sided L1", "ours", "Turns columns as well as rows."),
    "peel": Method(peel, "Peeling", "ours", "Undoes an exact product by the zeros it hides."),
    "best": Method(
        best,
        "Best",
        "ours",
        "Plans the lowest error for the budget.",
        options=(_EFFORT,),
        plans=True,
        rebases=True,
    ),
    "spectral": Method(
        spectral,
        "Spectral",
        "ours",
        "Plans the lowest off-diagonal norm.",
        options=(_EFFORT,),
        plans=True,
        aim="off_diagonal",
    ),
    "circuit": Method(
        circuit,
        "Circuit",
        "ours",
        "Turns only neighbours, and never permutes.",
        options=(_DEPTH,),
        plans=True,
        neighbours_only=True,
    ),
    "multiscale": Method(
        multiscale,
        "Multiscale",
        "ours",
        "Plans a graph's transform for smooth signals.",
        kinds=(Kind.GRAPH,),
        plans=True,
        check=check_graph,
        aim=None,
    ),
}
METHODS = dict(_BUILT_IN)  # and those that `register_method` adds
RIVALS = "l1", "greedy", "jacobi"  # those that are compared unless others are asked for
_OPTIONS = {option.name: option for method in METHODS.values() for option in method.options}
# Programs older than these may use the names for their own.
_REPLACEABLE = "circuit", "spectral", "multiscale", "lp"


def find_method(name: str) -> Method:
    if not isinstance(name, str) or name not in METHODS:
        raise InputError(f"There is no method {name!r}. Choose from {', '.join(METHODS)}.")
    return METHODS[name]


def checked_methods(methods: Iterable[str]) -> list[str]:
    """One name or several, as a list with no repeats."""
    if not isinstance(methods, Iterable):
        raise InputError(f"methods must be a list of names, such as ['l1'], not {methods!r}.")
    names = [methods] if isinstance(methods, str) else list(methods)
    for name in names:
        find_method(name)
    if not names:
        raise InputError(f"Choose at least one method, from {', '.join(METHODS)}.")
    return list(dict.fromkeys(names))


def check_kind(method: str, kind: Kind, name: str) -> None:
    """Refuse the target of this kind and name, if the method does not take that kind."""
    if kind not in (kinds := find_method(method).kinds):
        needed = " or ".join(kinds)
        raise InputError(
            f"The target {name!r} is {kind}, and {method} needs {needed}. Choose {needed}, or "
            "another method, such as best."
        )


def check_target(method: str, problem: Problem, budget: int) -> None:
    """Refuse a target that the method is not for, and note what it cannot do with the budget."""
    check_kind(method, kind_of(problem), problem.name)
    if check := find_method(method).check:
        check(problem, budget)


def warnings_about(methods: Iterable[str], problem: Problem, budget: int) -> list[str]:
    """The notes of `check_target`, for a page. A refusal is left for that method's run to make."""
    with collect_notes() as notes:
        for method in methods:
            with suppress(InputError):
                check_target(method, problem, budget)
    return notes


def checked_options(method: str, given: Mapping[str, Any]) -> dict[str, Any]:
    """A value for each of the method's options. Another method's may be given only its default."""
    values = {option.name: option.default for option in find_method(method).options}
    for name, value in given.items():
        if name not in _OPTIONS:
            raise TypeError(
                f"There is no keyword {name!r}. The methods' options are {listed(_OPTIONS)}."
            )
        option = _OPTIONS[name]
        if value is not option.default:
            value = option.checked(name, value)
        if name in values:
            values[name] = value
        elif value != option.default:
            takers = _takers(option)
            if method in takers:
                raise InputError(
                    keyword(name) + f" is for the built-in {method}, which your own has replaced."
                )
            refusal = keyword(name) + f" is for {listed(takers)}, not for {method}."
            raise InputError(refusal + " Use " + keyword("method", takers[0]) + ".")
    return values


def options_of(method: str, offered: Mapping[str, Any]) -> dict[str, Any]:
    """Those of the `offered` options that the method takes."""
    taken = [option.name for option in find_method(method).options]
    return {name: value for name, value in offered.items() if name in taken}


def is_taken(option: str, methods: Iterable[str]) -> bool:
    """Whether any of the methods takes the option."""
    return any(options_of(method, {option: None}) for method in methods)


def checked_shared_option(name: str, value: Any, methods: Iterable[str]) -> Any:
    """The value of an option that is given to several methods, for those that take it."""
    if not is_taken(name, methods):
        takers = listed(_takers(_OPTIONS[name]))
        raise InputError(f"{name} is for the built-in {takers}, which is not among the methods.")
    return _OPTIONS[name].checked(name, value)


def _takers(option: Option) -> list[str]:
    return [name for name, method in _BUILT_IN.items() if option in method.options]


def register_method(
    name: str,
    choose: Callable[
        [np.ndarray], Iterable[tuple[int, int, float] | tuple[int, int, float, float]]
    ],
    *,
    label: str | None = None,
) -> None:
    """Add a method of your own, which chooses one rotation at a time.

    The method then works by its name in `factorize`, `Run`, `compare` and the pages of this
    process. Its task is to turn the residual R, which starts as the target, into a signed
    permutation. A rotation `(i, j, angle)` replaces the rows x = R[i] and y = R[j] as follows::

        x ← x cos(angle) − y sin(angle)
        y ← x sin(angle) + y cos(angle)

    Parameters
    ----------
    name : str
        The method's name, of letters, digits, `-` and `_`. Registering a name again replaces your
        earlier method.
    choose : callable
        A generator function `choose(R)` that yields rotations `(i, j, angle)`. R is a live,
        read-only view of the residual: after each yield, it shows that rotation made. Return when
        no rotation helps; the run itself sees to the budget and the tolerance. If R is complex, a
        rotation may be `(i, j, angle, phase)`, as `Step` defines it.
    label : str, optional
        What the pages and plots call the method. By default, its name.

    Raises
    ------
    InputError
        If `choose` cannot be called, or if `name` has other characters or belongs to a built-in
        method. A rotation that is not valid raises this later, during the run.

    Warns
    -----
    InputWarning
        If `name` is "circuit", "spectral", "multiscale" or "lp". These four built-in methods may be
        replaced.

    See Also
    --------
    register_potential : Supply only the cost of an entry, and leave the search to the package.

    Examples
    --------
    >>> import givens_explorer as gx
    >>> import numpy as np
    >>> def largest_entry(R):  # zeroes the largest entry under the diagonal
    ...     while (lower := np.abs(np.tril(R, -1))).max() > 1e-12:
    ...         j, i = np.unravel_index(lower.argmax(), R.shape)
    ...         yield i, j, np.arctan2(-R[j, i], R[i, i])
    >>> gx.register_method("largest", largest_entry, label="Largest entry")
    >>> gx.factorize(gx.dct(4), "largest", budget=100).error < 1e-9
    True
    """
    check_name(name)
    _register(name, Method(adapt(name, choose), str(label or name), "yours", "Your own method."))


def register_potential(
    name: str, phi: Callable[[np.ndarray], np.ndarray], *, label: str | None = None
) -> None:
    """Add a method that descends on a potential of your own, with the compiled search of `lp`.

    A potential φ gives a cost to the size of an entry. The residual R is what is left of the target
    once the rotations so far have been undone. Each step makes the best rotation that the search
    finds for the sum of `φ(|R|)` over all entries, and always lowers that sum. With φ(x) = x, this
    is the objective of "l1". The method works wherever one from `register_method` does.

    Parameters
    ----------
    name : str
        The method's name, of letters, digits, `-` and `_`. Registering a name again replaces your
        earlier method.
    phi : callable
        Takes a NumPy array of sizes from 0 to 1, and returns the potential of each. It favours
        sparse matrices if it is concave as a function of x², as `np.sqrt` and `-x**4` are.
    label : str, optional
        What the pages and plots call the method. By default, its name.

    Raises
    ------
    InputError
        If `phi` is not vectorised, is not finite from 0 to 1, tells only exact zeros from other
        sizes, or has the form a + b x², whose sum is the same for all orthogonal matrices. Also if
        `name` is that of a built-in method, other than those that `register_method` may replace.

    Examples
    --------
    >>> import givens_explorer as gx
    >>> import numpy as np
    >>> gx.register_potential("logarithm", lambda x: np.log1p(30 * x), label="Logarithm")
    >>> gx.factorize(gx.hadamard(8), "logarithm").n_eps
    12
    """
    check_name(name)
    choose = partial(descend, checked_potential(name, phi))
    _register(name, Method(choose, str(label or name), "yours", "Descends on your own potential."))


def _register(name: str, method: Method) -> None:
    if name in METHODS and METHODS[name].origin != "yours":
        if name not in _REPLACEABLE:
            raise InputError(f"{name!r} is a built-in method. Choose another name.")
        note(f"Your method takes the place of the built-in {name!r} in this process.")
    METHODS[name] = method
