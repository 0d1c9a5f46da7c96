"""The care cascade, and the 95-95-95 targets."""

from collections.abc import Callable

from spectrum_py.ages import Array
from spectrum_py.i18n import N_
from spectrum_py.indicators.declaration import PEOPLE, Indicator
from spectrum_py.indicators.group_sums import CASCADE_AGES, SEXES, GroupSums, ratio

_NO_KNOWLEDGE = N_("No data are entered on knowledge of status.")
_NO_SUPPRESSION = N_("No data are entered on viral suppression.")


def _step(id: str, label: str, definition: str, part: str, whole: str = "") -> Indicator:
    """The people at the step `part`, or their share of those at the step `whole`."""
    compute: Callable[[GroupSums], Array] = (
        (lambda t: ratio(t.cascade(part), t.cascade(whole))) if whole else lambda t: t.cascade(part)
    )
    return Indicator(
        id,
        label,
        ("cascade",),
        definition,
        compute,
        "%" if whole else PEOPLE,
        SEXES,
        CASCADE_AGES,
        decimals=1 if whole else 0,
        without_data=_NO_SUPPRESSION if part == "suppressed" else _NO_KNOWLEDGE,
    )


INDICATORS = (
    _step(
        "know_status",
        N_("Know their status (first 95)"),
        N_("Share of people living with HIV who know that they have it."),
        "knowing",
        "hiv_population",
    ),
    _step(
        "on_art_of_known",
        N_("On ART, of those who know (second 95)"),
        N_("Share of people who know that they have HIV who are on ART."),
        "on_art",
        "knowing",
    ),
    _step(
        "suppressed_of_on_art",
        N_("Suppressed, of those on ART (third 95)"),
        N_("Share of people on ART whose viral load is below 1,000 copies per ml."),
        "suppressed",
        "on_art",
    ),
    _step(
        "suppressed",
        N_("Suppressed, of everyone with HIV"),
        N_("Share of people living with HIV who are on ART and virally suppressed."),
        "suppressed",
        "hiv_population",
    ),
    _step(
        "know_status_number",
        N_("People who know their status"),
        N_("People living with HIV who know that they have it."),
        "knowing",
    ),
    _step(
        "suppressed_number",
        N_("People virally suppressed"),
        N_("People on ART, times the share of those tested who are suppressed."),
        "suppressed",
    ),
)
