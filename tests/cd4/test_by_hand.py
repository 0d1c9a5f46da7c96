"""Cases small enough to work out by hand: 1,000 people at each age and sex, and no other deaths."""

import numpy as np
import pytest
from toy import series, toy

from spectrum_py import cd4, engine
from spectrum_py.cd4.adults.rates import eligible_stage

YEARS = np.arange(2000, 2011)


def cohort(stages=(100, 0, 0, 0, 0, 0, 0), **inputs):
    """7,000 adults under 50 are infected in 2001, and then nothing happens unless it is asked."""
    ratios = np.zeros((2, 14, 11))
    ratios[:, :7] = 1
    quiet = {
        "incidence": series(0, 10, years=11),
        "incidence_ratios": ratios,
        "incidence_sex_ratio": 1,
        "cd4_driver": "incidence",
        "population_date": "year-end",
        "cd4_initial_stage": np.broadcast_to(stages, (2, 4, 7)),
        "cd4_progression": 0,
        "cd4_mortality": 0,
        "cd4_art_mortality": 0,
        "cd4_excess_mortality": 0,
        "cd4_art_dropout": 0,
        "cd4_art_threshold": 999,
    }
    return engine.outcome(cd4.prepare(toy(2000, 2010)).with_values(**quiet | inputs))


def each_sex(*values, rest=None):
    return np.tile(series(*values, rest=values[-1] if rest is None else rest, years=11), (2, 1))


def total(array):
    return array.sum(axis=(1, 2, 3))


def test_mortality_takes_a_tenth_of_its_rate_in_each_step():
    found = cohort(cd4_mortality=0.2)
    after_first_year = sum(700 * 0.98**steps_left for steps_left in range(10))
    assert total(found.hiv_population)[1:4] == pytest.approx(
        after_first_year * 0.98 ** np.array([0, 10, 20])
    )


def test_version_5_lets_nobody_die_in_the_year_of_infection():
    found = cohort(cd4_mortality=0.2, cd4_infection_timing="year_end")
    assert total(found.aids_deaths)[1:3] == pytest.approx([0, 7000 * (1 - 0.98**10)])


def test_people_who_inject_drugs_die_of_other_causes():
    found = cohort(cd4_injecting_share=series(0, 0, 40, years=11), cd4_injecting_mortality=5)
    assert not found.aids_deaths.any()
    under_50 = found.hiv_population[1, :, 15:49].sum()
    assert total(found.hiv_deaths)[2] == pytest.approx(under_50 * (1 - 0.998**10))


@pytest.mark.parametrize(
    ("threshold", "stage"),
    [
        (999, 0),
        (750, 0),
        (500, 1),
        (400, 1),
        (350, 2),
        (300, 2),
        (250, 3),
        (200, 3),
        (150, 3),
        (100, 5),
    ],
)
def test_a_threshold_makes_its_own_stage_eligible(threshold, stage):
    assert eligible_stage(np.array([threshold])) == stage


def test_groups_are_eligible_at_any_count_from_their_year():
    found = cohort(
        cd4_art_threshold=200,
        cd4_eligible_from=[np.nan, 2003, 2005, *[np.nan] * 4],
        cd4_eligible_share=[10, 50, 99, 99, 99, 99],
    )
    assert total(found.art_need)[[2, 3, 5]] == pytest.approx([0, 700, 7000 * (1 - 0.9 * 0.5)])


HALF_SICK = (50, 0, 0, 0, 0, 0, 50)


@pytest.mark.parametrize(
    ("rules", "sick_left"),
    [
        ({"cd4_art_priority": 0}, 2500),
        ({"cd4_art_allocation": "lowest_first"}, 1500),
        ({"cd4_art_allocation": "lowest_first", "cd4_art_median_count": 200}, 2500),
    ],
)
def test_who_starts_art(rules, sick_left):
    found = cohort(HALF_SICK, cd4_art_number=each_sex(0, 0, 1000), **rules)
    assert total(found.on_art)[2] == pytest.approx(2000)
    assert found.untreated_by_cd4[2, :, 6].sum() == pytest.approx(sick_left)


def test_a_percentage_is_of_the_need_at_the_date_chosen():
    inputs = {"incidence": series(0, 10, 10, years=11), "cd4_art_percent": each_sex(0, 0, 50)}
    earlier = cohort(**inputs, cd4_art_percent_of="year_before")
    assert total(earlier.on_art)[2] == pytest.approx(3500)
    # The last step's 630 infections come after its starts.
    assert total(cohort(**inputs).on_art)[2] == pytest.approx((7000 + 6300 - 630) / 2, rel=0.01)


def test_art_goes_from_a_percentage_back_to_a_number():
    nan = np.nan
    found = cohort(
        cd4_art_percent=each_sex(0, 0, 20, rest=nan), cd4_art_number=each_sex(nan, nan, nan, 1500)
    )
    assert total(found.on_art)[2:5] == pytest.approx([1400, 3000, 3000])


