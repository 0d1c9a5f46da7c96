"""Time the methods beside the bare leapfrog engine, on the same projection and years.

    python benchmarks/speed.py [FILE.PJNZ] [--quick]

Without a file it uses the Botswana example. It takes about two minutes, and prints Markdown.
"""

import argparse
import multiprocessing
import platform
import statistics
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable, Iterator
from concurrent.futures import ProcessPoolExecutor
from functools import partial
from importlib.metadata import version
from pathlib import Path
from typing import NamedTuple

import numpy as np

import spectrum_py
from spectrum_py import engine
from spectrum_py.demography.countries import all_countries
from spectrum_py.workers import cores

#: Percent at 15–49, given to every country.
CURVE = {1980: 0, 1985: 0.5, 1990: 3, 1995: 8, 2000: 11, 2005: 10.5, 2015: 9.5, 2030: 8}


class Measure(NamedTuple):
    name: str
    taken: str
    figure: float
    unit: str
    target: float

    def __str__(self) -> str:
        verdict = "met" if self.figure <= self.target else "**missed**"
        cells = self.name, self.taken, f"{self.figure:.3g} {self.unit}", f"{self.target:g}", verdict
        return f"| {' | '.join(cells)} |"


class Timing(NamedTuple):
    seconds: float
    ratio: float

    def __str__(self) -> str:
        return f"{self.seconds:.1f} s"


def seconds(work: Callable[[], object]) -> float:
    start = time.perf_counter()
    work()
    return time.perf_counter() - start


def in_turn(*works: Callable[[], object], rounds: int) -> list[float]:
    """The median time of each. They take turns, so that a busy moment slows them all."""
    for work in works:
        work()
    times = [[seconds(work) for work in works] for _round in range(rounds)]
    return [statistics.median(each) for each in zip(*times, strict=True)]


def peak_gigabytes() -> float:
    try:
        import resource
    except ImportError:  # Windows
        return float("nan")
    peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss
    return peak / 1e9 if sys.platform == "darwin" else peak * 1024 / 1e9


def beside(work: Callable[[], object], peer: Callable[[], object], rounds: int) -> Timing:
    """For long work. A machine's speed drifts, so `peer` is timed just before and after it."""

    def peer_time() -> float:
        until = time.perf_counter() + 1
        times = [seconds(peer)]
        while time.perf_counter() < until:
            times.append(seconds(peer))
        return statistics.median(times)

    before, times, ratios = peer_time(), [], []
    for _round in range(rounds):
        times.append(seconds(work))
        after = peer_time()
        ratios.append(times[-1] / statistics.mean((before, after)))
        before = after
    return Timing(statistics.median(times), statistics.median(ratios))


def _draws(file: str, method: str, draws: int, rounds: int) -> tuple[Timing, float]:
    projection = spectrum_py.load(file)
    work = partial(spectrum_py.run, projection, method)
    peer = bare_engine(projection) if draws == 1000 else partial(work, 1000)
    return beside(partial(work, draws), peer, rounds), peak_gigabytes()


def draws_alone(file: str, method: str, draws: int, rounds: int) -> tuple[Timing, float]:
    """Time and peak memory, in a process of its own."""
    with ProcessPoolExecutor(1, multiprocessing.get_context("spawn")) as pool:
        return pool.submit(_draws, file, method, draws, rounds).result()


def every_country(leapfrog: Callable[[], object]) -> Timing:
    """One command, from starting Python to the last row of the table."""
    with tempfile.TemporaryDirectory() as folder:
        files = []
        for country in all_countries():
            files.append(str(Path(folder, f"{country.iso3}.spectrum")))
            projection = spectrum_py.new_projection(country.iso3, 1970, 2030, prevalence=CURVE)
            spectrum_py.save(projection, files[-1])
        command = [sys.executable, "-m", "spectrum_py", "run", *files, "--csv", f"{folder}/all.csv"]
        work = partial(subprocess.run, command, check=True, capture_output=True)
        return beside(work, leapfrog, rounds=1)


