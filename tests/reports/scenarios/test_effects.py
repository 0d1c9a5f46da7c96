import re

import numpy as np
import openpyxl
import pytest
from pypdf import PdfReader
from toy import treated_epidemic

import spectrum_py
from spectrum_py import scenarios
from spectrum_py.cli import main
from spectrum_py.content.blocks import Chart
from spectrum_py.content.rounding import count_text
from spectrum_py.projection.changes import Change
from spectrum_py.reports.charts.time_series import indicator_chart
from spectrum_py.reports.documents.brief import brief
from spectrum_py.reports.documents.report import full_report
from spectrum_py.reports.scenarios.effects import effect_table, effects

WORDS = "Adult ART cut by 30% from 2011"


@pytest.fixture(scope="module")
def base():
    return spectrum_py.run(treated_epidemic().with_values(art_cost=100))


def changed(base, factor):
    changes = [Change("adult-art", "scale", factor, 2011)]
    return spectrum_py.run(scenarios.with_changes(base.projection, changes))


@pytest.fixture(scope="module")
def cut(base):
    return changed(base, 0.7)


def more_deaths(base, other, first=2011, last=2015):
    return (other.series("aids_deaths") - base.series("aids_deaths"))[
        first - 1990 : last - 1989
    ].sum()


def test_a_cut_is_a_loss_whichever_comes_first_and_on_its_own(base, cut):
    said = f"{count_text(more_deaths(base, cut))} more AIDS deaths"
    for order in ([base, cut], [cut, base], [cut]):
        (effect,) = effects(order)
        assert said in effect.outcome() and "fewer" not in effect.outcome()
        assert effect.changes() == [WORDS]
        assert effect.cost()[0].startswith("One more person dies")


def test_more_treatment_is_a_gain_with_a_cost_per_death_averted(base):
    (effect,) = effects([changed(base, 1.2)])
    assert re.search("fewer AIDS deaths and .* fewer HIV infections", effect.outcome())
    assert effect.cost()[0].endswith("for each death averted.")


def test_a_cut_typed_into_a_copy_is_not_credited_with_infections(base):
    typed = base.projection.with_values(cd4_art_percent=0.7 * base.projection["cd4_art_percent"])
    both = [base, spectrum_py.run(typed)]
    assert not indicator_chart(both, "new_infections", baseline=0).series
    table = effect_table(*effects(both))
    assert "New HIV infections" not in [row[0] for row in table.rows]
    assert "more AIDS deaths" in table.notes[1] and "Build a scenario" in table.notes[-1]


def test_a_scenario_alone_is_charted_beside_its_baseline_from_where_they_part(base, cut):
    chart = next(block for block in brief([cut])[1].blocks if isinstance(block, Chart))
    baseline, scenario = chart.series
    assert (baseline.label, chart.x[0]) == ("Baseline", 2000)
    np.testing.assert_array_equal(baseline.values, base.series("new_infections")[10:])
    assert np.isnan(scenario.values[:10]).all() and scenario.values[10] == baseline.values[10]


def test_the_report_leads_with_the_change_and_does_not_repeat_the_assumptions(base, cut):
    sections = full_report([base, cut])
    assert WORDS in repr(sections[0]) and "more AIDS deaths" in repr(sections[0])
    assert [s.title for s in sections if s.subtitle.startswith("Assumptions")] == ["Botswana"]


def test_the_command_gives_one_answer_in_its_summary_brief_and_workbook(
    base, cut, tmp_path, capsys, qapp
):
    files = [str(tmp_path / f"{name}.spectrum") for name in ("base", "cut")]
    for results, file in zip((base, cut), files, strict=True):
        spectrum_py.save(results.projection, file)
    run, deaths = (
        ["run", *files, "--jobs=1", "--period=2012-2014"],
        more_deaths(base, cut, 2012, 2014),
    )
    said = f"Over 2012–2014, this gives {count_text(deaths)} more AIDS deaths"
    assert main(run) == 0 and said in capsys.readouterr().out
    assert main([*run, f"--brief={tmp_path / 'b.pdf'}", f"--xlsx={tmp_path / 'w.xlsx'}"]) == 0
    first, _second = (
        " ".join(p.extract_text().split()) for p in PdfReader(tmp_path / "b.pdf").pages
    )
    assert WORDS in first and said in first
    book = openpyxl.load_workbook(tmp_path / "w.xlsx", read_only=True)
    assert book["Comparison"]["D4"].value == pytest.approx(deaths, rel=1e-4)
    book.close()


@pytest.mark.parametrize("period", ["2030-2026", "soon", "2026-"])
def test_a_period_that_is_no_span_of_years_is_refused(period, capsys):
    assert main(["run", "botswana", "--period", period]) == 1
    assert "such as 2026-2030" in capsys.readouterr().err
