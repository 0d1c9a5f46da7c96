"""The results that Spectrum stored in a .DP file."""

from collections.abc import Callable

import numpy as np
from numpy.typing import NDArray

from spectrum_py.ages import AGES, FEMALE, FERTILE, FIVE_YEAR_GROUPS, MALE, Array, sum_groups
from spectrum_py.formats.pjnz.dp import DP
from spectrum_py.projection.attachments import Key

Series = dict[Key, Array]

GROUPS = len(FIVE_YEAR_GROUPS)
_AGE_RANGES = {
    "all": slice(None),
    "0-14": slice(0, 3),
    "15-49": slice(3, 10),
    "15+": slice(3, None),
    **{name: slice(group, group + 1) for group, name in enumerate(FIVE_YEAR_GROUPS)},
}
_SEXES = {"both": [MALE, FEMALE], "male": [MALE], "female": [FEMALE]}


def population(dp: DP) -> Array:
    """(sex, age, year). Layout 2 has each sex's total, then its urban and rural parts."""
    parts = 3 if dp.block("BigPop", (1, 2, 3)).layout == 2 else 1
    table = dp.yearly("BigPop", (1, 2, 3), 2 * parts * AGES, skip=1)
    return table.reshape(2, parts, AGES, -1)[:, 0]


def by_single_age(dp: DP, name: str) -> Array:
    """(sex, age, year), from `HIVBySingleAge`, `DeathsByAge` or `AidsDeathsByAge`."""
    return dp.yearly(name, (1, 2), 2 * AGES).reshape(2, AGES, -1)


def aids_deaths(dp: DP) -> Array:
    """(sex, age, year). A file with demography alone has none."""
    if not dp.has("AidsDeathsByAge"):
        return np.zeros((2, AGES, len(dp.years)))
    return by_single_age(dp, "AidsDeathsByAge")


def deaths(dp: DP) -> Array:
    """(sex, age, year), of every cause: `DeathsByAge` leaves out AIDS."""
    return by_single_age(dp, "DeathsByAge") + aids_deaths(dp)


def by_group(dp: DP, name: str) -> Array:
    """(sex, group, year), from `NewInfections` or `OnART`.

    Each age has three rows: both sexes, which is unreliable in version 5, male and female. Older
    files have age groups alone, after three rows for all ages.
    """
    if dp.has(f"{name}BySingleAge"):
        single = dp.yearly(f"{name}BySingleAge", rows=3 * AGES).reshape(AGES, 3, -1)[:, 1:]
        if single.any():
            return sum_groups(single).swapaxes(0, 1)
    return dp.yearly(name, rows=3 * (GROUPS + 1)).reshape(GROUPS + 1, 3, -1)[1:, 1:].swapaxes(0, 1)


def share(part: Array, whole: Array) -> Array:
    """In percent, and NaN where the population is zero."""
    return np.divide(100 * part, whole, out=np.full(part.shape, np.nan), where=whole > 1e-9)


def adult_prevalence(dp: DP) -> Array:
    """(year,): percent at ages 15–49."""
    infected, people = by_single_age(dp, "HIVBySingleAge"), population(dp)
    return share(infected[:, FERTILE].sum(axis=(0, 1)), people[:, FERTILE].sum(axis=(0, 1)))


def _rows(indicator: str, people: Array) -> Series:
    """A (sex, age or group, year) array as the product's rows of results."""
    groups = sum_groups(people, axis=1) if people.shape[1] == AGES else people
    return {
        (indicator, sex, age): groups[sexes, ages].sum(axis=(0, 1))
        for sex, sexes in _SEXES.items()
        for age, ages in _AGE_RANGES.items()
    }


def _total(dp: DP, indicator: str, tag: str) -> Series:
    return {(indicator, "both", "all"): dp.yearly(tag, rows=1)[0]}


def _orphans(dp: DP) -> Series:
    names = [
        f"orphans_{parent}{cause}"
        for parent in ("maternal", "paternal", "dual")
        for cause in ("", "_aids", "_non_aids")
    ]
    table = dp.yearly("TotalOrphans", (2,), 12)[: len(names)]
    return {(name, "both", "0-17"): row for name, row in zip(names, table, strict=True)}


def _all_orphans(dp: DP) -> Series:
    table = dp.yearly("AllAIDSOrph", rows=3)
    table[:, 0] = np.nan  # In its first year, Spectrum counts dual orphans twice.
    names = ("orphans", "orphans_non_aids", "orphans_aids")
    return {(name, "both", "0-17"): row for name, row in zip(names, table, strict=True)}


#: The tag that contains a result, and how to read it.
READERS: dict[str, Callable[[DP], Series]] = {
    "BigPop": lambda dp: _rows("population", population(dp)),
    "Births": lambda dp: _total(dp, "births", "Births"),
    "DeathsByAge": lambda dp: _rows("deaths", deaths(dp)),
    "HIVBySingleAge": lambda dp: _rows("hiv_population", by_single_age(dp, "HIVBySingleAge")),
    "AidsDeathsByAge": lambda dp: _rows("aids_deaths", aids_deaths(dp)),
    "NewInfections": lambda dp: _rows("new_infections", by_group(dp, "NewInfections")),
    "OnART": lambda dp: _rows("on_art", by_group(dp, "OnART")),
    "ChildNeedPMTCT": lambda dp: _total(dp, "hiv_pregnant_women", "ChildNeedPMTCT"),
    "ChildOnPMTCT": lambda dp: _total(dp, "on_pmtct", "ChildOnPMTCT"),
    "TotalOrphans": _orphans,
    "AllAIDSOrph": _all_orphans,
}


def never_run(people: Array) -> NDArray[np.bool_]:
    """A projection that was extended, and not run again, repeats its last year's population."""
    changes = np.flatnonzero(np.diff(people))
    return np.arange(len(people)) > (changes[-1] + 1 if len(changes) else len(people))


def without_years_never_run(counts: Series) -> Series:
    if (people := counts.get(("population", "both", "all"))) is None:
        return counts
    return {key: np.where(never_run(people), np.nan, values) for key, values in counts.items()}


def rates(counts: Series) -> Series:
    """Prevalence and incidence, wherever the counts allow."""
    series = {}
    for (indicator, sex, age), infected in counts.items():
        if indicator != "hiv_population":
            continue
        people = counts["population", sex, age]
        series["prevalence", sex, age] = share(infected, people)
        if (infections := counts.get(("new_infections", sex, age))) is not None:
            uninfected_before = np.append(0, (people - infected)[:-1])
            series["incidence", sex, age] = share(infections, uninfected_before)
    return series
