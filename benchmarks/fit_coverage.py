"""How often the fit's 95% intervals contain the truth, on data simulated from known epidemics.

    python benchmarks/fit_coverage.py [--sets 100] [--jobs N] [--tested 400]

Each data set takes about four seconds on one core. It prints Markdown.
"""

import argparse
import sys
from dataclasses import replace
from functools import partial
from pathlib import Path

import numpy as np

import spectrum_py
from spectrum_py.workers import cores, in_order

sys.path.append(str(Path(__file__).parents[1] / "tools"))
from simulated_surveillance import country, known_epidemic, measured

YEARS = np.arange(1990, 2021, 5)


def one_set(tested: int, seed: int) -> tuple[np.ndarray, np.ndarray, bool]:
    """(measure, year): whether the interval contains the truth, and the median over the truth."""
    random = np.random.default_rng(seed)
    truth = known_epidemic(country(), random)
    group = measured(truth, random, sentinel_size=tested)
    fit = spectrum_py.fit(replace(country(), surveillance=(group,)), seed=seed).fit
    results, columns = spectrum_py.run(truth), YEARS - truth.first_year
    true = np.array(
        [results.series(name, age="15-49")[columns] for name in ("prevalence", "incidence")]
    )
    median, lower, upper = np.stack([fit.prevalence, fit.incidence], axis=1)[..., columns]
    return (lower <= true) & (true <= upper), median / true, fit.converged


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--sets", type=int, default=100)
    parser.add_argument("--jobs", type=int, default=cores())
    parser.add_argument("--tested", type=int, default=400, help="women in a sentinel site's round")
    arguments = parser.parse_args()
    workers = arguments.jobs if arguments.jobs > 1 else 0
    found = in_order(partial(one_set, arguments.tested), range(arguments.sets), workers)
    inside, ratios, converged = map(np.array, zip(*found, strict=True))
    print(f"{converged.sum()} of {arguments.sets} fits converged.\n")
    print("| | " + " | ".join(map(str, YEARS)) + " | All |")
    print("| --- |" + " ---: |" * (len(YEARS) + 1))
    for row, name in enumerate(("Prevalence", "Incidence")):
        shares = [*inside[:, row].mean(axis=0), inside[:, row].mean()]
        print(
            f"| {name}: truth inside the interval | "
            + " | ".join(f"{s:.0%}" for s in shares)
            + " |"
        )
        biases = [*np.median(ratios[:, row], axis=0), np.median(ratios[:, row])]
        print(
            f"| {name}: typical estimate over truth | "
            + " | ".join(f"{b:.2f}" for b in biases)
            + " |"
        )


if __name__ == "__main__":
    main()
