"""The headings and labels of a surveillance table, in each language."""

import re

from spectrum_py.formats.series.vocabulary import UNITS
from spectrum_py.formats.spreadsheets.numbers import Cell
from spectrum_py.formats.spreadsheets.sheets import (
    plain,
)
from spectrum_py.i18n import N_, _, in_every_language
from spectrum_py.projection.surveillance import (
    KINDS,
)

#: Each column's heading, and words that mean the same. The first that matches decides.
COLUMNS = {
    "group": (
        N_("Region or sub-population"),
        "regions?|regiones|regiao|provinc(e|ia)s?|(sub|sous) ?(population|poblacion|populacao)"
        "|(groupe?|grupo)$",
    ),
    "kind": (N_("Kind of data"), "kind|type|tipo"),
    "name": (
        N_("Site or survey"),
        "sites?|sitios?|postos?|surveys?|enquetes?|encuestas?|inqueritos?|name|nome?",
    ),
    "year": (N_("Year"), "years?|annees?|anos?"),
    "error": (N_("Standard error"), "standard error|erreur type|error estandar|erro padrao|^se"),
    "percent": (
        N_("Percent"),
        "%|percent(age)?|pourcentage|porcentaje|percentagem|prevalenc(e|ia)",
    ),
    "positive": (N_("Number positive"), "positi(fs?|v[eoa]s?)"),
    "number": (
        N_("Number tested, or people"),
        "tested|teste?e?s|(test|analiz)ad[oa]s|sample|echantillon|muestra|amostra"
        "|number|nombre|numero|^n",
    ),
    "used": (N_("Used"), "used?|utilisee?|(us|utiliz)ad[oa]"),
}
#: Headings of another unit, or of bounds. Their columns are not used.
_OTHER_FIGURES = (
    r"propor[tc]|fra(ct|cc|ca)|1 ?000|‰|lower|upper|\bci\b|\bic\b|borne|limite"
    f"|{UNITS['thousands'].pattern}|{UNITS['millions'].pattern}"
)
#: Fewer than other tables have: “General population” is a group of its own here.
TOTALS = ("total", "totals", "ensemble", "nation", "national", "nacional")
#: Rows that describe a group.
SETTINGS = {
    "size": N_("Population aged 15–49"),
    "key_size": N_("Key population aged 15–49"),
    "men": N_("Men in the group"),
    "turnover": N_("Years in the group"),
    "turnover_added": N_("Years in the group, then added to another"),
    "start": N_("First infections"),
    "scaled": N_("Scale the curve to the last survey"),
}
SHORT_KINDS = {
    **{kind: kind for kind in KINDS},
    **{"anc ss": "sentinel", "anc rt": "routine", "sentinelle": "sentinel", "enquete": "survey"},
    **{"centinela": "sentinel", "sentinela": "sentinel", "rutina": "routine", "rotina": "routine"},
    **{"censo": "census", "encuesta": "survey", "inquerito": "survey", "incidencia": "incidence"},
}
YES, NO = (
    ("", "yes", "y", "oui", "o", "si", "sim", "s", "true", "vrai", "verdadero", "verdadeiro", "1"),
    ("no", "n", "non", "nao", "false", "faux", "falso", "0"),
)


def role_of(heading: Cell) -> str | None:
    text = plain(heading)
    for role, (label, _words) in COLUMNS.items():
        if text in in_every_language(lambda label=label: plain(_(label))):  # type: ignore[misc]
            return role
    if re.search(_OTHER_FIGURES, text):
        return None
    matches = (
        r for r, (_l, words) in COLUMNS.items() if re.search(rf"(?<!\S)({words})(?!\S)", text)
    )
    return next(matches, None)
