"""Write tests/baselines/*.csv again from today's results, after a deliberate change.

Read the difference with `git diff`, and say in the commit why the results moved.
"""

import sys
from pathlib import Path


def main() -> None:
    sys.path.insert(0, str(Path(__file__).resolve().parents[1] / "tests"))
    from baselines import table
    from baselines.cases import CASES

    for name in CASES:
        table.write(name)
    for path in table.FOLDER.glob("*.csv"):
        if path.stem not in CASES:
            path.unlink()


if __name__ == "__main__":
    main()
