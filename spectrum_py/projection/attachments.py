"""What a projection carries from imported files, beside its inputs."""

from collections.abc import Mapping
from dataclasses import dataclass

from spectrum_py.ages import Array

#: (indicator, sex, age): one row of results.
Key = tuple[str, str, str]


@dataclass(frozen=True)
class Region:
    """A region's or sub-population's own curve. The three tuples have one item a year."""

    name: str
    years: tuple[int, ...]
    prevalence: tuple[float, ...]  # % at 15–49
    population: tuple[float, ...]  # aged 15–49; only its share of all regions is used


@dataclass(frozen=True, eq=False)
class CurveDraws:
    """EPP's posterior curves, in percent."""

    source: str
    first_year: int
    prevalence: Array  # (curve, year)
    incidence: Array | None  # (curve, year)
    weights: Array  # (curve,): how many draws each curve stands for
    #: (1 or 2, year): the median that EPP wrote, of prevalence and of any incidence.
    medians: Array


@dataclass(frozen=True, eq=False)
class StoredResults:
    """The results that Spectrum saved in an imported file."""

    version: str
    first_year: int
    series: Mapping[Key, Array]  # each (year,); NaN where Spectrum stored nothing


@dataclass(frozen=True)
class ImportReport:
    """What an imported file gave, in the language that it was opened in."""

    source: str
    taken: tuple[str, ...]
    not_taken: tuple[str, ...]
    warnings: tuple[str, ...]
    #: Of the Spectrum file, to know it again. Empty for other files, and in formats 1 and 2.
    fingerprint: str = ""
