"""Every figure of the manual, in one run."""

import subprocess
import sys

from givens_explorer.experiments.provenance import hardware

if __name__ == "__main__":
    print(hardware(), flush=True)
    pages = "race", "live", "loading", "classroom", "compare"
    methods = "descent", "potentials", "jacobi", "unitary", "methods", "beyond"
    uses = "circuits", "slater", "graphs", "signals", "symmetric", "apply"
    for name in "vectors", *methods, *uses, *pages, "reading":
        print(f"\n== {name}", flush=True)
        subprocess.run([sys.executable, "-u", "-m", f"benchmarks.{name}"], check=True)
