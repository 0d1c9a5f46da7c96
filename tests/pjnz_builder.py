"""Small PJNZ files, laid out as Spectrum's, for what the reference files do not show."""

import csv
import io
import zipfile
from functools import cache

import numpy as np

from spectrum_py import engine, scenarios
from spectrum_py.ages import sum_groups

YEARS = range(1980, 1996)


@cache
def original():
    """The projection that the built files hold, and its outcome."""
    projection = scenarios.create("Essai", YEARS[0], YEARS[-1], "BEN").with_values(
        prevalence=np.maximum(np.arange(len(YEARS)) - 2, 0) ** 2 / 40, pattern_kind="incidence"
    )
    return projection, engine.outcome(projection)


def rows(values):
    return np.reshape(values, (-1, len(YEARS))).round(6).tolist()


def by_age(counts):
    return np.moveaxis(counts[..., 0], 0, -1)


def blocks():
    """Tag to data rows, for a test to alter. It has none of the CD4 method's inputs."""
    projection, outcome = original()
    totals = projection["migration"].sum(axis=1)
    groups = sum_groups(by_age(outcome.new_infections), axis=1)
    groups = np.concatenate([groups.sum(axis=1, keepdims=True), groups], axis=1)
    ratios = np.concatenate([np.zeros((2, 3, len(YEARS))), projection["incidence_ratios"]], axis=1)
    return {
        "FirstYear MV2": [[YEARS[0]]],
        "FinalYear MV2": [[YEARS[-1]]],
        "ProjectionValid MV2": [[1]],
        "ValidVers MV": [["5.74 Beta 3"]],
        "BigPop MV3": [list(YEARS), *rows(by_age(outcome.population))],
        "TFR MV": rows(projection["total_fertility"]),
        "ASFR MV": [[0], *rows(projection["fertility_pattern"] / 2)],
        "SexBirthRatio MV": rows(projection["sex_ratio_at_birth"]),
        "SurvRate MV2": rows(np.moveaxis(outcome.survival, 0, -1)),
        "MigrRate MV2": rows(totals),
        "MigrAgeDist MV2": rows(100 * projection["migration"] / totals[:, None]),
        "DistOfHIV MV2": rows(ratios),
        "HIVSexRatio MV": rows(projection["incidence_sex_ratio"]),
        "HIVBySingleAge MV2": rows(by_age(outcome.hiv_population)),
        "AidsDeathsByAge MV2": rows(by_age(outcome.aids_deaths)),
        "NewInfections MV": rows(np.stack([groups.sum(axis=0), *groups], axis=1)),
    }


def ramp(first, last, rows=1, columns=YEARS.stop - YEARS.start):
    """Every cell differs, so that a reader which takes the wrong one is noticed."""
    return np.linspace(first, last, rows * columns).reshape(rows, columns).round(5).tolist()


