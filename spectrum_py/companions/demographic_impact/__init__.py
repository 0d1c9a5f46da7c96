"""What AIDS does to a life table, after Brouard (1995)."""

from spectrum_py.companions.demographic_impact import findings, inputs
from spectrum_py.companions.model import Model
from spectrum_py.companions.model import Transfer as Transfer
from spectrum_py.i18n import N_

MODEL = Model(
    "demographic-impact",
    N_("Demographic impact"),
    N_("How much HIV lowers life expectancy, and how age gaps between partners sustain HIV."),
    credit=N_(
        "After N. Brouard, “L'incidence démographique de certaines causes de décès spécifiques. "
        "Le cas du sida” (CELADE, 1995)."
    ),
    cautions=(
        N_("Nobody is treated. With ART, the losses of life expectancy are far smaller."),
        N_(
            "Life expectancy against prevalence, and age mixing, are long-run states of one sex "
            "with unchanging behaviour. They explain, and do not forecast."
        ),
    ),
    pages=inputs.PAGES,
    findings=findings.findings,
    table=inputs.TABLE,
    sliders={
        "age": (5, 80),
        "prevalence": (0, 40),
        "spread": (0, 20),
        "turnover": (0, 5),
        "partner_risk": (0, 20),
    },
    take=inputs.take_life_table,
    takes=N_("Takes the life table without AIDS, for both sexes, and prevalence at 15–49."),
)
