"""Changing a projection's years without losing what was entered."""

from collections.abc import Callable, Mapping
from contextlib import suppress
from dataclasses import replace
from typing import Any

import numpy as np

from spectrum_py import engine
from spectrum_py.ages import TINY, Array
from spectrum_py.demography.components import Demography, project
from spectrum_py.demography.countries import find_country
from spectrum_py.demography.easyproj import easyproj
from spectrum_py.errors import InputError
from spectrum_py.i18n import _
from spectrum_py.projection import INPUTS, Projection
from spectrum_py.projection.curves import entered_points
from spectrum_py.projection.declaration import Input
from spectrum_py.projection.inputs.epidemic import driving_curve
from spectrum_py.projection.model import EARLIEST_YEAR, LATEST_YEAR, check_years, same

BASE = "base_population"

Shelf = dict[int, Array]

#: Input to its value in a new year, from its nearest value and the UN's in both years.
_FOLLOW_THE_UN: dict[str, Callable[[Array, Array, Array], Array]] = {
    "total_fertility": lambda own, then, now: own * now / then,
    "fertility_pattern": lambda own, then, now: own + now - then,
    "sex_ratio_at_birth": lambda own, then, now: own + now - then,
    "life_expectancy": lambda own, then, now: own + now - then,
    "mortality_pattern": lambda own, then, now: (
        1 - (1 - own) * (1 - now + TINY) / (1 - then + TINY)
    ),
}


def change_years(projection: Projection, first_year: int, last_year: int) -> Projection:
    """A copy over other years. Entries for dropped years are kept, and restored exactly."""
    check_years(first_year, last_year)
    moved = _with_years(projection, int(first_year), int(last_year))
    return moved if first_year == projection.first_year else _with_new_base(moved, projection)


def _with_years(projection: Projection, first_year: int, last_year: int) -> Projection:
    """Move the yearly inputs. The base population is left as it is."""
    years = range(first_year, last_year + 1)
    standards, trends = _standard_values(projection), _un_trends(projection)
    values, shelved = dict(projection.values), dict(projection.shelved)
    for name, value in projection.values.items():
        if INPUTS[name].yearly:
            known = {**shelved.pop(name, {}), **_by_year(value, projection.first_year)}
            standard = _by_year(standards[name], EARLIEST_YEAR) if name in standards else {}
            trend = _by_year(trends[name], EARLIEST_YEAR) if name in trends else {}
            entry = INPUTS[name]
            cells = [
                known[y] if y in known else _new_year(entry, y, known, standard, trend)
                for y in years
            ]
            values[name] = entry.validated(np.stack(cells, axis=-1), years)
            shelf = {y: v for y, v in known.items() if y not in years and not np.isnan(v).all()}
            if shelf and not all(same(v, standard.get(y)) for y, v in known.items()):
                shelved[name] = shelf
    return replace(
        projection, first_year=first_year, last_year=last_year, values=values, shelved=shelved
    )


def _standard_values(projection: Projection) -> Mapping[str, Any]:
    """The values of the yearly inputs from 1950 to 2100 if nobody edits them."""
    settings = {name: v for name, v in projection.values.items() if not INPUTS[name].yearly}
    defaults = Projection._build(
        "", EARLIEST_YEAR, LATEST_YEAR, settings, country=projection.country
    ).values
    return {**defaults, **_from_un(projection, EARLIEST_YEAR, LATEST_YEAR)}


def _from_un(projection: Projection, first_year: int, last_year: int) -> dict[str, Any]:
    """Nothing if the demography is the user's own: it may be a province's, not the country's."""
    if projection.country is None or projection.variant is None:
        return {}
    return easyproj(projection.country, first_year, last_year, projection.variant)


def _un_trends(projection: Projection) -> dict[str, Array]:
    """The country's rates from 1950 to 2100. Their changes suit a province too; migrants do not."""
    if projection.country is None or not find_country(projection.country).has_un_data:
        return {}
    un = easyproj(projection.country, EARLIEST_YEAR, LATEST_YEAR, projection.variant or "medium")
    return {name: un[name] for name in _FOLLOW_THE_UN}


def _by_year(values: Array, first_year: int) -> Shelf:
    return {first_year + k: values[..., k] for k in range(values.shape[-1])}


