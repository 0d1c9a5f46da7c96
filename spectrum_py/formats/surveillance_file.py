"""Surveillance data, surveys and the fit, as parts of the .spectrum file."""

import math
from dataclasses import asdict, fields
from typing import Any

import numpy as np

from spectrum_py.ages import FIVE_YEAR_GROUPS, Array
from spectrum_py.errors import InputError
from spectrum_py.formats.io.readable_json import Node
from spectrum_py.i18n import _
from spectrum_py.projection import INPUTS
from spectrum_py.projection.fit_record import DATA, Fit, GroupFit, Outlier
from spectrum_py.projection.surveillance import (
    EPP_OPTIONS,
    KINDS,
    AgeSurvey,
    Group,
    Observation,
    Turnover,
    check_groups,
)

#: Written only where it is true.
_SCALED = "scaled_to_survey"


def _names(cls: type) -> list[str]:
    return [field.name for field in fields(cls)]


def _flag(node: Node) -> bool:
    if not isinstance(node.value, bool):
        raise node.refusal(_("it must be true or false"))
    return node.value


def _number(node: Node) -> float:
    if node.value is None:
        raise node.refusal(_("a number is needed"))
    return float(node.array())


def _choice(node: Node, choices: Any) -> str:
    if node.text() not in choices:
        raise node.refusal(_("“{name}” is not known").format(name=node.value))
    return node.value


def group_entry(group: Group) -> dict[str, Any]:
    """A site's or a survey's values stay together, with one row a year."""
    series: list[dict[str, Any]] = []
    for each in group.observations:
        heading = {"kind": each.kind, "name": each.name, "used": each.used}
        if not series or not heading.items() <= series[-1].items():
            series.append(heading | {"values": []})
        row = each.year, each.percent, each.tested, each.standard_error
        series[-1]["values"].append(np.array(row, dtype=float))
    entry = vars(group) | {
        "observations": series,
        "sizes": np.array(group.sizes),
        "turnover": group.turnover and asdict(group.turnover),
        "epp_curve": np.array(group.epp_curve),
    }
    return {name: value for name, value in entry.items() if name != _SCALED or value}


def _rows(node: Node, width: int) -> list[Any]:
    """Rows that begin with a year. A blank is None."""
    rows = []
    for row in node.items():
        cells = [None if math.isnan(cell) else cell for cell in row.array(width).tolist()]
        rows.append((row.items()[0].year(), *cells[1:]))
    return rows


def _full_rows(node: Node, width: int) -> tuple[Any, ...]:
    rows = _rows(node, width)
    if any(None in row for row in rows):
        raise node.refusal(_("a number is needed"))
    return tuple(rows)


def _observations(node: Node) -> list[Observation]:
    parts = node.exactly(("kind", "name", "used", "values"))
    kind, name, used = _choice(parts["kind"], KINDS), parts["name"].text(), _flag(parts["used"])
    return [
        Observation(kind, name, year, percent, tested, error, used)
        for year, percent, tested, error in _rows(parts["values"], 4)
    ]


def _turnover(node: Node) -> Turnover:
    parts = node.exactly(_names(Turnover))
    return Turnover(_number(parts["years"]), parts["destination"].text(), _flag(parts["included"]))


def _group(node: Node) -> Group:
    parts = node.exactly((name for name in _names(Group) if name != _SCALED), (_SCALED,))
    return Group(
        parts["name"].text(),
        tuple(each for series in parts["observations"].items() for each in _observations(series)),
        _full_rows(parts["sizes"], 2),
        _flag(parts["key_population"]),
        None if parts["percent_male"].value is None else _number(parts["percent_male"]),
        None if parts["turnover"].value is None else _turnover(parts["turnover"]),
        parts["start_year"].year(),
        _full_rows(parts["epp_curve"], 3),
        tuple(_choice(option, EPP_OPTIONS) for option in parts["epp_options"].items()),
        _SCALED in parts and _flag(parts[_SCALED]),
    )


def read_groups(node: Node) -> tuple[Group, ...]:
    groups = tuple(map(_group, node.items()))
    try:
        check_groups(groups)
    except InputError as error:
        raise node.refusal(str(error)) from None
    return groups


def read_age_survey(node: Node) -> AgeSurvey:
    parts = node.exactly(_names(AgeSurvey))
    prevalence, lower, upper, tested = (
        parts[name].array(2, len(FIVE_YEAR_GROUPS))
        for name in ("prevalence", "lower", "upper", "tested")
    )
    if any(((table < 0) | (table > 100)).any() for table in (prevalence, lower, upper)):
        raise node.refusal(_("percentages from 0 to 100 are needed"))
    if (tested < 0).any():
        raise node.refusal(_("a number is negative"))
    name, year, used = parts["name"].text(), parts["year"].year(), _flag(parts["used"])
    return AgeSurvey(name, year, prevalence, lower, upper, tested, used)


def _curves(node: Node, *shape: int | None) -> Array:
    curves = node.array(*shape)
    if not ((curves >= 0) & (curves <= 100)).all():
        raise node.refusal(_("percentages from 0 to 100 are needed"))
    return curves


def _outlier(node: Node) -> Outlier:
    parts = node.exactly(_names(Outlier))
    kind, name, year = _choice(parts["kind"], KINDS), parts["name"].text(), parts["year"].year()
    return Outlier(kind, name, year, _number(parts["percent"]), _number(parts["expected"]))


def _group_fit(node: Node, years: int) -> GroupFit:
    parts = node.exactly(_names(GroupFit))
    return GroupFit(
        parts["name"].text(),
        _curves(parts["prevalence"], 3, years),
        _curves(parts["incidence"], 3, years),
        _curves(parts["at_sites"], years),
        _curves(parts["in_census"], years),
        _number(parts["effective_size"]),
        tuple(map(_outlier, parts["outliers"].items())),
    )


def read_fit(node: Node) -> Fit:
    parts = node.exactly(_names(Fit))
    prevalence = _curves(parts["prevalence"], 3, None)
    return Fit(
        int(_number(parts["seed"])),
        parts["first_year"].year(),
        prevalence,
        _curves(parts["incidence"], *prevalence.shape),
        tuple(_group_fit(each, prevalence.shape[1]) for each in parts["groups"].items()),
        {name: each.text() for name, each in parts["digests"].exactly((), (DATA, *INPUTS)).items()},
    )
