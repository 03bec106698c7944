import shutil
import subprocess
import sys
from pathlib import Path

import pytest

from givens_explorer import kernels


@pytest.mark.slow
def test_a_cached_kernel_follows_a_change_to_one_that_it_calls_in_another_file(tmp_path):
    (package := tmp_path / "copied").mkdir()
    for name in "jit.py", "cache.py":
        shutil.copy(Path(kernels.__file__).with_name(name), package)
    header = "from .jit import kernel\n"
    (package / "outer.py").write_text(f"{header}from .inner import f\n@kernel\ndef g(): return f()")
    for value in "1", "22":
        (package / "inner.py").write_text(f"{header}@kernel\ndef f(): return {value}")
        command = [sys.executable, "-c", "from copied.outer import g; print(g())"]
        assert subprocess.check_output(command, cwd=tmp_path, text=True).strip() == value
