"""The static site, built with warnings as errors, and opened from a plain folder.

Building it runs every lesson with its solutions. A page fails on any outside request.
"""

import subprocess
import sys

import pytest
from playwright.sync_api import expect

from givens_explorer.lessons import lesson_files
from givens_explorer.ui.race.examples import EXAMPLES
from tests.harness.racing import plays
from tests.harness.server import ROOT


@pytest.fixture(scope="module")
def site(tmp_path_factory):
    folder = tmp_path_factory.mktemp("site")
    command = [sys.executable, "-m", "scripts.site", folder]
    built = subprocess.run(command, cwd=ROOT, capture_output=True, text=True)
    assert built.returncode == 0, built.stderr
    return folder


def test_the_build_has_every_part(site):
    assert len(list(site.glob("races/*.html"))) == len(EXAMPLES) - 1
    assert len(list(site.glob("notebooks/[0-9]*.html"))) == len(lesson_files())
    assert len(list(site.glob("docs/*.html"))) == len(list(ROOT.glob("docs/*.md")))
    assert "The most rotations" in (site / "reference" / "factorize.html").read_text("utf-8")


def test_a_race_plays_in_the_gallery(site, page):
    page.goto((site / "index.html").as_uri())
    page.get_by_role("link", name="the gallery").first.click()
    plays(page.frame_locator("iframe").first)


def test_lesson_two_has_formulas_plots_a_race_and_folded_solutions(site, page):
    page.goto((site / "notebooks" / "2-why-l1.html").as_uri())
    expect(page.locator("mjx-container").first).to_be_visible()
    expect(page.locator(".bk-Figure")).to_have_count(2)
    microscope = page.frame_locator("iframe[title='The Microscope']")
    expect(microscope.get_by_text("L1 descent: exact after 4 rotations")).to_be_visible()
    plays(page.frame_locator("iframe[title='A race']"))
    expect(page.get_by_text("6 kinks: ").last).to_be_hidden()
    page.get_by_text("Show the solution").first.click()
    expect(page.get_by_text("6 kinks: ").last).to_be_visible()


def test_search_finds_a_page(site, page):
    page.goto((site / "search.html").as_uri() + "?q=whitening")
    page.locator("#search-results").get_by_role("link", name="Covariances").first.click()
    expect(page.locator("h1")).to_contain_text("Covariances")


def test_no_page_is_wider_than_a_phone_or_has_a_broken_formula(site, new_page):
    page = new_page(390, 800)
    references = (site / "reference" / name for name in ("index.html", "Factorization.html"))
    for path in *site.glob("*.html"), *site.glob("docs/*"), *site.glob("notebooks/*"), *references:
        page.goto(path.as_uri())
        expect(page.locator(".math:not(:has(mjx-container)), mjx-merror")).to_have_count(0)
        assert page.evaluate("document.documentElement.scrollWidth") <= 390, path.name
