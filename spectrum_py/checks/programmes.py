"""Checks of the programme data."""

from spectrum_py.i18n import _
from spectrum_py.notices import Check, Level, Notice
from spectrum_py.results import Results

_BEFORE_MASS_ART = 2005
_NO_ART = Check("no_art", Level.SERIOUS)


def treatment_warnings(results: Results) -> list[Notice]:
    """A new projection treats nobody, and its recent deaths could be mistaken for estimates."""
    recent = results.years[-1] > _BEFORE_MASS_ART and results.series("hiv_population")[-1] > 0
    if not recent or results.series("on_art").any():
        return []
    text = _("Nobody is on ART in this projection. If people are treated, deaths are too high.")
    return [_NO_ART.notice(text, "cd4_adult_art" if results.method == "cd4" else "adult_art")]
