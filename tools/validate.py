"""Compare reruns of Spectrum files with the results that Spectrum stored in them.

    python tools/validate.py FILE.PJNZ ... [--update]

It prints Markdown. With --update, that replaces the marked tables in the docs.
"""

import argparse
import sys
from collections.abc import Callable, Iterator
from functools import partial
from pathlib import Path
from typing import NamedTuple

import numpy as np

from spectrum_py import engine
from spectrum_py.ages import FEMALE, FERTILE, GROUP_OF_AGE, Array
from spectrum_py.demography.components import Demography
from spectrum_py.errors import InputError
from spectrum_py.formats.pjnz import read_pjnz, stored
from spectrum_py.formats.pjnz.container import Container
from spectrum_py.impacts.orphans import count_orphans
from spectrum_py.projection import Projection
from spectrum_py.results import Outcome

MARKER = "<!-- tools/validate.py writes everything below. -->"
START, END = "<!-- tools/validate.py writes the next table. -->", "<!-- It ends here. -->"
DOCS = Path(__file__).parents[1] / "docs"
TABLES = DOCS / "reference/validation-tables.md"
SUMMARIES = DOCS / "methods/validation.md", DOCS.parent / "README.md"
#: A stored count below this is too small for a ratio to mean much.
FEWEST = 50
WORST_OF, FEWEST_IN_WORST = range(1995, 2024), 200


class Row(NamedTuple):
    label: str
    indicator: str
    age: str
    #: The target: within this many percent in these years.
    within: float = 0.0
    years: tuple[int, ...] = ()


CLASSIC = (
    Row("Population", "population", "all", 0.5, (1985, 1995)),
    Row("Adults with HIV", "hiv_population", "15+", 5, (1995, 2000)),
    Row("Adult new infections", "new_infections", "15+", 20, (1995, 2000)),
    Row("Adult AIDS deaths", "aids_deaths", "15+", 35, (1995, 2000)),
    Row("Children with HIV", "hiv_population", "0-14"),
    Row("Child new infections", "new_infections", "0-14"),
    Row("Child AIDS deaths", "aids_deaths", "0-14"),
)
ORPHANS = (
    Row("Maternal orphans", "orphans_maternal", "0-17", 15, (1995, 2003, 2010)),
    Row("Paternal orphans", "orphans_paternal", "0-17", 15, (1995, 2003, 2010)),
    Row("Dual orphans", "orphans_dual", "0-17", 25, (1995, 2003, 2010)),
    Row("Maternal AIDS orphans", "orphans_maternal_aids", "0-17", 15, (1995, 2003, 2010)),
    Row("Paternal AIDS orphans", "orphans_paternal_aids", "0-17", 15, (1995, 2003, 2010)),
    Row("Dual AIDS orphans", "orphans_dual_aids", "0-17", 25, (1995, 2003, 2010)),
    Row("All AIDS orphans", "orphans_aids", "0-17", 15, (1995, 2003, 2010)),
)
CD4 = tuple(Row(*row[:3]) for row in (*CLASSIC, ORPHANS[-1]))

#: Gives one row's yearly values.
Rerun = Callable[[Row], Array]


def stored_outcome(path: Path) -> Outcome:
    """Spectrum's own population, deaths, HIV and births, in the form that a method gives."""
    dp, projection = Container(path).dp, read_pjnz(path)
    demography = Demography.of(projection)

    def by_year(values: Array) -> Array:
        return np.moveaxis(values, -1, 0)[..., None]

    def spread(name: str) -> Array:
        return by_year(
            stored.by_group(dp, name)[:, GROUP_OF_AGE]
            / np.bincount(GROUP_OF_AGE)[GROUP_OF_AGE, None]
        )

    def scaled(by_age: Array, tag: str) -> Array:
        total = np.maximum(by_age.sum(axis=1, keepdims=True), 1e-30)
        return by_age / total * dp.yearly(tag, rows=1)[0][:, None, None]

    people = by_year(stored.population(dp))
    infected = by_year(stored.by_single_age(dp, "HIVBySingleAge"))
    # Spectrum stores births as totals. The year's rates share them out by mother's age.
    fertility = demography.fertility[..., None]
    ratios = np.repeat(projection["fertility_ratio"], 5)[:, None]
    return Outcome(
        population=people,
        deaths=by_year(stored.deaths(dp)),
        hiv_population=infected,
        new_infections=spread("NewInfections"),
        aids_deaths=by_year(stored.by_single_age(dp, "AidsDeathsByAge")),
        on_art=spread("OnART"),
        births=scaled(fertility * people[:, FEMALE, FERTILE], "Births"),
        hiv_births=scaled(fertility * ratios * infected[:, FEMALE, FERTILE], "ChildNeedPMTCT"),
        net_migration=by_year(projection["net_migration"]),
        survival=demography.survival,
    )


