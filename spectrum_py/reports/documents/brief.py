"""Two pages for a minister: the headlines, what was changed and what follows, and four charts."""

from collections.abc import Sequence
from dataclasses import replace

from spectrum_py.analysis.averted import has_averted
from spectrum_py.analysis.comparison import with_baseline
from spectrum_py.content.blocks import Block, Cell, Chart, Number, Section, Table, Text
from spectrum_py.content.cells import with_unit
from spectrum_py.content.rounding import count_text
from spectrum_py.i18n import _
from spectrum_py.notices import Level
from spectrum_py.reports.captions import (
    NOT_OFFICIAL,
    methods_of,
    names_of,
    range_note,
    warnings_of,
)
from spectrum_py.reports.charts.cascade import (
    GROUPS,
    Cascade,
    cascade_chart,
    has_cascade,
    no_data_note,
)
from spectrum_py.reports.charts.main_charts import causes_chart, main_charts, main_lines
from spectrum_py.reports.documents.in_words import in_brief
from spectrum_py.reports.documents.key_figures import (
    THREE_95S,
    highlights,
    rounded_text,
    serious_box,
    value_in,
)
from spectrum_py.reports.scenarios.effects import (
    Effect,
    effect_highlights,
    effect_text,
    effects,
    first_charted,
    rounded_table,
    with_baselines,
)
from spectrum_py.reports.scenarios.programmes import programmes_sentence
from spectrum_py.reports.tables.indicator_tables import Line
from spectrum_py.reports.years import last_estimate_year
from spectrum_py.results import Results

_MOST_PROJECTIONS, _MOST_CAUTIONS = 6, 4


def brief(all_results: Sequence[Results], period: range | None = None) -> list[Section]:
    """The headlines and the cascade are those of the first projection, or of its baseline."""
    chosen = list(map(with_baseline, all_results[:_MOST_PROJECTIONS]))
    compared, shown = effects(chosen, period), with_baselines(chosen)
    main = next(each for each in shown if not each.baseline)
    year = last_estimate_year(main.projection)
    first: list[Block] = [*serious_box(chosen), *_what_follows(compared), highlights(main, year)]
    second: list[Block] = [*_charts(shown, compared)]
    if len(shown) == 1:
        second += [replace(chart, x_label="") for chart in causes_chart(main, year)]
    if len(compared) < 2:
        first.append(_summary(main, year, in_full=len(shown) == 1))
    if len(shown) > len(compared) + 1:
        first.append(_side_by_side(shown, year))
    for block in _cascade(main, year):
        # Page 1 has less room with each projection.
        room = len(shown) <= (1 if isinstance(block, Chart) else 4)
        (first if room else second).append(block)
    notes = _notes(chosen, len(all_results), compared)
    second.append(Text(_("Notes and cautions"), notes, "note"))
    subtitle = f"{_('Brief')} · {methods_of(shown)}"
    return [
        Section(chosen[0].title, page, subtitle, _(NOT_OFFICIAL), one_page=True)
        for page in (first, second)
    ]


def _what_follows(compared: Sequence[Effect]) -> list[Block]:
    if len(compared) == 1:
        text = replace(effect_text(compared[0]), title=_("What was changed, and what follows"))
        return [text, effect_highlights(compared[0])]
    return [*map(effect_text, compared), rounded_table(compared)] if compared else []


def _summary(results: Results, year: int, in_full: bool) -> Text:
    text = in_brief(results, year)
    paragraphs = list(text.paragraphs[: None if in_full else 2])
    if has_averted(results):
        paragraphs.append(programmes_sentence(results))
    return replace(text, paragraphs=paragraphs)


def _side_by_side(all_results: Sequence[Results], year: int) -> Table:
    lines = main_lines(all_results)
    rows = [
        [name, *(rounded_text(line, value_in(results, line, year)) for line in lines)]
        for name, results in zip(names_of(all_results), all_results, strict=True)
    ]
    header = [_("Projection"), *(line.label() for line in lines)]
    return Table(_("The projections in {year}").format(year=year), header, rows)


def _charts(all_results: Sequence[Results], compared: Sequence[Effect]) -> list[Chart]:
    charts = main_charts(all_results, first_charted(compared))
    if len(all_results) == 1:  # its name heads the page
        charts = [replace(c, series=[replace(c.series[0], label="")]) for c in charts]
    return [replace(c, subtitle="", x_label="", notes=()) for c in charts]


def _cascade(results: Results, year: int) -> list[Block]:
    if not results.projection["aim"]:
        return []
    if not has_cascade(results, year):
        return [Text(_("Cascade of care, {year}").format(year=year), [no_data_note(year)])]
    groups = {
        key: label for key, label in GROUPS.items() if Cascade.of(results, year, *key).has_data
    }
    rows: list[list[Cell]] = []
    for (sex, age), label in groups.items():
        lines = (Line(line.indicator, sex, age) for line in THREE_95S)
        # With a decimal, so that 94.6 is not read as a target that is met.
        shares = (Number(value_in(results, line, year), 1) for line in lines)
        rows.append([_(label), *shares, count_text(Cascade.of(results, year, sex, age).gap[-1])])
    header = [
        "",
        *(with_unit(_(label), "%") for label in THREE_95S.values()),
        _("People short of the suppression target"),
    ]
    chart = cascade_chart(results, year, *next(iter(groups)))
    return [
        replace(chart, y_label="", notes=()),
        Table(_("The 95-95-95 targets, {year}").format(year=year), header, rows),
    ]


def _notes(shown: Sequence[Results], count: int, compared: Sequence[Effect]) -> list[str]:
    notes = [
        " ".join(
            [
                _("Figures are rounded as UNAIDS rounds them. Shaded years are projected."),
                *(range_note(shown) or [_("No ranges were worked out.")]),
            ]
        )
    ]
    notes[0] = " ".join([notes[0], *dict.fromkeys(n for each in compared for n in each.notes())])
    if count > len(shown):
        message = _("Only the first {shown} of {count} projections are shown.")
        notes.append(message.format(shown=len(shown), count=count))
    # The brief has no figures for TB or the health sector, so their cautions are left out.
    of_impacts = {text for each in shown for text in each.cautions.values()}
    cautions = warnings_of(shown, Level.CAUTION, but=of_impacts)
    notes += cautions[:_MOST_CAUTIONS]
    if len(cautions) > _MOST_CAUTIONS:
        notes.append(_("The full report has more cautions."))
    if any(each.projection.report and each.projection.report.warnings for each in shown):
        notes.append(_("The imported file gave warnings. The full report lists them."))
    return notes
