"""Processor time to write the Excel workbook, against another checkout of Spectrum-Py.

python benchmarks/workbook.py OTHER_CHECKOUT [FILE]
"""

import os
import subprocess
import sys
import tempfile
from pathlib import Path

ROOT = Path(__file__).resolve().parents[1]
REPEATS = 3
# The command is timed with and without --xlsx, so that only the public interface is used.
TIMED = """
import contextlib, io, sys, time
from spectrum_py.cli import main

def seconds(*flags):
    start = time.process_time()
    with contextlib.redirect_stdout(io.StringIO()):
        main(["run", sys.argv[1], *flags])
    return time.process_time() - start

seconds()
print(seconds("--xlsx", sys.argv[2]) - seconds())
"""


def seconds(checkout: Path, file: str) -> float:
    with tempfile.TemporaryDirectory() as folder:
        done = subprocess.run(
            [sys.executable, "-c", TIMED, file, str(Path(folder, "results.xlsx"))],
            cwd=checkout,
            env={**os.environ, "PYTHONPATH": str(checkout)},
            capture_output=True,
            check=True,
        )
    return float(done.stdout)


def main(other: str, file: str = "botswana") -> None:
    file = str(Path(file).resolve()) if Path(file).exists() else file
    times = [(seconds(ROOT, file), seconds(Path(other).resolve(), file)) for _ in range(REPEATS)]
    ours, theirs = map(min, zip(*times, strict=True))
    print(f"This checkout {ours:.2f} s, the other {theirs:.2f} s, ratio {ours / theirs:.2f}")


if __name__ == "__main__":
    main(*sys.argv[1:])