def method_rerun(projection: Projection, method: str) -> Rerun:
    results = engine.run(projection, method)
    return lambda row: results.series(row.indicator, "both", row.age)


def orphans_rerun(projection: Projection, path: Path, method: str) -> Rerun:
    counts = count_orphans(projection.with_values(orphan_method=method), stored_outcome(path))
    return lambda row: counts[row.indicator].sum(axis=(1, 2))


def stored_value(projection: Projection, row: Row, year: int) -> float:
    """NaN if Spectrum stored none, or too few."""
    assert projection.stored
    values = projection.stored.series.get((row.indicator, "both", row.age))
    if values is None or year not in projection.years:
        return np.nan
    value = float(values[year - projection.first_year])
    return value if value >= FEWEST else np.nan


def gap(projection: Projection, rerun: Rerun, row: Row, year: int) -> float:
    """How far the rerun is above the stored result, in percent."""
    theirs = stored_value(projection, row, year)
    if np.isnan(theirs):
        return np.nan
    return float(100 * (rerun(row)[year - projection.first_year] / theirs - 1))


def table(title: str, projection: Projection, rerun: Rerun, rows: tuple[Row, ...]) -> Iterator[str]:
    years = sorted({*range(1985, 2021, 5), *(year for row in rows for year in row.years)})
    yield "| " + " | ".join([title, *map(str, years)]) + " |"
    yield "| --- |" + " ---: |" * len(years)
    for row in rows:
        cells = []
        for year in years:
            off = gap(projection, rerun, row, year)
            text = "" if np.isnan(off) else f"{off:+z.{2 if row.indicator == 'population' else 1}f}"
            if text and year in row.years:
                text = f"**{text}**" + (" miss" if abs(off) > row.within else "")
            cells.append(text)
        if any(cells):
            yield "| " + " | ".join([row.label, *cells]) + " |"
    yield ""


def worst_years(paths: list[Path]) -> Iterator[str]:
    """The CD4 method's widest gap in any year, for each file."""
    rows = CD4[1:7]
    yield "| " + " | ".join(["File", *(row.label for row in rows)]) + " |"
    yield "| --- |" + " ---: |" * len(rows)
    for path in paths:
        projection = read_pjnz(path)
        rerun, cells = method_rerun(projection, "cd4"), []
        for row in rows:
            years = [y for y in WORST_OF if stored_value(projection, row, y) >= FEWEST_IN_WORST]
            gaps = [(gap(projection, rerun, row, year), year) for year in years]
            off, year = max(gaps, key=lambda found: abs(found[0]), default=(0, 0))
            cells.append(f"{off:+z.1f} ({year})".replace("-", "−") if year else "")
        if any(cells):
            yield "| " + " | ".join([f"`{path.stem}`", *cells]) + " |"


def compare(path: Path) -> Iterator[str]:
    projection = read_pjnz(path)
    yield f"### {path.stem}\n"
    # Spectrum's South African orphans do not follow from its own deaths, so they are no target.
    orphans = tuple(Row(*row[:3]) for row in ORPHANS) if projection.country == "ZAF" else ORPHANS
    parts = [
        ("Classic method", partial(method_rerun, projection, "classic"), CLASSIC),
        ("CD4 method", partial(method_rerun, projection, "cd4"), CD4),
        ("Orphans, from deaths", partial(orphans_rerun, projection, path, "deaths"), orphans),
        ("Following parents", partial(orphans_rerun, projection, path, "cohorts"), orphans),
    ]
    infected, deaths = (stored_value(projection, CLASSIC[row], 2000) for row in (1, 3))
    if infected > 1000 * FEWEST and np.isnan(deaths):
        yield "Adults do not die of AIDS in this file, which only the CD4 method can follow.\n"
        parts = parts[1:2]
    if not projection["aim"]:
        yield "This file has no HIV.\n"
        parts = parts[1:2]
    for title, rerun, rows in parts:
        try:
            yield from table(title, projection, rerun(), rows)
        except InputError as error:
            yield f"{title}: {error}\n"


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("files", nargs="+", type=Path, metavar="FILE.PJNZ")
    parser.add_argument("--update", action="store_true", help="rewrite the docs' tables")
    arguments = parser.parse_args()
    try:
        worst = "\n".join(worst_years(arguments.files))
        text = "\n".join(line for path in arguments.files for line in compare(path))
    except InputError as error:
        sys.exit(str(error))
    print(worst, text, sep="\n\n")
    if arguments.update:
        head = TABLES.read_text("utf-8").partition(MARKER)[0]
        TABLES.write_text(f"{head}{MARKER}\n\n{text}", "utf-8")
        for page in SUMMARIES:
            head, _start, rest = page.read_text("utf-8").partition(START)
            page.write_text(f"{head}{START}\n\n{worst}\n\n{rest[rest.index(END) :]}", "utf-8")


if __name__ == "__main__":
    main()
