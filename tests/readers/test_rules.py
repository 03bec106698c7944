import ast
from pathlib import Path

import pytest

from givens_explorer import readers

FOLDER = Path(readers.__file__).parent


@pytest.mark.parametrize("layer", ["rules", "table"])
def test_rules_return_their_doubts_and_speak_none(layer):
    imported = {
        name.name
        for path in (FOLDER / layer).glob("*.py")
        for node in ast.walk(ast.parse(path.read_text("utf-8")))
        if isinstance(node, ast.ImportFrom)
        for name in node.names
    }
    assert "Decision" in imported
    assert imported.isdisjoint({"note", "collect_notes", "adopt", "speak", "pick"})
