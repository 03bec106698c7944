"""Build the static site: `python -m scripts.site [FOLDER]`.

The pages are copied into a scratch folder that is laid out as the repository is, so their links
work in both. The rest is generated beside them, and Sphinx builds it with warnings as errors.
"""

import argparse
import shutil
import subprocess
import sys
from pathlib import Path
from tempfile import TemporaryDirectory

from . import contents, gallery, lessons, reference

ROOT = Path(__file__).parents[2]


def build(folder: Path) -> int:
    """Returns Sphinx's exit status."""
    with TemporaryDirectory() as scratch:
        source, extra = Path(scratch, "source"), Path(scratch, "extra")
        for name in "docs", "apps":
            shutil.copytree(ROOT / name, source / name, ignore=shutil.ignore_patterns("_*"))
        contents.write(source, (ROOT / "README.md").read_text("utf-8"))
        reference.write(source / "reference")
        gallery.write(source / "gallery.md", extra / "races")
        lessons.write(source / "notebooks", extra / "scripts")
        sphinx = [sys.executable, "-m", "sphinx", "--fail-on-warning", "--keep-going", "--quiet"]
        folders = ["--conf-dir", ROOT / "docs", "--doctree-dir", Path(scratch, "trees")]
        print("Building the pages", flush=True)
        status = subprocess.run([*sphinx, *map(str, [*folders, source, folder])]).returncode
        shutil.copytree(extra, folder, dirs_exist_ok=True)
    return status


def main() -> None:
    parser = argparse.ArgumentParser(description="Build the static site.")
    parser.add_argument("folder", nargs="?", type=Path, default=ROOT / "build" / "site")
    folder = parser.parse_args().folder.resolve()
    if status := build(folder):
        sys.exit(status)
    print(f"Open {(folder / 'index.html').as_uri()}")


if __name__ == "__main__":
    main()
