"""Viral suppression among people on ART, from the counts or the percentages entered."""

import numpy as np

from spectrum_py.ages import Array
from spectrum_py.projection.changes import raised_to_targets
from spectrum_py.projection.inputs.cascade import MEN, STANDARD_THRESHOLD
from spectrum_py.projection.model import Projection


def entered_suppression(projection: Projection) -> Array:
    """(group, year): the share below 1,000 copies. NaN in a year without data."""
    tested, suppressed = projection["viral_load_tested"], projection["viral_load_suppressed"]
    counted = np.minimum(suppressed / np.where(tested > 0, tested, np.nan), 1)
    # The reverse Weibull model of Johnson and others (JIAS 2021): no load is above 10⁶ copies.
    ratio = (6 - np.log10(STANDARD_THRESHOLD)) / (6 - np.log10(projection["viral_load_threshold"]))
    corrected = counted ** (ratio ** projection["viral_load_shape"])
    percent = projection["suppressed_percent"]
    return np.where(np.isnan(percent), corrected, percent / 100)


def filled_forward(values: Array) -> Array:
    """(year, ...), with straight lines between the years entered and the last one repeated.

    The years before the first stay empty.
    """
    years = np.arange(len(values))
    entered = np.flatnonzero(~np.isnan(values).reshape(len(values), -1).any(axis=1))
    if not len(entered):
        return values
    position = np.interp(years, entered, np.arange(len(entered)))
    before, after = entered[position.astype(int)], entered[np.ceil(position).astype(int)]
    weight = np.where(years < entered[0], np.nan, position % 1)
    weight = weight.reshape(-1, *[1] * (values.ndim - 1))
    return values[before] + weight * (values[after] - values[before])


def suppression(projection: Projection) -> Array:
    """(group, year): the share of those on ART who are suppressed, from the first data on."""
    shares = np.array([filled_forward(row) for row in entered_suppression(projection)])
    return raised_to_targets(shares.T, projection.changes, "suppression", projection.years).T


def adult_suppression(projection: Projection) -> Array | None:
    """(year,): the mean of men's and women's shares, in every year. None without adult data.

    The years before the first data take its value.
    """
    sexes = [row for row in suppression(projection)[MEN:] if not np.isnan(row).all()]
    filled = [np.nan_to_num(row, nan=row[~np.isnan(row)][0]) for row in sexes]
    return np.mean(filled, axis=0) if filled else None
