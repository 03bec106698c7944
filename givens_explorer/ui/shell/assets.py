"""The pages' scripts and styles, by their paths under `ui`."""

import posixpath
import re
from functools import cache
from importlib.resources import files

_IMPORT = re.compile(r'^import \{[^}]*\} from "(\.[^"]+)"\n', re.MULTILINE)


@cache
def asset(path: str) -> str:
    return (files("givens_explorer.ui") / path).read_text(encoding="utf-8")


@cache
def bundle(path: str) -> str:
    """A script and all that it imports as one module, since a notebook or a file serves no others.

    The modules are only joined, so they import by plain name and no two declare the same one.
    """
    modules: dict[str, str] = {}

    def add(path: str) -> None:
        if path not in modules:
            text = asset(path)
            for imported in _IMPORT.findall(text):
                add(posixpath.normpath(f"{path}/../{imported}"))
            modules[path] = _IMPORT.sub("", text)

    add(path)
    return "\n".join(modules.values())
