"""What the data files gave, and what is still missing, in words."""

from collections.abc import Iterator

import numpy as np

from spectrum_py.formats.published.files import Contents
from spectrum_py.i18n import N_, _, format_number, format_years
from spectrum_py.projection import Projection
from spectrum_py.projection.inputs.epidemic import CURVES
from spectrum_py.scenarios.published import Published
from spectrum_py.scenarios.published.run import Run

#: A curve that begins after this year misses the rise of most epidemics.
_LATEST_START = 1996
#: Figures from this percentage up are compared, and reported if most are over this share away.
_LEAST_COMPARED, _FAR = {"prevalence": 0.5, "incidence": 0.05}, 0.3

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


def doubts(projection: Projection, published: Published) -> Iterator[str]:
    """Where the figures say too little of the curve, or contradict each other."""
    curves = [published.figures[name] for name in CURVES if name in published.figures]
    first = min((min(curve.values) for curve in curves), default=_LATEST_START)
    if first > _LATEST_START:
        message = _(
            "The curve's first figure is of {year}. The epidemic before it is a guess, and so are "
            "today's deaths and orphans. Add a file that goes back to 1990."
        )
        yield message.format(year=first)
    if len(curves) < len(CURVES):
        return
    run = Run(projection)
    for (name, least), curve in zip(_LEAST_COMPARED.items(), curves, strict=True):
        ours = dict(zip(run.years, getattr(run, name), strict=True))
        gaps = {
            y: abs(ours[y] / v - 1) for y, v in curve.values.items() if y in ours and v >= least
        }
        if gaps and np.median(list(gaps.values())) > _FAR:
            year = max(gaps, key=gaps.__getitem__)
            message = _(
                "No epidemic has both the prevalence and the incidence given. {curve} in {year} "
                "is {ours}%, against the {theirs}% given. Check their units."
            )
            figures = {"ours": ours[year], "theirs": curve.values[year]}
            shown = {key: format_number(value, 2) for key, value in figures.items()}
            yield message.format(curve=_(CURVES[name]), year=year, **shown)
