"""What the data files gave, and what is still missing, in words."""

from collections.abc import Iterator

import numpy as np

from spectrum_py.formats.published.files import Contents
from spectrum_py.i18n import N_, _, format_years
from spectrum_py.projection import Projection

#: A subject, and how the names of its figures and inputs begin.
_SUBJECTS = {
    N_("Prevalence"): ("prevalence",),
    N_("Incidence"): ("incidence",),
    N_("Adult ART"): (
        "art_men",
        "art_women",
        "art_adults",
        "art_all",
        "cd4_art_number",
        "cd4_art_percent",
    ),
    N_("Child ART"): ("art_children", "art_all", "cd4_child_art_number", "cd4_child_art_percent"),
    N_("PMTCT"): ("pmtct_number", "pmtct_percent", "cd4_pmtct_number", "cd4_pmtct_percent"),
    N_("Cotrimoxazole"): ("cd4_cotrimoxazole",),
    N_("Breastfeeding"): ("cd4_not_breastfeeding",),
    N_("Knowledge of status"): ("status_known",),
    N_("Viral suppression"): ("viral_load", "suppressed"),
    N_("Antenatal testing"): ("anc_",),
}
#: What a round of estimates needs, and the inputs of which one must have a figure.
_NEEDED = {
    N_("The curve of prevalence or incidence"): ("prevalence", "incidence"),
    N_("Adult ART"): ("cd4_art_number", "cd4_art_percent"),
    N_("Child ART"): ("cd4_child_art_number", "cd4_child_art_percent"),
    N_("PMTCT"): ("cd4_pmtct_number", "cd4_pmtct_percent"),
    N_("Cotrimoxazole"): ("cd4_cotrimoxazole_number", "cd4_cotrimoxazole_percent"),
    N_("Knowledge of status"): ("status_known_number", "status_known_percent"),
    N_("Viral suppression"): ("viral_load_suppressed", "suppressed_percent"),
    N_("Antenatal testing"): ("anc_testing", "anc_prevalence"),
}


def subjects(contents: Contents) -> list[str]:
    """Such as `Prevalence, 1990–2018`."""
    if contents.demography:
        return [_("Demography")]
    if contents.curve:
        return [_("The curve of prevalence or incidence")]
    published = contents.published
    years = {name: set(each.values) for name, each in published.figures.items()}
    years |= {name: set(each.by_year) for name, each in published.inputs.items()}
    years.pop("incidence_sex_ratio", None)
    found = []
    for label, starts in _SUBJECTS.items():
        if own := set().union(*(years[name] for name in years if name.startswith(starts))):
            is_yearly = "cd4_not_breastfeeding" not in starts
            found.append(f"{_(label)} ({format_years(sorted(own))})" if is_yearly else _(label))
    return found


def still_missing(projection: Projection) -> Iterator[str]:
    for label, names in _NEEDED.items():
        if all(np.isnan(projection[name]).all() for name in names):
            yield _("{subject}: still missing.").format(subject=_(label))
