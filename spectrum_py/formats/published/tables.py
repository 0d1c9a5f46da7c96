"""A country's figures from the tables of UNAIDS, AIDSinfo, the World Bank and Our World in Data."""

from collections.abc import Sequence

import numpy as np

from spectrum_py.ages import Array
from spectrum_py.formats.series import Series, best
from spectrum_py.scenarios.published import Given, Published, Reported

_ADULTS = ("15+", "adults")
#: The name of a group, and its sex and the ages that may stand for it.
_GROUPS = {
    "men": ("male", (*_ADULTS, "")),
    "women": ("female", (*_ADULTS, "")),
    "adults": ("both", _ADULTS),
    "children": ("both", ("0-14",)),
    "all": ("both", ("all", "")),
}
_UNITS = {"number": "people", "percent": "percent"}
#: Our name to the indicator, unit, sex and ages. Deaths are never read.
_WANTED: dict[str, tuple[str, str, str, tuple[str, ...]]] = {
    "prevalence": ("prevalence", "percent", "both", ("15-49", "adults", "")),
    "incidence": ("incidence", "percent", "both", ("15-49", "adults", "")),
    "adults_with_hiv": ("hiv_population", "people", "both", _ADULTS),
    "women_with_hiv": ("hiv_population", "people", "female", _ADULTS),
    "adult_infections": ("new_infections", "people", "both", _ADULTS),
    "pmtct_need": ("pmtct_need", "people", "both", ()),
    **{f"pmtct_{ours}": ("pmtct", unit, "both", ()) for ours, unit in _UNITS.items()},
    **{
        f"art_{group}_{ours}": ("art", unit, *people)
        for group, people in _GROUPS.items()
        for ours, unit in _UNITS.items()
    },
}
#: An input of the cascade to its indicator, and the groups that may stand for each of its rows.
_CASCADE = {"status_known_percent": "know_status", "suppressed_percent": "suppressed_of_on_art"}
_CASCADE_ROWS = (("children",), ("men", "adults", "all"), ("women", "adults", "all"))


def read_published(found: Sequence[Series], source: str) -> tuple[Published, list[str]]:
    """The figures, and the reader's warnings about them. Raises InputError."""
    figures = {}
    warnings: list[str] = []
    for name, wanted in _WANTED.items():
        if (series := best(found, *wanted)) and (read := series.read()).values:
            figures[name] = Reported(read.values, source, read.low, read.high, read.limits)
            # Where a rate is only a limit, such as “<0.1”, the number of adults is used if given.
            has_count = read.limits and best(found, *_WANTED["adults_with_hiv"])
            if name in ("prevalence", "incidence") and not has_count:
                warnings += read.warnings
    cascade = {name: _cascade(found, indicator) for name, indicator in _CASCADE.items()}
    inputs = {name: Given(by_year, source) for name, by_year in cascade.items() if by_year}
    return Published(figures, inputs), warnings


def _cascade(found: Sequence[Series], indicator: str) -> dict[int, Array]:
    rows = []
    for groups in _CASCADE_ROWS:
        choices = (best(found, indicator, "percent", *_GROUPS[group]) for group in groups)
        series = next(filter(None, choices), None)
        rows.append(series.read().values if series else {})
    return {year: np.array([row.get(year, np.nan) for row in rows]) for year in set().union(*rows)}
