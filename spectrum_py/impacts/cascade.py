"""The people at each step of the care cascade: knowing their status, and virally suppressed.

People are (year, sex, children or adults, draw). Years before the first data are NaN.
"""

import numpy as np

from spectrum_py.ages import FEMALE, MALE, TINY, Array
from spectrum_py.projection import Projection
from spectrum_py.projection.changes import raised_to_targets
from spectrum_py.projection.inputs.cascade import CHILDREN, MEN, WOMEN
from spectrum_py.projection.suppression import entered_suppression, filled_forward, suppression

#: The row of the inputs for each sex, among children and among adults.
_GROUP_OF = np.array([[CHILDREN, MEN], [CHILDREN, WOMEN]])


def has_knowledge(projection: Projection) -> bool:
    entered = (projection[f"status_known_{unit}"] for unit in ("number", "percent"))
    return projection["aim"] and not all(np.isnan(values).all() for values in entered)


def has_suppression(projection: Projection) -> bool:
    return projection["aim"] and not np.isnan(entered_suppression(projection)).all()


def by_group(people: Array) -> Array:
    """(group, year, draw), in the order of the inputs' rows."""
    return np.array([people[:, :, 0].sum(axis=1), people[:, MALE, 1], people[:, FEMALE, 1]])


def entered_knowing(projection: Projection, infected: Array) -> Array:
    """(group, year, draw), like `infected`: those entered as knowing. NaN without data."""
    number, percent = (projection[f"status_known_{u}"][..., None] for u in ("number", "percent"))
    return np.where(np.isnan(percent), number, percent / 100 * infected)


def knowing_status(projection: Projection, infected: Array, on_art: Array) -> Array:
    """Never fewer than are on ART, nor more than have HIV."""
    with_hiv, treated = by_group(infected) + TINY, by_group(on_art)
    untreated = np.maximum(with_hiv - treated, TINY)
    entered = np.minimum(np.maximum(entered_knowing(projection, with_hiv), treated), with_hiv)
    among_untreated = np.empty_like(entered)
    for group, known in enumerate(entered):
        # In a year without data, two shares carry on, and the larger count is taken. The share of
        # all matters if ART is cut: those who lose it still know. The share of the untreated
        # matters if ART grows: more people must have been diagnosed.
        of_all = filled_forward(known / with_hiv[group])
        of_all = raised_to_targets(of_all, projection.changes, "know-status", projection.years)
        of_untreated = filled_forward((known - treated[group]) / untreated[group])
        waiting = of_all * with_hiv[group] - treated[group]
        among_untreated[group] = np.maximum(of_untreated, waiting / untreated[group])
    share = np.moveaxis(np.clip(among_untreated, 0, 1)[_GROUP_OF], 2, 0)
    return on_art + share * (infected - on_art)


def suppressed(projection: Projection, on_art: Array) -> Array:
    """The share suppressed among those tested is applied to everyone on ART."""
    return on_art * np.moveaxis(suppression(projection)[_GROUP_OF], 2, 0)[..., None]
