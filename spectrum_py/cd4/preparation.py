"""Moving a projection to the CD4 method."""

from dataclasses import replace
from typing import Any

import numpy as np

from spectrum_py.ages import Array
from spectrum_py.errors import InputError
from spectrum_py.i18n import N_, _
from spectrum_py.projection import Projection
from spectrum_py.projection.carrying_on import entered
from spectrum_py.projection.curves import entered_points
from spectrum_py.projection.defaults import cd4 as defaults
from spectrum_py.projection.defaults.cd4.mothers import MONTHS
from spectrum_py.projection.inputs.cd4_natural_history import ADVANCED
from spectrum_py.projection.inputs.cd4_options import STARTING_VALUES
from spectrum_py.projection.inputs.cd4_programmes import NAMES

_CARRIED = N_(
    "Carried over from the classic method. A percentage on ART now counts those eligible by CD4 "
    "count, and a number of adults is shared between the sexes by the ratio of incidence."
)
_CARRIED_FEEDING = N_("Carried over from the infant feeding that was chosen in the classic method.")
_GUIDELINES = N_("Default: WHO's guidelines, in the years that they changed.")
_CHILD_GUIDELINES = N_("Default: as in public Spectrum 6 files until 2012, then WHO's guidelines.")
_RULES = N_("Default: as in Spectrum 6.")
_ASSUMED = N_("Default: an assumption, to be replaced by programme data.")

#: The classic regimens' rows among the CD4 method's.
_REGIMEN_ROW = {"nevirapine": 0, "azt_nevirapine": 1}
#: The ages, in months, at which the first and the last children are weaned.
_WEANING = {"0-6": (0, 7), "18+": (18, 30), "exclusive": (5, 7)}


def prepare(projection: Projection) -> Projection:
    """`projection` on the CD4 method, with starting values for the inputs that it lacks."""
    lacking = {name for name in NAMES if name not in projection.values}
    if not lacking and projection["method"] == "cd4":
        return projection
    changes: dict[str, Any] = {"method": "cd4"}
    if len(lacking) == len(NAMES):
        changes["cd4_driver"] = _driver(projection)
    notes = {}
    for note, values in _starting_values(projection):
        for name in lacking.intersection(values):
            changes[name] = values[name]
            if _holds_something(values[name]):
                notes[name] = note
    notes = {name: notes[name] for name in NAMES if name in notes}
    return replace(projection.with_values(**changes), sources=notes | dict(projection.sources))


def _starting_values(projection: Projection) -> list[tuple[str, dict[str, Any]]]:
    """Source notes, each with the inputs that it covers. A later entry overrules an earlier."""
    care = defaults.mother_and_child_care(projection)
    feeding = _classic_feeding(projection, defaults.values_in(care)["cd4_not_breastfeeding"])
    return [
        *defaults.natural_history(projection).items(),
        *care.items(),
        (_(_CARRIED_FEEDING), feeding),
        *((_(note), values) for note, values in _programmes(projection).items()),
    ]


def _holds_something(value: Any) -> bool:
    return isinstance(value, str) or bool(np.nan_to_num(value).any())


def _driver(projection: Projection) -> str:
    """Incidence if either method is set to it; but never an empty curve over an entered one."""
    chosen = "incidence" in (projection["driver"], projection["cd4_driver"])
    first, second = ("incidence", "prevalence") if chosen else ("prevalence", "incidence")
    only_second = entered_points(projection, second) and not entered_points(projection, first)
    return second if only_second else first


def _classic_coverage(projection: Projection, name: str, shares: Any = 1) -> dict[str, Any]:
    """The chosen row, and empty cells for the other. A number is split by `shares`."""
    unit = projection[f"{name}_unit"]
    values: dict[str, Any] = {f"cd4_{name}_number": np.nan, f"cd4_{name}_percent": np.nan}
    if projection[f"{name}_{unit}"].any():
        row = entered(projection, f"{name}_{unit}")
        split = row * (shares if unit == "number" else np.greater(shares, 0))
        values[f"cd4_{name}_{unit}"] = split
    return values


def _classic_feeding(projection: Projection, default: Array) -> dict[str, Array]:
    """`default`, changed by the classic method's choices. Nothing if they are untouched."""
    if projection._is_default("breastfeeding") and projection._is_default("infant_feeding"):
        return {}

    def weaned(choice: str) -> Array:
        return np.interp(MONTHS, _WEANING[choice], (0, 100)).round()[:, None]

    shares = default.copy()
    if not projection._is_default("breastfeeding"):
        shares[:] = weaned(projection["breastfeeding"])
    if (in_programme := projection["infant_feeding"]) != "usual":
        shares[1] = weaned("exclusive") if in_programme == "exclusive" else 100
    return {"cd4_not_breastfeeding": shares}


def _programmes(projection: Projection) -> dict[str, dict[str, Any]]:
    """Source note to starting values."""
    years = np.array(projection.years)

    def from_year(first: Any, changes: dict[int, Any]) -> Array:
        steps = np.array([first, *changes.values()], dtype=float)
        return steps[np.searchsorted(list(changes), years, side="right")].T

    men = 1 / (1 + np.maximum(projection["incidence_sex_ratio"], 0.01))
    regimen = np.arange(7)[:, None] == _REGIMEN_ROW.get(projection["pmtct_regimen"], -1)
    cotrimoxazole = entered(projection, "cotrimoxazole_percent")
    return {
        _CARRIED: {
            **_classic_coverage(projection, "art", np.array([men, 1 - men])),
            **_classic_coverage(projection, "pmtct", regimen),
            **_classic_coverage(projection, "child_art"),
            "cd4_child_art_by_age": np.nan,
            "cd4_cotrimoxazole_number": np.nan,
            "cd4_cotrimoxazole_percent": cotrimoxazole if cotrimoxazole.any() else np.nan,
        },
        _GUIDELINES: {
            "cd4_art_threshold": from_year(200, {2010: 350, 2013: 500, 2016: 999}),
        },
        _CHILD_GUIDELINES: {
            "cd4_child_eligible_age": from_year(0, {2007: 12, 2010: 24, 2013: 60, 2016: 180}),
            "cd4_child_threshold": from_year(
                (25, 25, 25, 200), {2010: (25, 25, 25, 350), 2013: (25, 25, 25, 500)}
            ),
        },
        _RULES: STARTING_VALUES,
        _ASSUMED: {
            "cd4_art_dropout": 5,
            "cd4_child_art_dropout": 5,
            "cd4_abortion": 0,
            "cd4_child_other_infections": 0,
        },
    }


def borrow(projection: Projection, donor: Projection) -> Projection:
    """`projection` on the CD4 method, with the natural history of `donor`.

    A year that the donor lacks takes its nearest. The local adjustment of fertility is taken only
    from the same country.
    """
    if any(donor[entry.name] is None for entry in ADVANCED.inputs):
        raise InputError(
            _("“{title}” has no CD4 parameters to borrow. Choose a Spectrum (.PJNZ) file.").format(
                title=donor.title
            )
        )
    nearest = np.clip(projection.years, donor.first_year, donor.last_year) - donor.first_year
    taken = {
        entry.name: donor[entry.name][..., nearest] if entry.yearly else donor[entry.name]
        for entry in ADVANCED.inputs
        if entry.name != "cd4_fertility_factor" or donor.country == projection.country
    }
    note = _("Borrowed from “{title}”.").format(title=donor.title)
    prepared = prepare(projection).with_values(**taken)
    return replace(
        prepared,
        sources={**prepared.sources, **dict.fromkeys(taken, note)},
        shelved={name: years for name, years in prepared.shelved.items() if name not in taken},
    )