def test_the_adjustment_multiplies_numbers():
    found = cohort(cd4_art_number=each_sex(0, 0, 1000), cd4_art_adjustment=0.8)
    assert total(found.on_art)[2] == pytest.approx(1600)


def test_falling_coverage_takes_people_off_art_from_the_year_chosen():
    falling = each_sex(0, 0, 3000, 3000, 1000)
    assert total(cohort(cd4_art_number=falling).on_art)[3:6] == pytest.approx([6000, 2000, 2000])
    later = cohort(cd4_art_number=falling, cd4_art_stops_from=2006)
    assert total(later.on_art)[3:7] == pytest.approx([6000, 6000, 6000, 2000])
    assert "Men on ART: in 2004–2005 the coverage entered falls faster" in "\n".join(later.warnings)


def test_those_taken_off_after_a_year_return_one_stage_higher():
    found = cohort((0, 0, 0, 0, 0, 0, 100), cd4_art_number=each_sex(0, 0, *[3500] * 7, 0))
    assert found.untreated_by_cd4[9, :, 5].sum() == pytest.approx(7000, rel=1e-4)


def test_more_places_than_people_is_told():
    assert "too few people are eligible" in "\n".join(cohort(cd4_art_number=1e5).warnings)


def mothers(**inputs):
    """Child infections per birth to a mother with HIV, in a year without new infections."""
    simple = {
        "total_fertility": 3.5,
        "cd4_birth_transmission": [20, 20, 20, 0, 8, 4, 4, 2, 1, 2, 8],
        "cd4_breastfeeding_transmission": [1, 1, 1, 1, 1, 0.1, 0.1, 0.1],
        "cd4_pmtct_retention": 100,
        "cd4_pmtct_dropout": 0,
        "cd4_not_breastfeeding": 100,
    }
    found = cohort(**simple | inputs)
    return found.child_infections_by_cause[3, ..., 0] / found.hiv_births[3].sum()


#: Everyone is breastfed for four months. That is half a month at risk, and then two.
FOUR_MONTHS = np.broadcast_to(100.0 * (np.arange(18) >= 2)[:, None], (2, 18, 11))


def on_regimen(row, percent):
    return np.outer(percent * (np.arange(7) == row), np.ones(11))


def test_breastfeeding_infects_those_born_without_hiv():
    causes = mothers(cd4_not_breastfeeding=FOUR_MONTHS)
    assert causes[:, 1] == pytest.approx([0.2, 0.8 * (1 - 0.995 * 0.98)])


def test_mothers_who_leave_art_before_delivery_transmit_as_the_untreated():
    inputs = {"cd4_pmtct_percent": on_regimen(4, 50), "cd4_pmtct_retention": 80}
    assert mothers(**inputs)[0] == pytest.approx([0, 0.5 * 0.2, 0.1 * 0.2, 0, 0, 0.4 * 0.01])
    assert mothers(**inputs, cd4_retention_applies="numbers")[0].sum() == pytest.approx(0.105)


def test_postnatal_prophylaxis_protects_untreated_mothers():
    inputs = {
        "cd4_not_breastfeeding": FOUR_MONTHS,
        "cd4_postnatal_percent": np.outer((30, 0), np.ones(11)),
        "cd4_postnatal_transmission": (0.2, 9),
    }
    expected = 0.5 * (1 - 0.995 * 0.98) + 0.3 * (1 - 0.999 * 0.996)
    assert mothers(**inputs)[1].sum() == pytest.approx(expected)
    left_out = mothers(**inputs, cd4_postnatal_options="left_out")
    assert left_out[1].sum() == pytest.approx(0.8 * (1 - 0.995 * 0.98))


def test_prep_protects_the_share_of_mothers_that_it_covers():
    def from_new_infections(**prep):
        found = cohort(total_fertility=3.5, **prep)
        uninfected_births = 0.1 * (found.population - found.hiv_population)[1, 1, 15:50].sum()
        return found.child_infections_by_cause[1, :, 0].sum(), uninfected_births

    without, births = from_new_infections()
    with_prep, _births = from_new_infections(
        cd4_prep_number=each_sex(1000) * [[1], [0]], cd4_prep_risk_ratio=2
    )
    assert with_prep / without == pytest.approx(1 - 1000 * 0.59 * 0.75 * 2 / births)


def test_children_keep_their_art_at_15_when_no_adult_is_treated():
    found = cohort(
        incidence=0,
        cd4_child_other_infections=np.outer((0, 0, 1000), series(0, 1, years=11)),
        cd4_older_mortality=0,
        cd4_older_art_mortality=0,
        cd4_child_art_dropout=0,
        cd4_child_art_start=1,
        cd4_child_eligible_age=180,
        cd4_child_art_percent=100,
    )
    # Those who were 14 when infected turned 15 before they could start.
    assert total(found.on_art)[-1] == pytest.approx(800)
