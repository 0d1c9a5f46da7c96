"""The projection against routine testing of pregnant women."""

from collections.abc import Iterator

import numpy as np

from spectrum_py.checks.series import differs, exceeds, in_years
from spectrum_py.i18n import _
from spectrum_py.notices import Check, Level, Notice
from spectrum_py.projection.antenatal import antenatal_counts, antenatal_prevalence
from spectrum_py.projection.inputs import tab_of
from spectrum_py.projection.inputs.validation import ANC_ROWS
from spectrum_py.results import Results

_IMPOSSIBLE = Check("antenatal_counts", Level.CAUTION, "anc_testing")
_PREVALENCE = Check("antenatal_prevalence", Level.CAUTION)
_BIRTHS = Check("antenatal_births", Level.CAUTION, "fertility")
_PMTCT_ABOVE_FOUND = Check("pmtct_above_diagnosed", Level.CAUTION, "anc_testing")

_PREVALENCE_ALLOWED = 0.2
#: Some pregnancies end without a live birth, and some women make two first visits.
_COUNTS_ALLOWED = 0.1
#: Each row, and the one that includes it.
_PARTS = (("tested", "first_visits"), ("positive", "tested"), ("positive_at_retest", "retested"))


def against_antenatal_testing(results: Results) -> Iterator[Notice]:
    projection, years = results.projection, results.years
    if projection._is_default("anc_testing") and projection._is_default("anc_prevalence"):
        return
    counts = antenatal_counts(projection)
    message = _("Antenatal testing, {years}: “{part}” is above “{whole}”.")
    for part, whole in _PARTS:
        pair = counts[part], counts[whole]
        labels = {"part": _(ANC_ROWS[part]), "whole": _(ANC_ROWS[whole])}
        yield from in_years(_IMPOSSIBLE, message, years, exceeds(*pair), pair, **labels)  # type: ignore[arg-type]

    pair = results.series("prevalence_pregnant"), antenatal_prevalence(projection)
    message = _(
        "Prevalence in pregnant women is over a fifth away from antenatal testing in {years} "
        "({first}% against {second}% in {year}). Check the data, then fertility with HIV."
    )
    tab = tab_of("cd4_fertility_factor" if results.method == "cd4" else "fertility_ratio")
    failed = differs(*pair, _PREVALENCE_ALLOWED)
    yield from in_years(_PREVALENCE, message, years, failed, pair, decimals=2, tab=tab)

    # Clinics miss some women, so only a count above the projection is a sign of a fault.
    pair = np.fmax(counts["first_visits"], counts["births"]), results.series("births")
    message = _(
        "In {years}, clinics report more first visits or births than the projection has births "
        "({first} against {second} in {year}). Fertility or the population may be too low."
    )
    yield from in_years(_BIRTHS, message, years, exceeds(*pair, _COUNTS_ALLOWED), pair)

    pair = (
        results.series("on_pmtct"),
        counts["with_hiv"] + np.nan_to_num(counts["positive_at_retest"]),
    )
    message = _(
        "In {years}, more women receive PMTCT than antenatal clinics found with HIV ({first} "
        "against {second} in {year})."
    )
    yield from in_years(_PMTCT_ABOVE_FOUND, message, years, exceeds(*pair, _COUNTS_ALLOWED), pair)
