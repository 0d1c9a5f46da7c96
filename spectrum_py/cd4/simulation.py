"""The CD4 method from end to end."""

from spectrum_py.cd4.bands import SINGLE_AGES
from spectrum_py.cd4.counts import Counts
from spectrum_py.cd4.model import Model, Setup
from spectrum_py.cd4.outcome import outcome_of
from spectrum_py.cd4.people import People
from spectrum_py.cd4.plan import Plan
from spectrum_py.cd4.scenario import ScenarioPlan
from spectrum_py.cd4.warnings import warnings_of
from spectrum_py.cd4.year import project_year
from spectrum_py.projection import Projection
from spectrum_py.results import Outcome, Variation


def project(model: Model, responds: bool = True) -> list[Counts]:
    """Every year. A scenario runs its baseline first, and then its own years again."""
    setup = model.setup
    years = len(setup.years)
    changed = [change.first_year - setup.years.start for change in setup.projection.changes]
    first_change = max(min(changed, default=years), 1)

    people = People.without_hiv(setup.known_populations[0], model.bands.count, model.draws)
    baseline = [Counts.of_nobody(people.population)]
    plan, unchanged = Plan(model, baseline, first_change), people
    for t in range(1, years):
        people, counts = project_year(people, plan, t)
        baseline.append(counts)
        if t < first_change:
            unchanged = people

    history, people = baseline[:first_change], unchanged
    plan = ScenarioPlan(model, history, baseline, responds)
    for t in range(first_change, years):
        people, counts = project_year(people, plan, t)
        history.append(counts)
    return history


def simulate(projection: Projection, variation: Variation, responds: bool = True) -> Outcome:
    """Run a prepared projection by single ages.

    Unless transmission `responds`, a scenario keeps its baseline's adult incidence.
    """
    model = Model(Setup.of(projection), variation, SINGLE_AGES)
    history = project(model, responds)
    return outcome_of(model.setup, history, warnings_of(model, history))
