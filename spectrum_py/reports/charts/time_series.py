"""An indicator over the years, for any number of projections, as a chart."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from spectrum_py.ages import Array
from spectrum_py.analysis.comparison import Comparison
from spectrum_py.content.blocks import Chart, Series
from spectrum_py.i18n import N_, _, format_number, format_years
from spectrum_py.indicators import INDICATORS, SEX_LABELS, age_label, usual_age, why_lacking
from spectrum_py.indicators.declaration import PEOPLE_A_YEAR, Indicator
from spectrum_py.projection.attachments import Key, StoredResults
from spectrum_py.projection.declaration import METHODS, PERCENT
from spectrum_py.projection.model import same
from spectrum_py.reports.captions import names_of, range_note
from spectrum_py.reports.charts.observed import observed
from spectrum_py.reports.scenarios.effects import NOT_COMPARED_NOTE
from spectrum_py.reports.years import epidemic_start, first_projected_year
from spectrum_py.results import Results

#: A fall in these is what a programme is for, so their difference counts it as positive.
_AVERTED = {
    "aids_deaths": N_("AIDS deaths averted"),
    "cumulative_aids_deaths": N_("Cumulative AIDS deaths averted"),
    "deaths": N_("Deaths averted"),
    "new_infections": N_("New HIV infections averted"),
}
_OTHER_FLOWS = ("aids_cases", "aids_care_spending", "aids_bed_days")


def breakdown(indicator: Indicator, sex: str, age: str) -> list[str]:
    """The sex and ages of the figures, if the indicator has a choice of them."""
    words = [_(SEX_LABELS[sex])] if len(indicator.sexes) > 1 else []
    return [*words, age_label(age)] if indicator.ages != ("all",) else words


def stored_label(stored: StoredResults) -> str:
    return _("Stored by Spectrum {version}").format(version=stored.version)


def stored_series(results: Results, key: Key, years: Sequence[int]) -> Array | None:
    """What Spectrum saved for these years in the file that the projection came from, if any."""
    stored = results.projection.stored
    if stored is None or key not in stored.series:
        return None
    values = _in_years(stored.series[key], stored.first_year, years)
    return values if np.isfinite(values).any() else None


def is_blank(chart: Chart) -> bool:
    """True if there is nothing to draw. The notes then say why."""
    return not any(np.isfinite(series.values).any() for series in chart.series)


def shown_years(
    results: Sequence[Results], interval: int = 1, last_year: int | None = None, first_year: int = 0
) -> list[int]:
    """From the first year in steps, and the last year even if it falls between steps."""
    last = max(each.years[-1] for each in results)
    first = min(max(min(each.years[0] for each in results), first_year), last)
    last = last if last_year is None else min(max(last_year, first), last)
    return [*range(first, last, interval), last]


def indicator_chart(
    results: Sequence[Results],
    indicator_id: str,
    sex: str = "both",
    age: str | None = None,
    *,
    kind: str = "lines",
    three_d: bool = False,
    interval: int = 1,
    first_year: int | None = None,
    last_year: int | None = None,
    stored: bool = False,
    baseline: int | None = None,
    colours: Sequence[int] | None = None,
) -> Chart:
    """One series a projection, over the years of them all, by default from the epidemic's start.

    `stored` adds Spectrum's stored results. `baseline`, an index in `results`, gives the others'
    differences from that one. `colours` are palette indices, in step with `results`.
    """
    indicator = INDICATORS[indicator_id]
    key = (indicator_id, sex, age or usual_age(indicator))
    if first_year is None:
        first_year = 0 if "demography" in indicator.groups else epidemic_start(results)
    years, names = shown_years(results, interval, last_year, first_year), names_of(results)
    projected = first_projected_year(results)
    colours = colours or range(len(results))
    methods = dict.fromkeys(_(METHODS[each.method]) for each in results)
    chart = Chart(
        _(indicator.label),
        years,
        [_series(*each, key, years) for each in zip(results, names, colours, strict=True)],
        _("Year"),
        _(indicator.unit),
        kind,
        three_d,
        indicator.decimals,
        " · ".join([*breakdown(indicator, *key[1:]), *methods]),
        notes_on(results, names, indicator),
        projected if projected <= years[-1] else None,
    )
    if baseline is not None and len(results) > 1:
        return _differences(chart, results, key, baseline)
    overlay = _stored(results, colours, key, years) if stored else []
    if kind == "lines":
        overlay += _observed(results[0], key, years)
    ranged = [each for each in results if each._has(*key)]
    return replace(
        chart, series=[*chart.series, *overlay], notes=[*chart.notes, *range_note(ranged)]
    )


def notes_on(results: Sequence[Results], names: Sequence[str], indicator: Indicator) -> list[str]:
    """Why figures are missing, and cautions; each once, naming whom it is about unless all."""
    about: dict[str, list[str]] = {}
    for each, name in zip(results, names, strict=True):
        if note := why_lacking(each, indicator) or each.cautions.get(indicator.id):
            about.setdefault(note, []).append(name)
    return [
        note if len(whom) == len(results) else f"{', '.join(whom)} — {note}"
        for note, whom in about.items()
    ]


def _in_years(values: Array, first_year: int, years: Sequence[int]) -> Array:
    index = np.asarray(years) - first_year
    inside = (index >= 0) & (index < len(values))
    return np.where(inside, values[np.where(inside, index, 0)], np.nan)


def _values(results: Results, key: Key, years: Sequence[int]) -> Array:
    if not results._has(*key):
        return np.full(len(years), np.nan)
    return _in_years(results.series(*key), results.years[0], years)


def _series(results: Results, name: str, colour: int, key: Key, years: Sequence[int]) -> Series:
    series = Series(name, _values(results, key, years), colour=colour)
    if not results._has(*key):
        return replace(series, label=_("{projection}: not available").format(projection=name))
    if bounds := results.bounds(*key):
        lower, upper = (_in_years(bound, results.years[0], years) for bound in bounds)
        return replace(series, lower=lower, upper=upper)
    return series


def _stored(
    results: Sequence[Results], colours: Sequence[int], key: Key, years: Sequence[int]
) -> list[Series]:
    """A scenario carries its parent's stored results, which are drawn once."""
    found: list[Series] = []
    for each, colour in zip(results, colours, strict=True):
        values, stored = stored_series(each, key, years), each.projection.stored
        if stored and values is not None and not any(same(values, s.values) for s in found):
            label = stored_label(stored) + (f" ({each.title})" if len(results) > 1 else "")
            found.append(Series(label, values, dashed=True, colour=colour))
    return found


