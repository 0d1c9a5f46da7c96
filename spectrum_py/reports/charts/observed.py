"""Figures from outside the projection, to draw over an indicator's chart."""

from collections.abc import Iterator

from spectrum_py.content.blocks import GREY, Series
from spectrum_py.i18n import _
from spectrum_py.projection import Projection
from spectrum_py.projection.antenatal import antenatal_prevalence
from spectrum_py.projection.attachments import Key
from spectrum_py.projection.inputs.validation import LAST_ROUND_ROWS


def observed(projection: Projection, key: Key) -> Iterator[Series]:
    """Over the projection's years, and empty where nothing is entered."""
    indicator, sex, age = key
    if sex != "both":
        return
    if indicator == "prevalence_pregnant":
        yield Series(
            _("Antenatal testing"), antenatal_prevalence(projection), points=True, colour=GREY
        )
    if indicator == "tb_cases":
        yield Series(
            _("The country's figure"), projection["tb_country_cases"], points=True, colour=GREY
        )
    if (indicator, age) in LAST_ROUND_ROWS:
        values = projection["last_round"][list(LAST_ROUND_ROWS).index((indicator, age))]
        yield Series(_("Last year's estimates"), values, points=True, colour=GREY)
