from dataclasses import replace

import numpy as np
import pytest
from numpy.testing import assert_allclose
from toy import series, toy

from spectrum_py import InputError, load, new_projection, run
from spectrum_py.analysis.regions import regional_results
from spectrum_py.analysis.totals import total
from spectrum_py.projection.attachments import Region

YEARS = tuple(range(2000, 2031))


@pytest.fixture(scope="module")
def nation():
    early, late = np.linspace(0, 15, 31), series(*[0] * 10, *np.linspace(0, 15, 21))
    regions = (
        Region("Early", YEARS, tuple(early), (1.0,) * 31),
        Region("Late", YEARS, tuple(late), (3.0,) * 31),
    )
    projection = toy(total_fertility=2.0, prevalence=(early + 3 * late) / 4)
    return run(replace(projection, regions=regions))


@pytest.mark.parametrize(
    "name", ["population", "hiv_population", "new_infections", "aids_deaths", "art_need"]
)
def test_regions_sum_to_the_nation(nation, name):
    summed = sum(getattr(region, name) for region in regional_results(nation))
    assert_allclose(summed, nation.series(name, age="15-49"), atol=1e-9)


def test_a_later_epidemic_has_fewer_deaths_for_its_size(nation):
    early, late = regional_results(nation)
    assert_allclose([early.prevalence[15], late.prevalence[15]], [7.5, 3.75])
    assert late.hiv_population[15] == pytest.approx(1.5 * early.hiv_population[15])
    assert late.aids_deaths[15] < 0.5 * early.aids_deaths[15]


def test_a_total_adds_counts_and_works_rates_out_again():
    small, large = toy(prevalence=series(0, rest=10)), toy(prevalence=series(0, rest=2))
    large = large.with_values(base_population=3000, tb_incidence=5)
    parts, whole = [run(small), run(large)], total([small, large], "Total")
    assert whole.series("prevalence", age="15-49")[1] == pytest.approx(4)
    for indicator, age in (("aids_deaths", "all"), ("tb_cases", "15+"), ("orphans", "0-17")):
        assert_allclose(
            whole.series(indicator, age=age), sum(p.series(indicator, age=age) for p in parts)
        )
    assert not whole._has("aids_care_budget_share")


def test_a_total_covers_the_shared_years_and_has_narrower_ranges():
    parts = [new_projection("BWA", y, 2010, prevalence={1985: 0, 2000: 20}) for y in (1980, 1985)]
    whole = total(parts, "Total", draws=60)
    assert whole.years == range(1985, 2011)
    assert "1985–2010" in " ".join(whole.warnings)
    widths = [
        np.ptp(r.bounds("prevalence", age="15-49"), axis=0)[-10]
        for r in (whole, run(parts[1], draws=60))
    ]
    assert 0 < widths[0] < widths[1]


def test_a_total_of_different_methods_is_refused():
    with pytest.raises(InputError, match="different methods"):
        total([load("botswana"), toy()], "Total")
