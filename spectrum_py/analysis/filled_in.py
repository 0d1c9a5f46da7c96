"""The values that a run uses in the years that were left empty."""

import numpy as np

from spectrum_py.ages import Array
from spectrum_py.cd4.coverage import complete
from spectrum_py.projection import INPUTS, Projection
from spectrum_py.projection.carrying_on import entered
from spectrum_py.projection.curves import complete_curve, entered_points
from spectrum_py.projection.inputs.epidemic import CURVES
from spectrum_py.projection.suppression import filled_forward

_CLASSIC_PROGRAMMES = (
    *(f"{name}_{unit}" for name in ("art", "child_art", "pmtct") for unit in ("number", "percent")),
    "cotrimoxazole_percent",
)


def filled_in(projection: Projection, name: str) -> Array:
    """Shaped like the input, with NaN where a value is entered or none is filled in."""
    own = projection[name]
    programme, _mark, unit = name.rpartition("_")
    pair = {f"{programme}_number", f"{programme}_percent"}
    if name in _CLASSIC_PROGRAMMES:
        own = entered(projection, name)
        used = filled_forward(own)
    elif name in CURVES:
        used = _curve(projection, name)
    elif name.startswith("cd4_") and name in pair <= INPUTS.keys():
        used = _cd4_programme(projection, programme, unit == "percent")
    elif name == "suppressed_percent" and np.isnan(projection["viral_load_tested"]).all():
        used = np.array([filled_forward(row) for row in own])
    else:
        used = own
    return np.where(np.isnan(own) & (used > 0), used, np.nan)


def _curve(projection: Projection, name: str) -> Array:
    years, points = np.array(projection.years), entered_points(projection, name)
    if not points:
        return projection[name]
    values = complete_curve(projection, name).values[-len(years) :]
    # After the last figure, the CD4 method's curve is a result of the run.
    return np.where((years > max(points)) & (projection["method"] == "cd4"), np.nan, values)


def _cd4_programme(projection: Projection, programme: str, percent: bool) -> Array:
    name = f"{programme}_number"
    numbers, percents = (np.atleast_2d(projection[n]) for n in (name, f"{programme}_percent"))
    if programme == "cd4_child_art" and (by_age := projection["cd4_child_art_by_age"]) is not None:
        numbers = np.where(np.nansum(by_age, axis=0) > 0, np.nansum(by_age, axis=0), numbers)
    # Each sex on ART has its own years and units. The regimens of PMTCT share theirs.
    groups = [slice(0, 1), slice(1, 2)] if programme == "cd4_art" else [slice(None)]
    found = (complete(numbers[rows], percents[rows], projection.years, name) for rows in groups)
    used = np.vstack([np.where(c.is_percent == percent, c.values, np.nan) for c in found])
    return used.reshape(projection[name].shape)