def _observed(results: Results, key: Key, years: Sequence[int]) -> list[Series]:
    shown = (
        replace(series, values=_in_years(series.values, results.years[0], years))
        for series in observed(results.projection, key)
    )
    return [series for series in shown if np.isfinite(series.values).any()]


def _is_flow(indicator: Indicator) -> bool:
    return indicator.unit in (PEOPLE_A_YEAR, "cases a year") or indicator.id in _OTHER_FLOWS


def _differences(chart: Chart, results: Sequence[Results], key: Key, baseline: int) -> Chart:
    indicator, names = INDICATORS[key[0]], names_of(results)
    shown = np.asarray(chart.x, dtype=int)
    # The sum takes in every year, whatever the interval shown.
    years = range(shown[0], shown[-1] + 1)
    series, notes = [], []
    for other in (k for k in range(len(results)) if k != baseline):
        if (
            indicator.id == "new_infections"
            and Comparison(results[baseline], results[other]).ignores_treatment
        ):
            notes.append(f"{names[other]} — {_(NOT_COMPARED_NOTE)}")
            continue
        first, second = (baseline, other) if indicator.id in _AVERTED else (other, baseline)
        gap = _values(results[first], key, years) - _values(results[second], key, years)
        label = _("{first} minus {second}").format(first=names[first], second=names[second])
        series.append(Series(label, gap[shown - shown[0]], colour=chart.series[other].colour))
        known = np.isfinite(gap)
        if not known.any():
            notes.append(_("{difference}: no year has figures for both.").format(difference=label))
        elif _is_flow(indicator):
            notes.append(
                _("{difference}: {total} in all over {years}.").format(
                    difference=label,
                    total=format_number(gap[known].sum(), indicator.decimals),
                    years=format_years(np.array(years)[known]),
                )
            )
    if any(each.draws for each in results):
        notes.append(_("Differences are between central estimates, and have no ranges."))
    title = _("{indicator}: difference").format(indicator=chart.title)
    return replace(
        chart,
        title=_(_AVERTED[indicator.id]) if indicator.id in _AVERTED else title,
        series=series,
        y_label=_("percentage points") if indicator.unit == PERCENT else chart.y_label,
        notes=[*notes, *chart.notes],
    )
