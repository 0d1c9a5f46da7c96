"""Make each country's projection from UNAIDS's workbook alone, and compare it with that workbook.

    python tools/compare_with_unaids.py WORKBOOK.xlsx [--un FOLDER] [--all]

It prints Markdown. FOLDER has the UN's life expectancy, as e0M.tsv and e0F.tsv. Without --all, only
countries whose last prevalence is 1% or more are run.
"""

import argparse
import csv
from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple

import numpy as np

from spectrum_py import InputError, Results, run
from spectrum_py.demography.countries import Country, find_country
from spectrum_py.formats.published import DataFile, from_data
from spectrum_py.formats.series import Series, best, read_tables


class Measure(NamedTuple):
    label: str
    #: The target: this share of the countries within this distance.
    within: float
    share: float


COUNTS = {
    Measure("Adults with HIV, %", 10, 0.8): ("hiv_population", "15+"),
    Measure("Adult infections, %", 15, 0.8): ("new_infections", "15+"),
    Measure("Adult deaths, %", 30, 0.8): ("aids_deaths", "15+"),
    Measure("Children with HIV, %", 40, 0.8): ("hiv_population", "0-14"),
}
LIFE_EXPECTANCY = {Measure(f"Life expectancy {y}, years", 2, 0.9): y for y in (2000, 2015)}
AFTER = Measure("Infections after the data, % a year", 15, 0.9)
MEASURES = (*COUNTS, *LIFE_EXPECTANCY, AFTER)
HIGH_PREVALENCE = 1.0


def last_prevalence(series: list[Series]) -> tuple[int, float]:
    found = best(series, "prevalence", ages=("15-49",))
    return max(found.read().values.items()) if found else (0, 0.0)


def count_gap(results: Results, series: list[Series], key: tuple[str, str], year: int) -> float:
    """In percent. Against a figure such as `<100`, it is how far ours is above that limit."""
    found = best(series, key[0], "people", ages=(key[1], "adults") if key[1] == "15+" else key[1:])
    if not found or year not in (theirs := found.read()).values:
        return np.nan
    ours = results.series(key[0], age=key[1])[results.years.index(year)]
    if year in theirs.limits:
        return max(100 * (ours / theirs.limits[year] - 1), 0)
    return 100 * (ours / theirs.values[year] - 1)


def un_life_expectancy(folder: Path, country: Country, year: int) -> float:
    by_sex = []
    for name in ("e0M.tsv", "e0F.tsv"):
        with (folder / name).open(encoding="utf-8") as file:
            rows = csv.DictReader(file, delimiter="\t")
            by_sex += [
                float(r[str(year)]) for r in rows if int(r["country_code"]) == country.number
            ]
    return float(np.mean(by_sex))


def gaps(file: DataFile, series: list[Series], country: Country, un: Path | None) -> list[float]:
    results = run(from_data([file], country, (1970, 2030)))
    last = last_prevalence(series)[0]
    found = [count_gap(results, series, key, last) for key in COUNTS.values()]
    for year in LIFE_EXPECTANCY.values():
        ours = results.series("life_expectancy")[results.years.index(year)]
        found.append(ours - un_life_expectancy(un, country, year) if un else np.nan)
    infections = results.series("new_infections")[results.years.index(last) :]
    return [*found, max(100 * (infections[1:] / infections[:-1] - 1), key=abs)]


def compare(
    path: Path, un: Path | None, everywhere: bool
) -> Iterator[tuple[Country, float, list[float] | str]]:
    """Each country, its last prevalence, and its gaps or what it lacks."""
    file, tables = DataFile(path), read_tables(path)
    for country in map(find_country, sorted(tables.countries)):
        series = tables.series(country.iso3)
        prevalence = last_prevalence(series)[1]
        if everywhere or prevalence >= HIGH_PREVALENCE:
            try:
                yield country, prevalence, gaps(file, series, country, un)
            except InputError as error:
                yield country, prevalence, str(error)


def within_target(rows: list[list[float]]) -> dict[Measure, tuple[int, int]]:
    """How many countries are within each target, of those with a figure."""
    return {
        measure: (int((np.abs(column) <= measure.within).sum()), int(np.isfinite(column).sum()))
        for measure, column in zip(MEASURES, np.array(rows).T, strict=True)
    }


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("workbook", type=Path)
    parser.add_argument("--un", type=Path, metavar="FOLDER")
    parser.add_argument("--all", action="store_true")
    arguments = parser.parse_args()
    print("| Country | Prevalence | " + " | ".join(m.label for m in MEASURES) + " |")
    print("| --- |" + " ---: |" * (len(MEASURES) + 1))
    high, lacking = [], []
    for country, prevalence, found in compare(arguments.workbook, arguments.un, arguments.all):
        if isinstance(found, str):
            lacking.append(f"- {country.name}: {found}")
            continue
        cells = ("" if np.isnan(gap) else f"{gap:+z.1f}" for gap in found)
        print(f"| {country.name} | {prevalence} | {' | '.join(cells)} |", flush=True)
        high += [found] * (prevalence >= HIGH_PREVALENCE)
    print("\n| Prevalence 1% or more | Target | Within it | Four in five within | Median |")
    print("| --- | ---: | ---: | ---: | ---: |")
    for (measure, (met, count)), column in zip(
        within_target(high).items(), np.array(high).T, strict=True
    ):
        if count:
            spread, median = np.nanquantile(np.abs(column), 0.8), np.nanmedian(column)
            row = (*measure[:2], f"{met} of {count}", f"{spread:.1f}", f"{median:+.1f}")
            print("|", " | ".join(map(str, row)), "|")
    print("", *lacking, sep="\n")


if __name__ == "__main__":
    main()
