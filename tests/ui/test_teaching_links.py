import re
from pathlib import Path
from urllib.parse import parse_qs, urlsplit

import pytest

from givens_explorer import ui
from givens_explorer.ui.app.dashboard import PAGES
from givens_explorer.ui.shell.page.address import Query

GUIDE = Path(__file__).parents[2] / "docs" / "teaching.md"
LINKS = re.findall(r"\]\((.+?)\)", GUIDE.read_text(encoding="utf-8"))


def test_the_guides_files_exist():
    files = [link.partition("#")[0] for link in LINKS if not link.startswith("http")]
    assert len(files) >= 5 and all((GUIDE.parent / link).is_file() for link in files)


@pytest.mark.parametrize("link", [link for link in LINKS if link.startswith("http")])
def test_a_page_understands_all_of_a_demonstrations_link(link, at, monkeypatch):
    query = parse_qs(urlsplit(link).query)
    page_class, asked, read = getattr(ui, PAGES[query.pop("page")[0]][0]), set(), Query.read
    at(urlsplit(link).query)
    monkeypatch.setattr(Query, "read", lambda *given: asked.add(given[1]) or read(*given))
    page = page_class()
    page.close()
    assert not page.notices.shown and set(query) <= asked
