"""Every public name has a whole NumPy-style docstring, and real types in its signature.

That the examples give what they show is checked by `--doctest-modules`.
"""

import ast
import builtins
import dataclasses
import doctest
import inspect
import pkgutil
import re
from functools import cached_property

import pytest
from numpydoc.docscrape import NumpyDocString
from numpydoc.validate import validate

import givens_explorer as gx
from givens_explorer import ui

STYLE = {
    "ES01",  # wants a second paragraph, though one line may say it all
    "SA01",  # wants a See Also section, though there may be nothing else to see
    "SS05",  # takes any first word that ends in s for a verb in the wrong form
}
STATE = "givens_explorer.core.slater.SlaterState"  # what `slater` returns
# Users get these, and do not construct them. Their fields are Attributes, and not Parameters.
RETURNED = {
    STATE,
    *(
        f"givens_explorer.{name}"
        for name in ("Result", "Started", "Progress", "Rebased", "Step", "Sweep", "Finished")
    ),
}


def own_members(name):
    """The public methods and properties that the class has from this package."""
    found = pkgutil.resolve_name(name)
    bases = [base for base in getattr(found, "__mro__", ()) if is_ours(base)]
    kinds = property, cached_property, classmethod, staticmethod
    members = {
        f"{name}.{key}"
        for base in bases
        for key, value in vars(base).items()
        if not key.startswith("_") and (inspect.isfunction(value) or isinstance(value, kinds))
    }
    return sorted(members)


def is_ours(cls):
    return cls.__module__.startswith("givens_explorer.")


LIBRARY = [*(f"givens_explorer.{name}" for name in gx.__all__), STATE]
MEMBERS = [member for name in LIBRARY for member in own_members(name)]
PAGES = [f"givens_explorer.ui.{name}" for name in [*ui.__all__, "Race.save"]]
PUBLIC = [*LIBRARY, *MEMBERS, *PAGES]


def docstring_of(name):
    return inspect.getdoc(pkgutil.resolve_name(name)) or ""


def listed_in(name, section):
    entries = NumpyDocString(docstring_of(name))[section]
    return [word for entry in entries for word in entry.name.split(", ")]


def signature_of(name):
    found = pkgutil.resolve_name(name)
    if isinstance(found, property):
        found = found.fget
    elif isinstance(found, cached_property):
        found = found.func
    elif inspect.isclass(found) and issubclass(found, Exception):
        return inspect.Signature()
    return inspect.signature(found)


def lacks_only_private_parameters(name):
    public = [key for key in signature_of(name).parameters if not key.startswith("_")]
    return public == [word.lstrip("\\*") for word in listed_in(name, "Parameters")]


def test_the_members_are_found():
    ours = "Factorization.H", "Factorization.load", "Factorization.dot", "Run.budget", "Run.step"
    assert {f"givens_explorer.{name}" for name in ours} | {f"{STATE}.to_qasm"} <= set(MEMBERS)
    assert "givens_explorer.Factorization.matvec" not in MEMBERS


@pytest.mark.parametrize("name", PUBLIC)
def test_numpydoc_accepts_the_docstring(name):
    excused = set(STYLE)
    if name in RETURNED or lacks_only_private_parameters(name):
        excused.add("PR01")  # a parameter is not documented
    faults = [f"{code}: {text}" for code, text in validate(name)["errors"] if code not in excused]
    assert not faults, "\n".join(faults)


@pytest.mark.parametrize("name", [*sorted(RETURNED), "givens_explorer.Problem"])
def test_the_attributes_are_the_fields(name):
    fields = [field.name for field in dataclasses.fields(pkgutil.resolve_name(name))]
    assert listed_in(name, "Attributes") == [key for key in fields if not key.startswith("_")]


@pytest.mark.parametrize("name", PUBLIC)
def test_the_example_can_be_pasted(name):
    """A doctest sees its module's globals, and a reader does not."""
    examples = doctest.DocTestParser().get_examples(docstring_of(name))
    assert examples
    if name not in PAGES:
        assert examples[0].source == "import givens_explorer as gx\n"
    used, defined = set(), set(dir(builtins))
    for node in ast.walk(ast.parse("".join(example.source for example in examples))):
        if isinstance(node, ast.Name):
            (used if isinstance(node.ctx, ast.Load) else defined).add(node.id)
        elif isinstance(node, ast.alias):
            defined.add(node.asname or node.name.partition(".")[0])
        elif isinstance(node, ast.arg):
            defined.add(node.arg)
        elif isinstance(node, ast.FunctionDef | ast.ClassDef | ast.ExceptHandler):
            defined.add(node.name)
    assert not used - defined


@pytest.mark.parametrize("name", PUBLIC)
def test_the_signature_has_no_any(name):
    assert not re.search(r"\bAny\b", str(signature_of(name)))
