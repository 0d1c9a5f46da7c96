"""Malawi's orphans, counted from Spectrum's own stored deaths, beside its count and the surveys."""

import numpy as np
import pytest
import validate

from spectrum_py.impacts.orphans import count_orphans

#: Percent of children under 18 with one or both parents dead (Malawi DHS 2015–16, section 2.8).
DHS = {2010: 13, 2015: 12}


@pytest.fixture(scope="module")
def malawi(reference, spectrum_file):
    outcome = validate.stored_outcome(reference / "data/spectrum/malawi-v6.35.PJNZ")
    return spectrum_file("malawi-v6.35"), outcome


@pytest.mark.parametrize("method", ["deaths", "cohorts"])
@pytest.mark.parametrize("year", DHS)
def test_both_counts_are_nearer_to_the_surveys_than_spectrums(malawi, method, year):
    (projection, outcome), t = malawi, year - 1970
    children = outcome.population[t, :, :18].sum() / 100
    ours = count_orphans(projection.with_values(orphan_method=method), outcome)["orphans"][t].sum()
    theirs = projection.stored.series["orphans", "both", "0-17"][t]
    assert abs(ours / children - DHS[year]) < abs(theirs / children - DHS[year])


def most_possible(outcome, t, sex, older_by):
    """The AIDS orphans if those who died had had as many living children as anyone of their age."""
    births = outcome.births[..., 0] / outcome.births.sum(axis=1)
    dying = outcome.aids_deaths[:, sex, :, 0] / outcome.population[:, sex, :, 0]
    parents = np.arange(15, 50) + older_by
    shares = [
        sum(births[t - age] @ dying[t - age + k, parents + k] for k in range(age + 1))
        for age in range(18)
    ]
    return outcome.population[t, :, :18, 0].sum(axis=0) @ shares


def test_spectrum_has_more_paternal_aids_orphans_than_its_deaths_can_leave(malawi):
    projection, outcome = malawi
    ours = count_orphans(projection, outcome)["orphans_paternal_aids"].sum(axis=(1, 2))
    theirs = projection.stored.series["orphans_paternal_aids", "both", "0-17"]
    most = {year - 1970: most_possible(outcome, year - 1970, 0, 7) for year in (2000, 2020)}
    assert all(ours[t] < limit for t, limit in most.items())
    assert theirs[30] < most[30] and theirs[50] > most[50]
