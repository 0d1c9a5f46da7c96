"""The UNAIDS modes of transmission model."""

from spectrum_py.companions.model import Model
from spectrum_py.companions.model import Transfer as Transfer
from spectrum_py.companions.modes_of_transmission import filling, findings, inputs
from spectrum_py.i18n import N_

MODEL = Model(
    "modes-of-transmission",
    N_("Modes of transmission"),
    N_("Who will be infected in the coming year, among 13 risk groups of adults."),
    credit=N_("Method and regional tables: the UNAIDS modes of transmission spreadsheet."),
    cautions=(
        N_(
            "The results are only as good as the sizes, prevalences and behaviour entered. They "
            "show where most infections arise, and are not a precise forecast."
        ),
        N_(
            "All members of a group behave alike. Mixing by age, place or wealth, particular "
            "STIs, treatment and children are left out."
        ),
    ),
    pages=inputs.PAGES,
    findings=findings.findings,
    table=inputs.TABLE,
    take=filling.take_population,
    takes=N_(
        "Takes the adults aged 15–49, their prevalence and the WHO region. The groups are scaled "
        "to that population."
    ),
)
