"""A page for each public name, made from its docstring."""

import inspect
from pathlib import Path
from pkgutil import resolve_name

import givens_explorer as gx
from givens_explorer import ui

GROUPS = {
    "Targets": "Problem planted random_orthogonal random_unitary hadamard dct dft weighing "
    "symmetric markov graph_fourier",
    "Files and graphs": "read_matrix read_graph random_graph dataset",
    "Factorizing": "factorize polish update fast_fourier slater compare",
    "Results": "Result Factorization",
    "Measures": "sym_frobenius eigenspace_error off_diagonal smoothing_error",
    "Step by step": "Run Started Progress Rebased Step Sweep Finished",
    "Your own method": "register_method register_potential",
    "Errors": "InputError InputWarning",
    "Pages": "ui.Race ui.Compare ui.Microscope ui.GraphFourier ui.Paper",
    "Your own app, and figures": "ui.Live ui.curves ui.residual ui.comparison ui.wiring",
}
_OF_PAGES = {"ui.Race": "save", "ui.Live": "close"}  # their other methods are for Panel
_STATE = ".. autoclass:: givens_explorer.core.slater.SlaterState()\n   :members:\n"
_RECEIVED = "Result", "Started", "Progress", "Rebased", "Step", "Sweep", "Finished"  # never made
_LEAD = """Reference
=========

These are all the public names. A program that uses only these keeps working in later releases.
The examples start with ``import givens_explorer as gx``, and a name that begins with ``ui.`` needs
``from givens_explorer import ui``. :doc:`/docs/library` gives an overview.

.. currentmodule:: givens_explorer
"""


def write(folder: Path) -> None:
    groups = {title: names.split() for title, names in GROUPS.items()}
    listed = {name for names in groups.values() for name in names}
    if differing := listed ^ {*gx.__all__, *(f"ui.{name}" for name in ui.__all__)}:
        raise SystemExit(f"GROUPS and the public names differ in: {', '.join(sorted(differing))}")
    folder.mkdir()
    sections = [_section(title, names) for title, names in groups.items()]
    (folder / "index.rst").write_text("\n".join([_LEAD, *sections]), "utf-8")
    for name in listed:
        (folder / f"{name}.rst").write_text(_page(name), "utf-8")


def _section(title: str, names: list[str]) -> str:
    indented = "".join(f"   {name}\n" for name in names)
    summary = f".. autosummary::\n   :nosignatures:\n\n{indented}"
    contents = f".. toctree::\n   :hidden:\n   :caption: {title}\n\n{indented}"
    return f"{title}\n{'-' * len(title)}\n\n{summary}\n{contents}"


def _page(name: str) -> str:
    module, _, short = f"givens_explorer.{name}".rpartition(".")
    heading = f"{name}\n{'=' * len(name)}\n\n.. currentmodule:: {module}\n\n"
    if name == "slater":
        return f"{heading}.. autofunction:: {short}\n\n{_STATE}"
    if not inspect.isclass(resolve_name(f"{module}:{short}")):
        return f"{heading}.. autofunction:: {short}\n"
    if not name.startswith("ui."):
        signature = "()" if name in _RECEIVED else ""
        return f"{heading}.. autoclass:: {short}{signature}\n   :members:\n"
    members = (
        f"   :members: {_OF_PAGES[name]}\n   :inherited-members:\n" if name in _OF_PAGES else ""
    )
    return f"{heading}.. autoclass:: {short}\n{members}"
