"""Fitting the curve, the age and sex ratios, or both."""

from spectrum_py.errors import InputError
from spectrum_py.fitting.age_ratios import fit_age_ratios, usable_surveys
from spectrum_py.fitting.curve import fit_curve
from spectrum_py.i18n import _
from spectrum_py.projection import Projection
from spectrum_py.results import Progress

PARTS = ("curve", "ratios", "both")


def fit_parts(
    projection: Projection, part: str, seed: int, progress: Progress | None = None, workers: int = 0
) -> Projection:
    if part not in PARTS:
        message = _("“{value}” is not one of {choices}")
        raise InputError(message.format(value=part, choices=", ".join(PARTS)))
    if part == "curve":
        return fit_curve(projection, seed, progress, workers)
    if part == "ratios":
        return fit_age_ratios(projection, progress)

    def third(number: int) -> Progress | None:
        return progress and (lambda done, total: progress(number * total + done, 3 * total))

    # The ratios need a curve, and the curve depends a little on the ratios.
    usable_surveys(projection)
    projection = fit_age_ratios(fit_curve(projection, seed, third(0), workers), third(1))
    return fit_curve(projection, seed, third(2), workers)
