"""The inputs of the three-compartment model."""

from spectrum_py.companions.model import Page
from spectrum_py.i18n import N_
from spectrum_py.projection.declaration import Input


def _people(name: str, label: str, help: str, default: float) -> Input:
    return Input(name, label, help, default, maximum=1e10, decimals=0)


def _factor(name: str, label: str, help: str, default: float, most: float, decimals: int) -> Input:
    return Input(
        name,
        label,
        help,
        default,
        maximum=most,
        decimals=decimals,
        when=lambda inputs: inputs["transmission_entry"] == "product",
    )


_INPUTS = (
    Input(
        "transmission_entry",
        N_("Transmission entered"),
        N_("As one monthly figure, or as acts × partners × risk."),
        default="direct",
        choices={"direct": N_("Directly"), "product": N_("As m × n × r")},
    ),
    Input(
        "transmission",
        N_("Monthly transmission (p1)"),
        N_("An uninfected person's chance of infection if every partner were infected."),
        default=0.080046,
        maximum=1,
        decimals=6,
        when=lambda inputs: inputs["transmission_entry"] == "direct",
    ),
    _factor("acts", N_("Acts per partner (m)"), N_("Sexual acts with each partner."), 4.0, 1000, 1),
    _factor(
        "partners",
        N_("Partners a month (n)"),
        N_("Each person's partners in a month."),
        2.0,
        1000,
        1,
    ),
    _factor(
        "risk_per_act",
        N_("Risk per act (r)"),
        N_("The chance that one act with an infected partner transmits HIV."),
        0.01,
        1,
        4,
    ),
    Input(
        "progression",
        N_("Monthly progression (p2)"),
        N_("One over the mean months without symptoms: 0.010417 is 8 years."),
        default=0.010417,
        maximum=1,
        decimals=6,
    ),
    _people("uninfected", N_("Uninfected at the start"), N_("U in month 0."), 5407.0),
    _people("latent", N_("Latent at the start"), N_("L in month 0: infected, without AIDS."), 2.0),
    _people(
        "symptomatic",
        N_("Symptomatic at the start"),
        N_("S in month 0: all who have had AIDS, living or dead."),
        0.0,
    ),
    Input(
        "months",
        N_("Months to run"),
        N_("The model takes one step a month."),
        default=360,
        minimum=1,
        maximum=1200,
        decimals=0,
        whole=True,
    ),
)

PAGES = (Page(N_("Parameters"), _INPUTS),)
