"""The 13 groups of the modes of transmission model, and whose partner each is."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from spectrum_py.i18n import N_
from spectrum_py.projection.declaration import Axis

#: Picks some of the groups.
Mask = NDArray[np.bool_]


@dataclass(frozen=True)
class RiskGroup:
    id: str
    label: str
    #: `sex`, `needle`, `injection`, `transfusion` or `none`.
    route: str
    #: The id of the group that its members' partners belong to.
    exposed_to: str
    #: At risk through a steady partner's behaviour: counted in the partners' subtotal.
    is_partner: bool = False


GROUPS = (
    RiskGroup("injectors", N_("People who inject drugs"), "needle", "injectors"),
    RiskGroup("injectors_partners", N_("Partners of injectors"), "sex", "injectors", True),
    RiskGroup("sex_workers", N_("Sex workers"), "sex", "clients"),
    RiskGroup("clients", N_("Clients of sex workers"), "sex", "sex_workers"),
    RiskGroup("clients_partners", N_("Partners of clients"), "sex", "clients", True),
    RiskGroup("msm", N_("Men who have sex with men"), "sex", "msm"),
    RiskGroup("msm_partners", N_("Female partners of MSM"), "sex", "msm", True),
    RiskGroup("casual", N_("Casual heterosexual sex"), "sex", "casual"),
    RiskGroup("casual_partners", N_("Partners of those with casual sex"), "sex", "casual", True),
    RiskGroup("low_risk", N_("Low-risk heterosexual sex"), "sex", "low_risk"),
    RiskGroup("no_risk", N_("No risk"), "none", "no_risk"),
    RiskGroup("injections", N_("Medical injections"), "injection", "injections"),
    RiskGroup("transfusions", N_("Blood transfusions"), "transfusion", "transfusions"),
)
GROUP = Axis(N_("Risk group"), tuple(group.label for group in GROUPS))
INDEX = {group.id: row for row, group in enumerate(GROUPS)}
EXPOSED_TO = np.array([INDEX[group.exposed_to] for group in GROUPS])

ROUTE = np.array([group.route for group in GROUPS])
SEXUAL = ROUTE == "sex"
AT_RISK = ROUTE != "none"
#: These two overlap the other 11, which count each adult once.
MEDICAL = np.isin(ROUTE, ("injection", "transfusion"))
EXCLUSIVE = ~MEDICAL
PARTNERS = np.array([group.is_partner for group in GROUPS])
