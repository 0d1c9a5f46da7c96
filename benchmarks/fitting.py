"""Fit the Spectrum files that have a workset: speed, agreement of seeds, and distance from EPP.

    python benchmarks/fitting.py FOLDER [--seeds 5]

FOLDER has the files named below. It takes about three minutes, and prints Markdown.
"""

import argparse
import sys
import time
from collections.abc import Callable
from dataclasses import replace
from functools import partial
from pathlib import Path
from statistics import median
from typing import Any

import numpy as np

import spectrum_py
from spectrum_py import Projection
from spectrum_py.fitting.curve import fit_curve
from spectrum_py.reports.charts.fit_charts import epp_curve
from spectrum_py.workers import cores

sys.path.append(str(Path(__file__).parents[1] / "tools"))
from leapfrog_reference import parameters_of, run_bare
from simulated_surveillance import country, known_epidemic, measured

FILES = ("botswana-v5.63", "malawi-north-v5.87", "malawi-south-v5.87", "dominican-republic-v5.56")
YEARS = range(1990, 2016, 5)


def timed(
    work: Callable[[], Any], clock: Callable[[], float] = time.process_time
) -> tuple[float, Any]:
    start = clock()
    result = work()
    return clock() - start, result


def row(*cells: object) -> None:
    print("| " + " | ".join(map(str, cells)) + " |", flush=True)


def header(*cells: object) -> None:
    print()
    row(*cells)
    row("---", *["---:"] * (len(cells) - 1))


def with_seeds(name: str, projection: Projection, seeds: int) -> Projection:
    """One row. Processor time is used, and the peer is timed beside each fit."""
    peer = partial(run_bare, parameters_of(projection), projection.years)
    ratios, seconds, fitted = [], [], []
    for seed in range(seeds):
        taken, result = timed(lambda seed=seed: fit_curve(projection, seed))
        seconds.append(taken / len(projection.surveillance))
        ratios.append(seconds[-1] / median(timed(peer)[0] for _run in range(5)))
        fitted.append(result)
    fits = [each.fit for each in fitted]
    last = max(each.year for group in projection.surveillance for each in group.used())
    columns = np.arange(1990, last + 1) - fits[0].first_year
    prevalence, incidence = (
        np.array([[getattr(group, curve)[0, columns] for group in fit.groups] for fit in fits])
        for curve in ("prevalence", "incidence")
    )
    row(
        name,
        f"{median(seconds):.1f} s",
        f"{median(ratios):.0f} ({max(ratios):.0f})",
        f"{min(group.effective_size for fit in fits for group in fit.groups):,.0f}",
        f"{np.ptp(prevalence, axis=0).max():.2f}",
        f"{(incidence.max(axis=0) / incidence.min(axis=0)).max() - 1:.1%}",
    )
    return fitted[0]


def beside_epp(name: str, fitted: Projection) -> None:
    for curve in ("prevalence", "incidence"):
        ours = dict(zip(fitted.fit.years, getattr(fitted.fit, curve)[0], strict=True))
        theirs = epp_curve(fitted.surveillance, curve)
        row(f"{name}, {curve}", *(f"{ours[year]:.2f} ({theirs[year]:.2f})" for year in YEARS))


def scaling(botswana: Projection) -> None:
    truth, seconds = known_epidemic(country(), np.random.default_rng(0)), []
    for sites in (15, 150):
        group = measured(truth, np.random.default_rng(1), sites)
        seconds.append(timed(lambda g=group: fit_curve(replace(country(), surveillance=(g,))))[0])
    print(f"\n150 sites take {seconds[1] / seconds[0]:.1f} times as long as 15.")
    alone, shared = (
        timed(lambda n=n: fit_curve(botswana, workers=n), time.perf_counter)[0]
        for n in (0, cores())
    )
    print(
        f"Botswana's two regions take {alone:.1f} s on one core, and {shared:.1f} s on {cores()}."
    )


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path)
    parser.add_argument("--seeds", type=int, default=5)
    arguments = parser.parse_args()
    files = {name: spectrum_py.load(arguments.folder / f"{name}.PJNZ") for name in FILES}
    header(
        "File",
        "A group's time",
        "In leapfrog runs (slowest)",
        "Least effective size",
        "Seeds differ: prevalence",
        "Incidence",
    )
    fitted = {name: with_seeds(name, each, arguments.seeds) for name, each in files.items()}
    header("Percent: ours (EPP's)", *YEARS)
    for name, each in fitted.items():
        beside_epp(name, each)
    scaling(files[FILES[0]])


if __name__ == "__main__":
    main()
