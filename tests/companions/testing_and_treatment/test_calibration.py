import numpy as np
import pytest

import spectrum_py
from spectrum_py.companions.testing_and_treatment import MODEL, outcomes
from spectrum_py.companions.testing_and_treatment.equations import simulate


def test_the_reference_scenario_follows_the_projection_that_it_was_filled_from():
    results = spectrum_py.run(spectrum_py.load("botswana"))
    inputs = MODEL.assumptions(last_year=2021).taken_from(results, 1986)
    reference = simulate(inputs, 0)
    ours = outcomes.yearly_indicators(reference)
    peak = results.series("prevalence", age="15-49").max()
    assert ours["prevalence", "15-49"].max() == pytest.approx(peak, rel=0.1)
    # The first cases are all of one age. They must not leave a spike there.
    assert (reference.untreated[0] / reference.population[0]).max() < 0.1
    coverage = 100 * ours["on_art", "all"][-1] / ours["hiv_population", "all"][-1]
    assert coverage == pytest.approx(results.series("art_coverage")[2021 - 1970], abs=1)
    deaths = results.series("aids_deaths")[2011 - 1970 : 2022 - 1970].sum()
    assert 0 < outcomes.gain(inputs, reference, simulate(inputs, 0.5)).deaths_averted < deaths


@pytest.mark.parametrize(("in_2005", "warned"), [(np.nan, False), (18, False), (11, True)])
def test_a_model_far_from_the_countrys_prevalence_is_warned_of(in_2005, warned):
    observed = np.where(np.arange(1986, 2031) == 2005, in_2005, np.nan)
    warnings = MODEL.assumptions(observed_prevalence=observed).findings().warnings
    assert ["in 2005" in text and "against 11.00%" in text for text in warnings] == [True] * warned


@pytest.mark.parametrize(("in_2012", "warned"), [(np.nan, False), (1e6, False), (1e5, True)])
def test_far_more_deaths_than_the_country_had_are_warned_of(in_2012, warned):
    observed = np.where(np.arange(1986, 2031) == 2012, in_2012, np.nan)
    warnings = MODEL.assumptions(observed_deaths=observed).findings().warnings
    assert ["In 2012" in text and "against 100,000" in text for text in warnings] == [True] * warned


def test_the_charts_by_age_add_up_to_the_totals():
    inputs = MODEL.assumptions()
    charts = {block.title: block for block in inputs.findings().blocks}
    epidemic, at = simulate(inputs, 0), 2005 - 1986
    people = sum(side.values.sum() for side in charts["Population, 2005"].series)
    assert people == pytest.approx(epidemic.population[at].sum())

    def in_2005(title):
        return next(line.values for line in charts[title].series if line.label == "2005")

    deaths = in_2005("Men's deaths by age, over time") + in_2005("Women's deaths by age, over time")
    assert deaths.sum() == pytest.approx(epidemic.deaths[at, :, 5:].sum())
    women = in_2005("Women's prevalence by age, over time")
    assert women.argmax() < in_2005("Men's prevalence by age, over time").argmax()
