"""Fit the Spectrum files that have a workset: speed, agreement of seeds, and distance from EPP.

    python benchmarks/fitting.py FOLDER [--seeds 5] [--causes]

FOLDER has the files named below. It takes about three minutes, and prints Markdown. With --causes
it changes one thing at a time instead, to show why a fit differs from EPP's.
"""

import argparse
import sys
import time
import zipfile
from collections.abc import Callable
from contextlib import AbstractContextManager, ExitStack
from dataclasses import replace
from functools import partial
from pathlib import Path
from statistics import median
from typing import Any
from unittest.mock import patch

import numpy as np

import spectrum_py
from spectrum_py import Projection
from spectrum_py.fitting import posterior
from spectrum_py.fitting.curve import fit_curve
from spectrum_py.formats.pjnz.java_xml import JavaFile
from spectrum_py.projection.curves import with_points
from spectrum_py.projection.surveillance import Group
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


def both_curves(fitted: Projection, curve: str) -> dict[int, tuple[float, float]]:
    """Ours and EPP's, in every year that both have."""
    theirs = epp_curve(fitted.surveillance, curve)
    ours = zip(fitted.fit.years, getattr(fitted.fit, curve)[0], strict=True)
    return {year: (value, theirs[year]) for year, value in ours if year in theirs}


def widest_gap(pairs: dict[int, tuple[float, float]]) -> str:
    gaps = {year: ours - theirs for year, (ours, theirs) in pairs.items()}
    worst = max(gaps, key=lambda year: abs(gaps[year]))
    return f"{gaps[worst]:+.2f} ({worst})"


def beside_epp(name: str, fitted: Projection) -> None:
    for curve in ("prevalence", "incidence"):
        pairs = both_curves(fitted, curve)
        cells = ("{:.2f} ({:.2f})".format(*pairs[year]) for year in YEARS)
        row(f"{name}, {curve}", *cells, widest_gap(pairs))


def with_antenatal_ratio(ratios: list[float]) -> AbstractContextManager[Any]:
    """Adults' prevalence over pregnant women's is this, from 1985, whatever their ages."""
    by_age = posterior.Posterior.expected

    def expected(self: posterior.Posterior, epidemic: Any, sets: np.ndarray) -> Any:
        found = by_age(self, epidemic, sets)
        years = found.first_year + np.arange(len(found.prevalence))
        share = found.prevalence / np.interp(years, 1985 + np.arange(len(ratios)), ratios)[:, None]
        fertility = np.exp(self._scalar("fertility", sets))
        return replace(found, at_clinics=fertility * share / (1 + (fertility - 1) * share))

    return patch.object(posterior.Posterior, "expected", expected)


def with_unset_errors(group: Group) -> Group:
    """As EPP fitted it: the surveys have the standard error that its form begins with."""
    values = (
        replace(each, standard_error=1.0) if each.kind == "survey" else each
        for each in group.observations
    )
    return replace(group, observations=tuple(values))


def experiment(label: str, projection: Projection, *changes: AbstractContextManager[Any]) -> None:
    with ExitStack() as stack:
        for change in changes:
            stack.enter_context(change)
        fitted = fit_curve(projection)
    assert fitted.fit.converged
    pairs = both_curves(fitted, "prevalence")
    row(label, *(f"{pairs[year][0] - pairs[year][1]:+.2f}" for year in YEARS), widest_gap(pairs))


def causes(folder: Path, files: dict[str, Projection]) -> None:
    header("Prevalence, ours less EPP's", *YEARS, "Widest gap")
    for name in FILES[1:3]:
        with zipfile.ZipFile(folder / f"{name}.PJNZ") as archive:
            workset = archive.read(next(n for n in archive.namelist() if n.endswith(".xml")))
        stored = JavaFile(workset).root["ancAdjSpectrum"].numbers()
        experiment(name, files[name])
        experiment("with the workset's antenatal ratio", files[name], with_antenatal_ratio(stored))
        experiment("with a constant antenatal ratio", files[name], with_antenatal_ratio([1]))

    scaled = files[FILES[3]]
    unscaled = tuple(replace(group, scaled_to_survey=False) for group in scaled.surveillance)
    unset = replace(scaled, surveillance=tuple(map(with_unset_errors, scaled.surveillance)))
    wider = partial(patch.object, posterior, "LOGISTIC", posterior.LOGISTIC * [1, 3])
    experiment(FILES[3], scaled)
    experiment("not scaled to the last survey", replace(scaled, surveillance=unscaled))
    experiment("(a) with priors on r three times as wide", scaled, wider())
    experiment("(b) with the surveys' standard errors at 1 point", unset)
    experiment("(c) with a constant antenatal ratio", scaled, with_antenatal_ratio([1]))
    experiment("with (a), (b) and (c)", unset, with_antenatal_ratio([1]), wider())

    header("Incidence that gives EPP's prevalence, over EPP's", *YEARS)
    for name, each in files.items():
        driven = with_points(each, "prevalence", epp_curve(each.surveillance, "prevalence"))
        results = spectrum_py.run(driven.with_values(cd4_driver="prevalence"))
        needed = dict(zip(results.years, results.series("incidence", age="15-49"), strict=True))
        theirs = epp_curve(each.surveillance, "incidence")
        row(name, *(f"{needed[year] / theirs[year]:.2f}" for year in YEARS))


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
    parser.add_argument("--causes", action="store_true")
    arguments = parser.parse_args()
    files = {name: spectrum_py.load(arguments.folder / f"{name}.PJNZ") for name in FILES}
    if arguments.causes:
        causes(arguments.folder, files)
        return
    header(
        "File",
        "A group's time",
        "In leapfrog runs (slowest)",
        "Least effective size",
        "Seeds differ: prevalence",
        "Incidence",
    )
    fitted = {name: with_seeds(name, each, arguments.seeds) for name, each in files.items()}
    header("Percent: ours (EPP's)", *YEARS, "Widest gap")
    for name, each in fitted.items():
        beside_epp(name, each)
    scaling(files[FILES[0]])


if __name__ == "__main__":
    main()
