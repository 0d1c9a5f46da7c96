"""Migration shifts prevalence, and so changes the infections that a prevalence curve implies."""

import numpy as np

from spectrum_py.ages import FERTILE, TINY, Array
from spectrum_py.demography.components import migrants_by_age
from spectrum_py.i18n import _, format_number, format_years
from spectrum_py.notices import Check, Level
from spectrum_py.projection import Projection
from spectrum_py.projection.inputs.epidemic import driving_curve
from spectrum_py.results import Outcome

#: To be reported, the effect must exceed these shares of the year's and the peak's infections.
_OF_THE_YEAR, _OF_THE_PEAK = 0.2, 0.05
_MIGRATION_EFFECT = Check("migration_changes_infections", Level.CAUTION, "migration")


def infections_for_migrants(projection: Projection, outcome: Outcome) -> Array:
    """(year,): the infections at 15–49 that restore prevalence after the year's migration."""
    people, infected = (
        counts[:, :, FERTILE, 0] for counts in (outcome.population, outcome.hiv_population)
    )
    overall = infected.sum(axis=(1, 2)) / (people.sum(axis=(1, 2)) + TINY)
    below_overall = overall[:, None, None] - infected / (people + TINY)
    return (migrants_by_age(projection)[:, :, FERTILE] * below_overall).sum(axis=(1, 2))


def migration_warnings(projection: Projection, outcome: Outcome) -> tuple[str, ...]:
    if driving_curve(projection) != "prevalence":
        return ()
    infections = outcome.new_infections[:, :, FERTILE, 0].sum(axis=(1, 2))
    effect = infections_for_migrants(projection, outcome)
    large = np.abs(effect) > np.maximum(_OF_THE_YEAR * infections, _OF_THE_PEAK * infections.max())
    if not large.any():
        return ()
    worst = int(np.argmax(np.abs(effect) * large))
    message = _(
        "Migration changes new infections by over a fifth in {years} (by about {people} in "
        "{year}), since migrants' ages shift prevalence. Check it under Demography."
    )
    text = message.format(
        years=format_years(np.array(projection.years)[large]),
        people=("+" if effect[worst] > 0 else "−") + format_number(abs(effect[worst])),
        year=projection.years[worst],
    )
    return (_MIGRATION_EFFECT.notice(text),)
