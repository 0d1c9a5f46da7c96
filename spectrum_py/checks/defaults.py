"""Checks for defaults that are still in use where a country's own figures are needed."""

from spectrum_py.i18n import _
from spectrum_py.indicators import INDICATORS
from spectrum_py.notices import Check, Level, Notice
from spectrum_py.projection import INPUTS, Projection
from spectrum_py.projection.inputs import tab_of

_EXAMPLE_FIGURES = Check("example_figures", Level.CAUTION)


def cautions(projection: Projection) -> dict[str, Notice]:
    """Indicator to the caution that belongs beside its figures."""
    message = _(
        "This is based on the manual's example, not on your country's figures. Enter them under "
        "Impacts: {inputs}."
    )
    needed = {name for indicator in INDICATORS.values() for name in indicator.needs}
    unchanged = set(filter(projection._is_default, needed))
    found = {}
    for indicator in INDICATORS.values():
        if names := [name for name in indicator.needs if name in unchanged]:
            text = message.format(inputs=", ".join(_(INPUTS[name].label) for name in names))
            found[indicator.id] = _EXAMPLE_FIGURES.notice(text, tab_of(names[0]))
    return found
