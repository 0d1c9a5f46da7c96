"""What ART and PMTCT have done so far."""

from collections.abc import Sequence

import numpy as np

from spectrum_py.ages import Array
from spectrum_py.analysis.averted import averted, has_averted
from spectrum_py.content.blocks import Cell, Chart, Highlights, KeyFigure, Number, Series, Table
from spectrum_py.content.rounding import count_text
from spectrum_py.i18n import N_, _, format_years
from spectrum_py.reports.years import last_estimate_year
from spectrum_py.results import Results

_DEATHS, _CHILDREN = N_("Deaths averted by ART"), N_("Child infections averted by PMTCT")
_ADULTS = N_("Adult infections averted by ART")
_SAME, _RESPONDS = N_("With incidence unchanged"), N_("If transmission responds")


def _so_far(results: Results) -> tuple[range, slice]:
    """From the first year of either programme to the last with data, and those years' indices."""
    results = results.baseline or results
    served = np.nan_to_num(results.series("on_art")) + np.nan_to_num(results.series("on_pmtct"))
    last = results.years.index(last_estimate_year(results.projection))
    part = slice(min(int((served > 0).argmax()), last), last + 1)
    return results.years[part], part


def _explanation() -> str:
    return _(
        "Each figure is the difference from a run without that programme. Spectrum keeps adults' "
        "incidence unchanged in that run. If transmission responds, the infections that ART "
        "prevented are counted too, and the deaths that would have followed."
    )


def first_treated_scenario(all_results: Sequence[Results]) -> list[Results]:
    """The first scenario that has programmes, if any. Their effect takes four more runs."""
    return [each for each in all_results if each.baseline and has_averted(each.baseline)][:1]


def programmes_sentence(results: Results) -> str:
    (years, part), same = _so_far(results), averted(results, responds=False)
    return _(
        "Up to {year}, ART has averted {deaths} deaths, and PMTCT {infections} infections in "
        "children. This does not count the infections that ART prevented."
    ).format(
        year=years[-1],
        deaths=count_text(same.deaths_by_art[part].sum()),
        infections=count_text(same.child_infections_by_pmtct[part].sum()),
    )


def programmes_highlights(results: Results) -> Highlights:
    years, part = _so_far(results)
    same, responds = (averted(results, responds=each) for each in (False, True))
    figures = [
        KeyFigure(count_text(values[part].sum()), _(label), _(kind))
        for values, label, kind in (
            (same.deaths_by_art, _DEATHS, _SAME),
            (same.child_infections_by_pmtct, _CHILDREN, _SAME),
            (responds.deaths_by_art, _DEATHS, _RESPONDS),
            (responds.adult_infections_by_art, _ADULTS, _RESPONDS),
        )
    ]
    return Highlights(_title(years), figures)


def _title(years: range) -> str:
    return _("What the programmes have done, {years}").format(years=format_years(years))


def programmes_table(results: Results) -> Table:
    years, part = _so_far(results)
    same, responds = (averted(results, responds=each) for each in (False, True))

    def row(label: str, values: Array) -> list[Cell]:
        return [_(label), Number(values[part][-1]), Number(values[part].sum())]

    rows: list[list[Cell]] = [
        [_(_SAME)],
        row(_DEATHS, same.deaths_by_art),
        row(_CHILDREN, same.child_infections_by_pmtct),
        [_(_RESPONDS)],
        row(_DEATHS, responds.deaths_by_art),
        row(_CHILDREN, responds.child_infections_by_pmtct),
        row(_ADULTS, responds.adult_infections_by_art),
    ]
    header = [_("Indicator"), str(years[-1]), _("Total")]
    return Table(_title(years), header, rows, notes=[_explanation()])


def programmes_charts(results: Results) -> list[Chart]:
    """What happened, beside what would have."""
    (years, part), actual = _so_far(results), results.baseline or results
    deaths, children = actual.series("aids_deaths"), actual.series("new_infections", age="0-14")
    labels = _("Without ART"), _("Without ART, if transmission responds")
    no_art = [
        Series(
            labels[kind],
            (deaths + averted(results, responds=kind).deaths_by_art)[part],
            dashed=kind,
        )
        for kind in (False, True)
    ]
    more = averted(results, responds=False).child_infections_by_pmtct
    no_pmtct = [Series(_("Without PMTCT"), (children + more)[part])]
    return [
        Chart(
            title,
            years,
            [Series(_("Estimate"), values[part]), *lines],
            _("Year"),
            _("people a year"),
        )
        for title, values, lines in (
            (_("AIDS deaths, with and without ART"), deaths, no_art),
            (_("Child infections, with and without PMTCT"), children, no_pmtct),
        )
    ]
