"""Spectrum's default data for one country: a file such as `BEN_V6.JSON`.

Each member is a run of yearly `values` from its `startYear`, a table of months, or one `value`.
Coverage is in percent of those eligible, as the CD4 method takes it.
"""

from typing import Any

import numpy as np

from spectrum_py.ages import Array
from spectrum_py.errors import InputError
from spectrum_py.formats.io import readable_json
from spectrum_py.i18n import _
from spectrum_py.projection.model import EARLIEST_YEAR, LATEST_YEAR
from spectrum_py.scenarios.published import Given, Published, Reported

_CURVES = {"prevalence": "AdultHIVPrev", "incidence": "Incidence"}
_REGIMENS = (
    "SingleDoseNevirapine",
    "DualARV",
    "OptA",
    "OptB",
    "OptBPlusStartBefPreg",
    "OptBPlusStartDurPregGT4Wks",
    "OptBPlusStartDurPregLT4Wks",
)
#: Input to the member for each of its rows.
_YEARLY = {
    "incidence_sex_ratio": ("SexRatio",),
    "cd4_art_percent": ("AdultARTMale", "AdultARTFemale"),
    "cd4_art_dropout": ("PercLostToFollowup",),
    "cd4_child_art_percent": ("ChildART",),
    "cd4_cotrimoxazole_percent": ("ChildCotrim",),
    "cd4_pmtct_percent": tuple(f"PMTCT{regimen}" for regimen in _REGIMENS),
}
_WEANED = ("PercNotBFNotRecARVs", "PercNotBFRecARVs")
_MONTHS = ("<2", *(f"{month}-{month + 1}" for month in range(2, 36, 2)))


def is_country_defaults(data: bytes) -> bool:
    return data.lstrip(b"\xef\xbb\xbf \r\n\t").startswith(b"{") and b'"countryCode"' in data


def read_country_defaults(data: bytes, source: str) -> tuple[int, Published]:
    """The country's ISO number, and its figures. Raises InputError."""
    document = readable_json.decode(data)
    country = int(_number(document, "countryCode"))
    figures, inputs = {}, {}
    for name, member in _CURVES.items():
        if any((points := _yearly(document, member)).values()):
            figures[name] = Reported(_without_repeats(points), source)
    for name, members in _YEARLY.items():
        rows = [_yearly(document, member) for member in members]
        if any(any(row.values()) for row in rows):
            years = sorted(set().union(*rows))
            table = np.array([[row.get(year, np.nan) for row in rows] for year in years])
            inputs[name] = Given(dict(zip(years, _within_100(name, table), strict=True)), source)
    if all(member in document for member in _WEANED):
        weaned = [_number(document, member, month) for member in _WEANED for month in _MONTHS]
        inputs["cd4_not_breastfeeding"] = Given({EARLIEST_YEAR: np.clip(weaned, 0, 100)}, source)
    if "LocalAdjustmentFactor" in document:
        factor = _number(document, "LocalAdjustmentFactor", "value")
        inputs["cd4_fertility_factor"] = Given({EARLIEST_YEAR: np.array([factor])}, source)
    return country, Published(figures, inputs)


def _number(document: Any, *path: str | int) -> float:
    try:
        for step in path:
            document = document[step]
    except (KeyError, IndexError, TypeError):
        document = None
    if type(document) not in (int, float) or not abs(document) < 1e15:
        place = " › ".join(map(str, path))
        raise InputError(_("{place}: {cause}").format(place=place, cause=_("a number is needed")))
    return float(document)


def _yearly(document: Any, member: str) -> dict[int, float]:
    if member not in document:
        return {}
    first, last = (int(_number(document, member, end)) for end in ("startYear", "endYear"))
    years = range(max(first, EARLIEST_YEAR), min(last, LATEST_YEAR) + 1)
    return {year: _number(document, member, "values", year - first) for year in years}


def _without_repeats(points: dict[int, float]) -> dict[int, float]:
    """The last estimate is repeated to fill the file's years. The repeats are not estimates."""
    last = max(points)
    while points.get(last - 1) == points[last]:
        last -= 1
    return {year: value for year, value in points.items() if year <= last}


def _within_100(name: str, table: Array) -> Array:
    """(year, row). Coverage that was worked out from numbers can pass the need."""
    if name == "cd4_pmtct_percent":
        return table * 100 / np.maximum(np.nansum(table, axis=1, keepdims=True), 100)
    return np.minimum(table, 100)
