"""Putting an opened Spectrum file on the CD4 method, and saying where the rerun may differ."""

from collections.abc import Iterable, Iterator
from dataclasses import replace
from typing import Any

import numpy as np

from spectrum_py import cd4
from spectrum_py.ages import ADULT, Array
from spectrum_py.errors import InputError
from spectrum_py.formats.pjnz.cd4_natural_history import read_natural_history
from spectrum_py.formats.pjnz.cd4_programmes import optional, read_programmes, regimen_rows
from spectrum_py.formats.pjnz.dp import DP
from spectrum_py.i18n import N_, _, format_number
from spectrum_py.impacts.orphans import count_orphans
from spectrum_py.projection import INPUTS, Projection
from spectrum_py.results import Outcome, Variation

#: What is compared with the stored results, and the gap at which the user is warned.
_COMPARED = (
    (N_("Adults living with HIV"), "hiv_population", "15+", 0.02),
    (N_("New infections in adults"), "new_infections", "15+", 0.02),
    (N_("AIDS deaths in adults"), "aids_deaths", "15+", 0.05),
    (N_("Children living with HIV"), "hiv_population", "0-14", 0.05),
    (N_("New infections in children"), "new_infections", "0-14", 0.05),
    (N_("AIDS deaths in children"), "aids_deaths", "0-14", 0.05),
    (N_("All AIDS orphans"), "orphans_aids", "0-17", 0.15),
)
#: Years under this share of a series' peak are left out: their gaps are large and mean little.
_SLIGHT = 0.1
#: So is a series that never reaches this many people.
_TOO_FEW = 100


def with_cd4_inputs(projection: Projection, dp: DP) -> Projection:
    """`projection` on the CD4 method; or as it was, with the reason, if that cannot be done."""
    try:
        curve, curve_notes = _driving_curve(projection, dp)
        values = read_programmes(dp) | read_natural_history(dp) | curve
        moved = _with_sources(projection.with_values(method="cd4", **values), values)
        strays = list(_strays(moved))
    except InputError as error:
        message = _("The file opens on the classic method, as its CD4 inputs failed: {cause}")
        return _reported(projection, warnings=[message.format(cause=error)])
    lacking = list(_beyond_the_engine(dp))
    warnings = [
        _("The CD4 engine lacks this, which the file uses: {feature}").format(feature=feature)
        for feature in lacking
    ]
    taken = _(
        "For the CD4 method: incidence, adult ART, eligibility, loss to follow-up, PMTCT, "
        "breastfeeding, child treatment, progression, mortality and fertility with HIV"
    )
    return _reported(
        moved, taken=[taken], not_taken=lacking, warnings=curve_notes + warnings + strays
    )


def _with_sources(projection: Projection, names: Iterable[str]) -> Projection:
    if projection.report is None:
        return projection
    notes = {name: projection.report.source for name in names if INPUTS[name].is_array}
    return replace(projection, sources={**projection.sources, **notes})


def _reported(projection: Projection, **lines: list[str]) -> Projection:
    report = projection.report
    if report is None:
        return projection
    longer: dict[str, Any] = {name: (*getattr(report, name), *new) for name, new in lines.items()}
    return replace(projection, report=replace(report, **longer))


def _stored(projection: Projection, indicator: str, age: str) -> Array | None:
    series = projection.stored.series.get((indicator, "both", age)) if projection.stored else None
    return series if series is not None and np.nan_to_num(series).any() else None


def _entered_incidence(dp: DP) -> Array:
    """In percent: the source in use, with Spectrum's adjustment to EPP's prevalence."""
    if dp.has("IncidenceInput"):  # version 5 kept a copy of the source in use
        incidence = dp.yearly("IncidenceInput", rows=1)[0]
    else:
        sources = dp.yearly("IncidenceByFit", (3, 4))
        chosen = dp.block("IncidenceOptions").number()
        if chosen not in range(len(sources)):
            raise dp.block("IncidenceOptions").error(_("it names no source of incidence"))
        incidence = sources[int(chosen)]
    if dp.option("EPPPrevAdj", 0):
        incidence = incidence * optional(dp, "IncidenceAdjustmentFactor", (1,), 1, 1)[0]
    # No step ends in the first year.
    return np.append(0, np.maximum(incidence[1:], 0))


def _stored_incidence(projection: Projection) -> Array | None:
    infections = _stored(projection, "new_infections", "15-49")
    people = _stored(projection, "population", "15-49")
    infected = _stored(projection, "hiv_population", "15-49")
    if infections is None or people is None or infected is None:
        return None
    return np.append(0, 100 * infections[1:] / np.maximum(people - infected, 1)[:-1])


