"""A closed risk group of uninfected, latent and symptomatic people, month by month."""

from spectrum_py.companions.model import Model
from spectrum_py.companions.model import Transfer as Transfer
from spectrum_py.companions.three_compartment import findings, inputs
from spectrum_py.i18n import N_

MODEL = Model(
    "three-compartment",
    N_("Three compartments"),
    N_("How an epidemic rises and burns out in a closed group. For teaching."),
    credit=N_(
        "Equations and default values: the teaching note “Équations mathématiques et paramètres "
        "régissant le modèle 1”."
    ),
    cautions=(
        N_(
            "Nobody joins the group, leaves it or is treated, and all behave alike. It shows a "
            "mechanism and estimates no country's epidemic."
        ),
        N_("The symptomatic include those who have died of AIDS, and infect nobody."),
    ),
    pages=inputs.PAGES,
    findings=findings.findings,
    sliders={
        "transmission": (0, 0.3),
        "acts": (0, 15),
        "partners": (0, 6),
        "risk_per_act": (0, 0.02),
        "progression": (0, 0.1),
        "uninfected": (0, 20000),
        "latent": (0, 200),
        "symptomatic": (0, 200),
        "months": (12, 720),
    },
)