def cd4_blocks():
    """Invented inputs of the CD4 method, to add to `blocks`. Programmes start in 1988."""
    year = np.array(YEARS)
    growth, late = np.maximum(year - 1987, 0) / 8, year >= 1993
    incidence = np.zeros((6, len(YEARS)))
    outcome = original()[1]
    uninfected = (outcome.population - outcome.hiv_population)[:-1, :, 15:50].sum(axis=(1, 2, 3))
    incidence[1, 1:] = 100 * outcome.new_infections[1:, :, 15:50].sum(axis=(1, 2, 3)) / uninfected
    regimens = np.zeros((26, len(YEARS)))
    regimens[1:15:2] = np.outer(np.arange(1, 8), 20 * growth * ~late)
    regimens[2:15:2] = np.outer(np.arange(1, 8), 2 * growth * late)
    regimens[24:] = ramp(0.5, 2, 2)
    by_stage = np.outer(np.linspace(1, 1.4, 8), 2.0 ** np.arange(7)).reshape(2, 28)
    start = np.outer(np.linspace(55, 65, 8), (1, -1, 0, 0, 0, 0, 0))
    start[:, 1:3] += (95, 5)
    adults, children = np.outer((0, 1, 1.5), growth), np.outer((3, 1, 0, 0, 0), growth)
    return {
        "IncidenceByFit MV4": rows(incidence),
        "IncidenceOptions MV": [[1]],
        "HAARTBySex MV": rows(adults * np.where(late, 40, 3000)),
        "HAARTBySexPerNum MV": rows([late * 1] * 3),
        "AdultARTAdjFactor": ramp(0.9, 1, 2),
        "CD4ThreshHoldAdults MV": rows(np.where(late, 350, 200)),
        "PercLostFollowup MV": ramp(2, 6),
        "ARVRegimen MV3": [["Number", *row] for row in rows(regimens)],
        "PercentARTDelivery MV": ramp(70, 90, 2),
        "PregTermAbortion MV3": ramp(1, 3),
        "InfantFeedingOptions MV": ramp(2, 100, 18) + ramp(10, 100, 18),
        "ChildTreatInputs MV3": rows(children * np.where(late, 25, 300)),
        "ChildARTByAgeGroupPerNum MV2": rows([late * 1] * 5),
        "PercLostFollowupChild MV": ramp(3, 8),
        "AgeHIVChildOnTreatment MV": rows(np.where(late, 60, 24)),
        "CD4ThreshHold MV": ramp(750, 200, 4) + ramp(25, 15, 4),
        "NosocomialInfectionsByAge MV": ramp(9, 1, 3),
        "AdultDistNewInfectionsCD4 MV": start.reshape(2, 28).tolist(),
        "AdultAnnRateProgressLowerCD4 MV": ramp(0.15, 0.6, 2, 28),
        "AdultMortByCD4NoART MV": (0.012 * by_stage).tolist(),
        "AdultMortByCD4WithART0to6 MV2": (0.005 * by_stage).tolist(),
        "AdultMortByCD4WithART7to12 MV2": (0.002 * by_stage).tolist(),
        "AdultMortByCD4WithARTGt12 MV2": (0.001 * by_stage).tolist(),
        "MortalityRates MV2": ramp(1.5, 1, 2),
        "AdultNonAIDSExcessMort MV": ramp(0.001, 0.004, 4, 28),
        "NewARTPatAlloc MV": [[0.3]],
        "HIVTFR MV4": ramp(1.2, 0.7, 7),
        "FertCD4Discount MV": [[0, *ramp(1, 0.4, 1, 7)[0]]],
        "RatioWomenOnART MV2": ramp(1.1, 0.7, 1, 7),
        "FRRbyLocation MV": [[1.05]],
        "TransEffAssump MV": np.linspace((35, 0.9, 0.6), (2, 0.1, 0.05), 11).tolist(),
        "ChildDistNewInfectionsCD4 MV": [[50, 20, 12, 8, 5, 3, 2]],
        "ChildAnnRateProgressLowerCD4 MV2": ramp(0.4, 0.15, 2, 18),
        "ChildMortByCD4NoART MV2": ramp(0.4, 0.02, 12, 7),
        "ChildMortByCD4WithART0to6 MV2": ramp(0.12, 0.02, 2, 35),
        "ChildMortByCD4WithART7to12 MV2": ramp(0.05, 0.01, 2, 35),
        "ChildMortByCD4WithARTGT12 MV2": ramp(0.02, 0.004, 2, 35),
        "ChildMortalityRates MV2": ramp(1.6, 1, 4),
        "EffectTreatChild MV": ramp(0.4, 0.05, 3, 5),
        "ChildARTDist MV": ramp(0.3, 0.05, 15),
    }


def tagged(blocks):
    text = io.StringIO()
    writer = csv.writer(text)
    writer.writerow(["Tag", "Description", "Notes", "Data"])
    for tag, data in blocks.items():
        writer.writerows([[f"<{tag}>", "", ""], ["", "Its description", "", ""]])
        writer.writerows(["", "", "", *row] for row in data)
        writer.writerow(["<End>", "", ""])
    return text.getvalue().encode("utf-8-sig")


def zipped(members):
    buffer = io.BytesIO()
    with zipfile.ZipFile(buffer, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as archive:
        for name, data in members.items():
            archive.writestr(zipfile.ZipInfo(name), data, zipfile.ZIP_DEFLATED, 1)
    return buffer.getvalue()


def pjnz(dp_blocks, area="", others=None):
    pjn = {
        "Projection Name": [["Bénin, essai"]],
        "Projection Parameters": [[204]],
        "Projection Parameters - Subnational Region Name2": [[area], [0]],
    }
    return zipped({"Essai.DP": tagged(dp_blocks), "Essai.PJN": tagged(pjn), **(others or {})})
