"""The surveillance data in an EPP workset: the .xml inside a Spectrum file."""

import math
from collections.abc import Iterator
from dataclasses import replace
from itertools import zip_longest

from spectrum_py.errors import InputError
from spectrum_py.formats.io.reading import prefix_errors
from spectrum_py.formats.pjnz.java_xml import JavaFile, Value
from spectrum_py.i18n import _
from spectrum_py.projection.surveillance import Group, Observation, Turnover, check_groups

_FIRST_SITE_YEAR = 1985
_MOST_GROUPS = 500
#: Places in `specSubPop`. The others are key populations.
_LOW_RISK, _INJECTING, _ANTENATAL = 0, 5, 8
#: What EPP puts in a survey's standard error until the user changes it.
_UNSET_ERROR = 1.0


def read_workset(data: bytes) -> tuple[Group, ...]:
    """Its regions or sub-populations, in EPP's order. Raises InputError."""
    root = JavaFile(data).root
    sets = _named_sets(root)
    if not sets:
        raise InputError(_("it is not an EPP workset"))
    names = {each.element: name for name, each in sets}
    last_mode = sets[-1][1]["dataInputMode"].text()
    groups = []
    for name, each in sets:
        with prefix_errors(name):
            has_routine = (each["dataInputMode"].text() or last_mode) == "ANC"
            group = Group(
                name,
                (*_clinics(each, has_routine), *_surveys(each)),
                _sizes(each, int(root["worksetStartYear"].number(1970))),
                start_year=int(each["priorT0vr"].number(root["epidemicStartYrVarR"].number(1975))),
                epp_options=tuple(_options_used(each)),
                scaled_to_survey=each["calibrationType"].text() == "ToLastSurvey",
            )
            if root["epidemicType"].text() == "CONCENTRATED":
                group = _as_subpopulation(group, each, names.get(each["groupToAssignTo"].element))
        groups.append(group)
    check_groups(groups)
    return tuple(groups)


def _named_sets(root: Value) -> list[tuple[str, Value]]:
    """The sets that are not divided further. One inside another has both names."""
    found, seen = [], {root.element}
    waiting = [("", child) for child in root["eppSetChildren"].added()]
    while waiting:
        parent, each = waiting.pop(0)
        if not each or each.element in seen:
            continue
        seen.add(each.element)
        if len(seen) > _MOST_GROUPS:
            raise InputError(_("it is far larger than any real workset"))
        name = " / ".join(filter(None, (parent, each["name"].text())))
        if children := [(name, child) for child in each["eppSetChildren"].added()]:
            waiting = children + waiting
        else:
            found.append((name, each))
    return found


def _by_year(kind: str, name: str, percents: Value, sizes: Value) -> Iterator[Observation]:
    pairs = zip_longest(percents.numbers(), sizes.numbers(), fillvalue=-1.0)
    for year, (percent, tested) in enumerate(pairs, _FIRST_SITE_YEAR):
        # A cell that was never written has zero in both.
        if percent > 0 or (percent == 0 and tested > 0):
            yield Observation(kind, name, year, percent, tested if tested >= 1 else None)


def _clinics(each: Value, has_routine: bool) -> Iterator[Observation]:
    names = _distinct([cell.text() for cell in each["siteNames"].cells()])
    selected = [cell.flag() for cell in each["siteSelected"].cells()] or [True] * len(names)
    tables = [("sentinel", "survData", "survSampleSizes")]
    tables += [("routine", "PMTCTData", "PMTCTSiteSampleSizes")] if has_routine else []
    for kind, percents, sizes in tables:
        rows = each[percents].cells(), each[sizes].cells()
        if rows[0] and not len(rows[0]) == len(rows[1]) <= min(len(names), len(selected)):
            raise InputError(_("its sites, their values and their sample sizes do not match"))
        for name, used, *row in zip(names, selected, *rows, strict=False):
            yield from (replace(value, used=used) for value in _by_year(kind, name, *row))
    if has_routine:
        yield from _by_year(
            "census", "", each["censusPMTCTSurvData"], each["censusPMTCTSampleSizes"]
        )


