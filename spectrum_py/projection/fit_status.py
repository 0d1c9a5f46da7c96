"""Whether the fit that made a projection's curve is still current."""

import hashlib
from dataclasses import astuple, replace
from typing import Any

import numpy as np

from spectrum_py.projection.fit_record import DATA
from spectrum_py.projection.inputs import INPUTS
from spectrum_py.projection.inputs.epidemic import driving_curve
from spectrum_py.projection.model import Projection


def _data(projection: Projection) -> object:
    """What is switched off, the order of the values and EPP's own curve do not affect a fit."""
    return [
        (
            astuple(replace(group, observations=(), epp_curve=(), epp_options=())),
            sorted((astuple(each) for each in group.used()), key=lambda row: row[:3]),
        )
        for group in projection.surveillance
    ]


def _text(value: object) -> str:
    """The same for 5 and 5.0, and on every system."""
    if isinstance(value, np.ndarray):
        value = value.tolist()
    if isinstance(value, list | tuple):
        return f"[{','.join(map(_text, value))}]"
    return f"{value + 0.0:.10g}" if isinstance(value, int | float) else str(value)


def digest(projection: Projection, name: str, years: range) -> str:
    """Of the data, or of an input over `years`, which the projection may since have dropped."""
    value: Any = _data(projection) if name == DATA else projection[name]
    if name != DATA and projection._is_default(name):
        value = [projection[other] for other in INPUTS[name].follows]
    elif name != DATA and value is not None and INPUTS[name].yearly:
        known = dict(zip(projection.years, np.moveaxis(value, -1, 0), strict=True))
        known = {**projection.shelved.get(name, {}), **known}
        value = [(y, known[y]) for y in years if y in known and not np.isnan(known[y]).all()]
    return hashlib.sha256(_text(value).encode("utf-8", "replace")).hexdigest()[:16]


def changed_since_fit(projection: Projection) -> list[str]:
    """`DATA` and the names of inputs, where they differ from what the fit used or gave."""
    fit = projection.fit
    digests = fit.digests if fit else {}
    return [n for n, then in digests.items() if fit and digest(projection, n, fit.years) != then]


def fit_in_use(projection: Projection) -> bool:
    """Whether the curve that drives the projection is still the fitted one, in most years."""
    if (fit := projection.fit) is None:
        return False
    name = driving_curve(projection)
    entered = dict(zip(projection.years, projection[name], strict=True))
    fitted = zip(fit.years, getattr(fit, name)[0], strict=True)
    same = [entered[year] == value for year, value in fitted if value and year in entered]
    return 2 * sum(same) > len(same)
