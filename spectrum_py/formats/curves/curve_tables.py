"""The national curve among a table's series."""

from collections.abc import Sequence
from dataclasses import replace

from spectrum_py.errors import InputError
from spectrum_py.formats.curves.given_curves import GivenCurves, Points
from spectrum_py.formats.io.reading import quoted
from spectrum_py.formats.series.choosing import Choice, first_by, national
from spectrum_py.formats.series.labels import is_total
from spectrum_py.formats.series.series import UNIT_LABELS, Figures, Series, describe_people
from spectrum_py.i18n import _, format_years
from spectrum_py.projection.inputs import INPUTS
from spectrum_py.projection.inputs.epidemic import CURVES

_AGES = {"15-49": 0, "": 1, "adults": 1, "15+": 2, "15-59": 2, "15-64": 2, "all": 3}
_LISTED = 3


def distance(series: Series) -> int:
    """How far its people are from all adults aged 15–49. Up to 1, they are those."""
    return _AGES.get(series.age, 5) + 6 * (series.sex != "both") + 12 * bool(series.group)


def percentages(series: Series, name: str, unit: str = "") -> Figures:
    """The series as the input `name`. Raises InputError for a figure that it cannot be."""
    if not unit and series.stated_unit and series.unit == "people":
        cause = _("“{label}” is a number of people, and a rate is needed")
        raise series.error(cause.format(label=quoted(series.label)))
    figures = series.read(unit, usual="percent")
    for bound, points in (("", figures.values), ("low", figures.low), ("high", figures.high)):
        for year, value in points.items():
            if refusal := INPUTS[name].refusal(value):
                raise series.error(refusal, figures.cells[bound, year])
    return figures


def other_people(series: Series) -> list[str]:
    if distance(series) <= 1:
        return []
    message = _("The figures ({place}) are for {people}, but are taken as all adults', 15–49.")
    return [message.format(place=series.place, people=describe_people(series))]


def unused(found: Sequence[Series], used: Sequence[Series]) -> list[str]:
    """Columns that were not understood, or that fit as well. One of them may have been meant."""

    def is_rival(series: Series) -> bool:
        return any(
            (series.indicator, distance(series)) == (other.indicator, distance(other))
            and series.meaning.rest != other.meaning.rest
            for other in used
        )

    unknown = {
        series.label: series
        for series in found
        if not any(map(series.is_at, used))
        and (not series.indicator or is_rival(series))
        and (series.label or not series.area)  # Publishers number their rows.
    }
    return [
        _("The figures under “{heading}” ({place}) are not used.").format(
            heading=quoted(label), place=series.place
        )
        if label
        else _("Figures with no heading ({place}) are not used.").format(place=series.place)
        for label, series in list(unknown.items())[:_LISTED]
    ]


def pick_curves(found: Sequence[Series], choice: Choice) -> dict[str, Series]:
    """`prevalence`, `incidence` or both. Raises InputError if none fits, or two fit equally."""
    if choice.column is not None:
        series = found[choice.column]
        return {
            choice.target
            or ("incidence" if series.indicator == "incidence" else "prevalence"): series
        }
    candidates = [series for series in national(found) if series.has()]
    named = {name: [s for s in candidates if s.indicator == name] for name in CURVES}
    nearest = min((distance(s) for group in named.values() for s in group), default=0)
    # Beside a curve for adults, one for other people is left out.
    picked = {
        name: first_by([s for s in group if distance(s) <= max(nearest, 1)], distance)
        for name, group in named.items()
    }
    if not any(picked.values()):
        unnamed = [s for s in candidates if not s.indicator and not s.meaning.rest]
        picked = {"prevalence": first_by(unnamed, distance)}
    if curves := {name: series for name, series in picked.items() if series}:
        return curves
    if any(series.indicator in CURVES and not series.has() for series in found):
        cause = _("no prevalence or incidence is given, other than low and high bounds")
        raise found[0].error(cause)
    raise found[0].error(_not_a_curve(found[0]))


def _not_a_curve(series: Series) -> str:
    if not series.label:
        return _("by the file's title or name, these figures are neither prevalence nor incidence")
    cause = _("“{label}” is neither HIV prevalence nor incidence; name one of them in the heading")
    return cause.format(label=quoted(series.label))


def read_national(found: Sequence[Series], choice: Choice) -> GivenCurves:
    picked = pick_curves(found, choice)
    curves, bounds = {}, {}
    notes, warnings = [], unused(found, list(picked.values())) if choice.column is None else []
    # With two curves, a chosen unit is meant for the one whose unit is in doubt.
    asked = next((name for name, series in picked.items() if series.doubt), list(picked)[-1])
    units = {name: choice.unit if name == asked else "" for name in picked}
    for name, series in picked.items():
        figures = percentages(
            replace(series, meaning=replace(series.meaning, indicator=name)), name, units[name]
        )
        if not figures.values:
            raise InputError(
                _("no prevalence or incidence is given, other than low and high bounds")
            )
        curves[name] = figures.values
        notes.append(_described(name, series, units[name]))
        warnings += [*figures.warnings, *other_people(series), *_assumed(name, series, choice)]
        if figures.low or figures.high:
            bounds[name] = _bounds(figures, warnings)
    first = next(iter(picked.values()))
    return GivenCurves(
        curves,
        bounds=bounds,
        choice=Choice(
            column=next(k for k, s in enumerate(found) if s.is_at(first)),
            unit=next(iter(units.values())) or first.stated_unit or "percent",
            target=next(iter(picked)),
        ),
        notes=tuple(notes),
        warnings=tuple(dict.fromkeys(warnings)),
    )


def _described(name: str, series: Series, chosen: str) -> str:
    unit = chosen or series.stated_unit or "percent"
    line = _("{curve} is read from {place}.").format(curve=_(CURVES[name]), place=series.place)
    if unit == "percent":
        return line
    converted = _("Its unit, “{unit}”, is converted to percent.").format(unit=_(UNIT_LABELS[unit]))
    return f"{line} {converted}"


def _assumed(name: str, series: Series, choice: Choice) -> list[str]:
    if choice.column is not None:
        return []
    lines = []
    if not series.indicator:
        lines.append(_("No heading names the figures. They are taken as prevalence."))
    if name == "incidence" and not series.stated_unit:
        lines.append(_("The incidence has no unit. It is taken as percent, not per 1,000."))
    if (series.region and not is_total(series.region)) or (
        series.meaning.rest and not series.meaning.total
    ):
        message = _("“{label}” is taken to be for the whole population.")
        lines.append(message.format(label=quoted(series.region or series.label, 80)))
    return lines


def _bounds(figures: Figures, warnings: list[str]) -> tuple[Points, Points]:
    values = figures.values
    wrong = {year for year, low in figures.low.items() if low > values.get(year, low)}
    wrong |= {year for year, high in figures.high.items() if high < values.get(year, high)}
    if wrong:
        message = _("In {years} the estimate is outside its bounds, so these are left out.")
        warnings.append(message.format(years=format_years(wrong)))
    low, high = (
        {year: value for year, value in bound.items() if year in values.keys() - wrong}
        for bound in (figures.low, figures.high)
    )
    return low, high