def bare_engine(projection: spectrum_py.Projection) -> Callable[[], object]:
    sys.path.append(str(Path(__file__).parents[1] / "tools"))
    import leapfrog_reference

    parameters = leapfrog_reference.parameters_of(driven_by(projection, "incidence"))
    return partial(leapfrog_reference.run_bare, parameters, projection.years)


def driven_by(projection: spectrum_py.Projection, curve: str) -> spectrum_py.Projection:
    """The same epidemic on the CD4 method, from its prevalence or its incidence."""
    projection = engine.on_method(projection, "cd4")
    if projection["cd4_driver"] == curve:
        return projection
    values = spectrum_py.run(projection).series(curve, age="15-49")
    return projection.with_values(cd4_driver=curve, **{curve: np.nan_to_num(values)})


def measures(file: str, quick: bool) -> Iterator[Measure]:
    projection = spectrum_py.load(file)
    leapfrog, classic, by_incidence, by_prevalence = in_turn(
        bare_engine(projection),
        lambda: spectrum_py.run(projection, "classic"),
        partial(spectrum_py.run, driven_by(projection, "incidence")),
        partial(spectrum_py.run, driven_by(projection, "prevalence")),
        rounds=40,
    )
    print(
        f"{projection.title}, {projection.first_year}–{projection.last_year}. "
        f"One run of leapfrog-py {version('leapfrog-py')}: {1000 * leapfrog:.0f} ms. "
        f"{cores()} cores, {platform.system()}, Python {platform.python_version()}.\n\n"
        "| Measure | Taken | Figure | At most | |\n| --- | ---: | ---: | ---: | --- |"
    )
    runs = "× leapfrog"
    yield Measure("One classic run", f"{1000 * classic:.0f} ms", classic / leapfrog, runs, 0.5)
    for curve, taken, target in (
        ("incidence", by_incidence, 1),
        ("prevalence", by_prevalence, 1.5),
    ):
        yield Measure(
            f"One CD4 run, by {curve}", f"{1000 * taken:.0f} ms", taken / leapfrog, runs, target
        )
    thousand, memory = draws_alone(file, "cd4", 1000, rounds=3)
    yield Measure("1,000 CD4 draws", str(thousand), thousand.ratio, runs, 100)
    yield Measure("Their memory", "", memory, "GB", 1)

    thousand, memory = draws_alone(file, "classic", 1000, rounds=5)
    yield Measure("1,000 classic draws", str(thousand), thousand.ratio, runs, 40)
    yield Measure("Their memory", "", memory, "GB", 1)
    if quick:
        return
    many, memory = draws_alone(file, "classic", 10_000, rounds=1)
    yield Measure("10,000 classic draws", str(many), many.ratio, "× 1,000 draws", 11)
    yield Measure("Their memory", "", memory, "GB", 2)

    # The epidemic covers every year of both, since years without HIV cost far less.
    early = {year - 30: value for year, value in CURVE.items()}
    short, long = (
        spectrum_py.new_projection("BWA", 1950, y, prevalence=early) for y in (2000, 2100)
    )
    fifty, all_years = in_turn(
        lambda: spectrum_py.run(short), lambda: spectrum_py.run(long), rounds=30
    )
    yield Measure("150 years", f"{1000 * all_years:.0f} ms", all_years / fifty, "× 50 years", 3.5)

    countries = every_country(bare_engine(projection))
    yield Measure("187 countries to CSV", str(countries), countries.ratio, runs, 200)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("file", nargs="?", default="botswana")
    parser.add_argument("--quick", action="store_true", help="single runs and 1,000 draws only")
    arguments = parser.parse_args()
    for measure in measures(arguments.file, arguments.quick):
        print(measure, flush=True)


if __name__ == "__main__":
    main()