def _distinct(names: list[str]) -> list[str]:
    """EPP lets sites or surveys share a name, and adds “(%)” to some."""
    found: dict[str, None] = {}
    for number, given in enumerate(names, 1):
        name = given.replace("(%)", "").strip(' "') or str(number)
        while name in found:
            name = f"{name} ({number})"
        found[name] = None
    return list(found)


def _surveys(each: Value) -> Iterator[Observation]:
    rows = list(_listed_surveys(each) if each["surveyData"] else _survey_slots(each))
    names = _distinct([row[0] for row in rows])
    # Scaling to a survey after the fit needs no standard error, so users leave it unset.
    errors_unused = each["calibrationType"].text().startswith("To")
    for name, (_name, year, used, figures) in zip(names, rows, strict=True):
        percent, error, tested, incidence, incidence_error = figures
        if errors_unused and error == _UNSET_ERROR and tested >= 1:
            error = 0
        if percent > 0:
            size = tested if error <= 0 and tested >= 1 else None
            yield Observation("survey", name, year, percent, size, _positive(error), used)
        if incidence > 0:
            yield Observation(
                "incidence", name, year, incidence, None, _positive(incidence_error), used
            )


#: Name, year and whether it is used; then prevalence, its error, the number tested, incidence and
#: its error.
_Survey = tuple[str, int, bool, list[float]]


def _listed_surveys(each: Value) -> Iterator[_Survey]:
    """The layout since 2019."""
    for survey in each["surveyData"].added():
        fields = ("surveyHIV", "surveyStandardError", "surveySampleSize")
        figures = [survey.field(name).number() for name in fields]
        counts = survey.field("usingIncidenceData").flag()
        figures += [counts * survey.field(name).number() for name in ("incidence", "standardError")]
        year = int(survey.field("year").number())
        yield (
            survey.field("name").text() or str(year),
            year,
            survey.field("used").flag(True),
            figures,
        )


def _survey_slots(each: Value) -> Iterator[_Survey]:
    columns = ("surveyHIV", "surveyStandardError", "surveySampleSize", "inputInc", "inputIncSE")
    used = [float(cell.flag()) for cell in each["surveyIsUsed"].cells()]
    slots = each["surveyYears"].numbers(), used, *(each[name].numbers() for name in columns)
    for year, is_used, *figures in sorted(zip_longest(*slots, fillvalue=0.0)):
        if figures[0] > 0:
            yield str(int(year)), int(year), bool(is_used), figures


def _positive(number: float) -> float | None:
    return number if number > 0 else None


def _sizes(each: Value, first_year: int) -> tuple[tuple[int, float], ...]:
    by_year = enumerate(each["pop15to49"].numbers(), first_year)
    return tuple((year, float(math.ceil(people))) for year, people in by_year if people > 0)


def _kinds(each: Value) -> set[int]:
    return {place for place, cell in enumerate(each["specSubPop"].cells()) if cell.flag()}


def _as_subpopulation(group: Group, each: Value, destination: str | None) -> Group:
    turnover = None
    if each["turnedOver"].flag():
        method = each["assignmentMethod"].text()
        joined = (destination or "") if method.startswith("ASSIGN") else ""
        turnover = Turnover(each["duration"].number(), joined, "REPLACE" in method)
    return replace(
        group,
        key_population=bool(_kinds(each) - {_LOW_RISK, _ANTENATAL}),
        percent_male=each["percentageMale"].number(),
        turnover=turnover,
    )


def _options_used(each: Value) -> Iterator[str]:
    if any(0 < limit < 100 for limit in each["prevConditionValue"].numbers()):
        yield "conditions"
    calibration = each["calibrationType"].text()
    if calibration not in ("", "NoAdjustment", "DuringBayesianFit") and "Survey" not in calibration:
        yield "calibration"
    if any(each["externalInfections"].numbers()):
        yield "external"
    if _INJECTING in _kinds(each):
        yield "injecting"
