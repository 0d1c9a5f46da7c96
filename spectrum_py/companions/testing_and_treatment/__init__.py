"""The test-and-treat model of Bacaër, Pretorius and Auvert (2010)."""

from spectrum_py.companions.model import Model, Transfer
from spectrum_py.companions.testing_and_treatment import calibration, findings, inputs, outcomes
from spectrum_py.i18n import N_

MODEL = Model(
    "test-and-treat",
    N_("Test and treat"),
    N_("What testing a share of the population each year, and treating at once, would change."),
    credit=N_(
        "Model: Bacaër, Pretorius and Auvert, Bulletin of Mathematical Biology 72 (2010), "
        "2180–2198. Default demography: UN World Population Prospects."
    ),
    cautions=(
        N_(
            "The defaults describe South Africa as it was known in 2010. Partner turnover and "
            "choice of partner's age are rebuilt from the paper's text, and are not its values."
        ),
        N_(
            "The model has no risk groups. The decline of HIV depends on reported condom use, "
            "which may be overstated, and ART is assumed to prevent nearly all transmission."
        ),
    ),
    pages=inputs.PAGES,
    findings=findings.findings,
    table=inputs.TABLE,
    take=calibration.take_from_projection,
    takes=N_(
        "Starts the epidemic in this year, or when the projection's starts if that is earlier. "
        "Takes its population, mortality without "
        "AIDS, births, and ART and PMTCT coverage. Partners, condom use and survival "
        "are then fitted to its prevalence and AIDS deaths."
    ),
    added_in_version_2=("observed_deaths",),
    send=Transfer(
        N_("Send incidence by age to a projection"),
        N_(
            "Replaces the projection's age and sex ratios by the reference scenario's incidence, "
            "year by year. Its prevalence or incidence curve stays as it is. Edit ▸ Undo reverses "
            "this."
        ),
        done=N_("“{title}” now has this model's incidence by age and sex."),
        apply=outcomes.send_incidence,
    ),
)