def _driving_curve(projection: Projection, dp: DP) -> tuple[dict[str, Any], list[str]]:
    """The curve that Spectrum really used, and a note where that is not the file's input."""
    entered, stored = _entered_incidence(dp), _stored_incidence(projection)
    by_prevalence = {"incidence": np.append(np.nan, entered[1:]), "cd4_driver": "prevalence"}
    if projection["prevalence"][0] > 0:
        note = _("The file starts in mid-epidemic, so its stored prevalence drives the CD4 method.")
        return by_prevalence, [note]
    if dp.option("EPPPopulationAges", 0):
        note = _("The file's incidence is for ages 15+. Its stored results at 15–49 are used.")
        if stored is None:
            return {"cd4_driver": "prevalence"}, [note]
        return {"incidence": stored, "cd4_driver": "incidence"}, [note]
    comparable = dp.option("ProjectionValid", 1, (1, 2)) and not _has_migrants_with_hiv(dp)
    if stored is not None and comparable and np.abs(stored - entered).sum() > 0.03 * stored.sum():
        note = _(
            "The stored infections do not follow from the file's incidence input, as happens "
            "when Spectrum's Goals module supplies incidence. The CD4 engine lacks Goals. It "
            "runs on the stored incidence, which will not respond to changes in programmes."
        )
        return {"incidence": stored, "cd4_driver": "incidence"}, [note]
    return {"incidence": entered, "cd4_driver": "incidence"}, []


def _in_use(dp: DP, name: str, columns: int | None = None) -> bool:
    """Whether a block, in whatever layout, contains anything but zeros."""
    try:
        return bool(np.nan_to_num(dp.block(name, range(10)).table(columns or len(dp.years))).any())
    except InputError:
        return False


def _has_migrants_with_hiv(dp: DP) -> bool:
    return _in_use(dp, "HIVMigrantsByAgeSex") or _in_use(dp, "NetMigrationPLHIV")


def _beyond_the_engine(dp: DP) -> Iterator[str]:
    if _has_migrants_with_hiv(dp):
        yield _("Migrants with HIV")
    if _in_use(dp, "ARTCoverageSelection"):
        yield _("Adult ART entered by CD4 count, by risk group or as a rate of initiation")
    if _in_use(dp, "PopsEligTreat", columns=1):
        yield _("ART for pregnant women, TB patients or key populations whatever their CD4 count")
    if _in_use(dp, "MedCD4CountInit"):
        yield _("Median CD4 count at the start of ART")
    if regimen_rows(dp)[17:21].any():
        yield _("Postnatal prophylaxis under options A and B")
    if _in_use(dp, "PrEPForPregnantWomen"):
        yield _("PrEP for pregnant and breastfeeding women")
    if _in_use(dp, "EnterCOVID19Deaths"):
        yield _("COVID-19 deaths entered apart from the life table")
    if _in_use(dp, "NonAIDSDeathsAmongIDU"):
        yield _("Extra mortality of people who inject drugs")


def _rerun(projection: Projection, outcome: Outcome, indicator: str, age: str) -> Array:
    if age == "0-17":
        return count_orphans(projection, outcome)[indicator].sum(axis=(1, 2))
    ages = slice(ADULT, None) if age == "15+" else slice(ADULT)
    return getattr(outcome, indicator)[:, :, ages].sum(axis=(1, 2, 3))


def _strays(projection: Projection) -> Iterator[str]:
    """Rerun the file, and name each result that differs much from the stored one."""
    outcome = cd4.simulate(projection, Variation.none(len(projection.years)))
    for label, indicator, age, allowed in _COMPARED:
        stored = _stored(projection, indicator, age)
        if stored is None or np.nanmax(stored) < _TOO_FEW:
            continue
        rerun = _rerun(projection, outcome, indicator, age)
        counted = stored >= _SLIGHT * np.nanmax(stored)
        gap = np.where(counted, rerun / np.where(counted, stored, 1) - 1, 0)
        worst = int(np.argmax(np.abs(gap)))
        if abs(gap[worst]) > allowed:
            yield _(
                "{indicator}: the rerun differs from Spectrum's stored results by up to {gap}%. "
                "In {year} it gives {rerun}, against {stored}."
            ).format(
                indicator=_(label),
                gap=format_number(100 * abs(gap[worst])),
                year=projection.years[worst],
                rerun=format_number(rerun[worst]),
                stored=format_number(stored[worst]),
            )
