"""The installed command, away from the checkout. CI also runs this on the built wheel."""

import json
import shutil
import subprocess
import sysconfig

from playwright.sync_api import expect

import givens_explorer as gx
from tests.harness.controls import score
from tests.harness.server import ROOT

COMMAND = shutil.which("givens-explorer", path=sysconfig.get_path("scripts"))


def test_factorize_and_lessons(tmp_path):
    (tmp_path / "edges.csv").write_text("a,b\nb,c\nc,d\nb,d\n")
    out = subprocess.check_output([COMMAND, "factorize", "edges.csv", "--json"], cwd=tmp_path)
    assert gx.Factorization.load(tmp_path / json.loads(out)["output"]).labels == tuple("abcd")
    subprocess.check_call([COMMAND, "lessons", "class"], cwd=tmp_path)
    assert len(list((tmp_path / "class").glob("*.ipynb"))) == 8


def test_serve_with_a_method_of_ones_own(tmp_path, page):
    line = [COMMAND, "serve", "--no-show", "--port", "0", "--setup", ROOT / "apps/own_method.py"]
    with subprocess.Popen(line, cwd=tmp_path, stdout=subprocess.PIPE, text=True) as server:
        try:
            url = server.stdout.readline().split()[-1]
            assert url.startswith("http://127.0.0.1:")
            page.goto(f"{url}/?d=16&k=24&methods=l1,quartimax")  # with the slash that people add
            page.get_by_role("button", name="End", exact=True).click()
            expect(page.get_by_text("Rotation 64 of 64")).to_be_visible()
            expect(score(page, "Quartimax")).to_contain_text("0.")
            page.close()
        finally:
            server.kill()