def _new_year(entry: Input, year: int, known: Shelf, standard: Shelf, trend: Shelf) -> Array:
    nearest = min(known, key=lambda other: abs(other - year))
    if same(known[nearest], standard.get(nearest)):
        return standard[year]
    if trend:
        followed = _FOLLOW_THE_UN[entry.name](known[nearest], trend[nearest], trend[year])
        return followed.clip(entry.minimum, entry.maximum).round(6)
    if entry.blank_ok:
        return np.full(entry.shape([year])[:-1], np.nan)
    if year < min(known) and _is_programme(entry):
        return np.zeros_like(known[nearest])
    return known[nearest]


def _is_programme(entry: Input) -> bool:
    """Coverage, or people reached: zero until it is entered, and never carried back in time."""
    starts_at_zero = isinstance(entry.default, float) and entry.default == 0
    return entry.name != "migration" and (starts_at_zero or entry.unit == "people")


def _with_new_base(moved: Projection, old: Projection) -> Projection:
    """Give `moved` the population of its first year, and shelve that of `old`."""
    shelf = dict(old.shelved.get(BASE, {}))
    lines = old.sources.get(BASE, "").splitlines()
    if moved.first_year in shelf:
        result = _with_base(moved, shelf.pop(moved.first_year), shelf)
        # What was only worked out is not kept: it would not follow later edits.
        with suppress(InputError):
            derived, note = _derived_base(result, old.first_year)
            if same(derived, old[BASE]) and note in lines:
                lines.remove(note)
                return result.with_source(BASE, "\n".join(lines))
    else:
        people, note = _derived_base(old, moved.first_year)
        result = _with_base(moved, people, shelf)
        if note and note not in lines:
            result = result.with_source(BASE, "\n".join([*lines, note]))
    if not old[BASE].any():
        return result
    return _with_base(result, result[BASE], {**shelf, old.first_year: old[BASE]})


def _with_base(projection: Projection, people: Array, shelf: Shelf) -> Projection:
    shelved = {name: years for name, years in projection.shelved.items() if name != BASE}
    if shelf:
        shelved[BASE] = shelf
    return replace(projection.with_values(base_population=people), shelved=shelved)


def _derived_base(projection: Projection, year: int) -> tuple[Array, str]:
    """The population of `year`, and a line for the source note that says where it is from."""
    bases = {**projection.shelved.get(BASE, {}), projection.first_year: projection[BASE]}
    earlier = [first for first, people in bases.items() if first < year and people.any()]
    un = _from_un(projection, min(year, LATEST_YEAR - 1), LATEST_YEAR)
    if un and (not earlier or _has_no_curve_yet(projection)):
        return un[BASE], _("{year}: from EasyProj.").format(year=year)
    if earlier:
        start = max(earlier)
        span = _with_years(projection, start, max(year, projection.last_year))
        people = _projected(span.with_values(base_population=bases[start]))[year - start]
        note = _("{year}: this projection's own result, from the population of {start}.")
        return people.round(), note.format(year=year, start=start)
    start = min(bases)
    if not bases[start].any():
        return projection[BASE], ""
    note = _("{year}: a rough estimate, scaled back from {start} with the same age structure.")
    span = _with_years(projection, year, start)
    return _scaled_back(span, bases[start]), note.format(year=year, start=start)


def _has_no_curve_yet(projection: Projection) -> bool:
    """Untouched EasyProj with no curve yet: its own results would lack the AIDS deaths so far."""
    un = _from_un(projection, projection.first_year, projection.last_year)
    return (
        projection["aim"]
        and not entered_points(projection, driving_curve(projection))
        and all(same(projection[name], value) for name, value in un.items())
    )


def _projected(projection: Projection) -> Array:
    """(year, sex, age), with AIDS deaths taken out."""
    try:
        return engine.outcome(projection).population[..., 0]
    except InputError as error:
        message = _("The population of the new first year could not be worked out. {cause}")
        raise InputError(message.format(cause=error)) from None


def _scaled_back(span: Projection, people: Array) -> Array:
    """`people`, scaled so that they grow over `span` to their own total."""
    demography = Demography.of(span.with_values(base_population=people))
    low, high = 1e-3, 10.0
    for _step in range(20):
        scale = np.sqrt(low * high)
        reached = project(replace(demography, base_population=scale * people))[-1].sum()
        low, high = (scale, high) if reached < people.sum() else (low, scale)
    return (scale * people).round()
