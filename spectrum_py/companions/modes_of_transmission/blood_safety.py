"""Transfusions and their screening for HIV in 2000, by WHO region.

The figures are those of Rapiti, Hutin and Dhingra, in annex 2 of the UNAIDS model's manual.
"""

import math
from dataclasses import dataclass

from spectrum_py.i18n import N_

ESTIMATES = {
    "database": N_("Global database"),
    "worst_case": N_("Worst case"),
    "studies": N_("Published studies"),
}


@dataclass(frozen=True)
class WhoRegion:
    transfusions: float  # a year, per 1,000 people
    screened: tuple[float, float, float]  # % of donations, in the order of ESTIMATES
    countries: str  # ISO 3166 alpha-3 codes

    def screened_by(self, estimate: str) -> float:
        return self.screened[list(ESTIMATES).index(estimate)]


_NONE = math.nan
WHO_REGIONS = {
    "AFR D": WhoRegion(
        4,
        (92.8, 50, _NONE),
        "DZA AGO BEN BFA CMR CPV COM GAB GMB GHA GNB GNQ LBR MDG MLI MRT MUS NER NGA STP SEN SYC "
        "SLE TCD TGO",
    ),
    "AFR E": WhoRegion(
        5,
        (96, 50, 82.5),
        "ZAF BWA BDI COG CIV ERI ETH KEN LSO MWI MOZ NAM UGA CAF COD RWA SWZ TZA ZMB ZWE",
    ),
    "AMR A": WhoRegion(43, (100, 100, 100), "CAN CUB USA"),
    "AMR B": WhoRegion(
        11,
        (92, 50, 95.9),
        "ATG ARG BHS BRB BLZ BRA CHL COL CRI DMA SLV GRD GUY HND JAM MEX PAN PRY DOM KNA LCA VCT "
        "SUR TTO URY VEN",
    ),
    "AMR D": WhoRegion(7, (67, 50, 81.8), "BOL ECU GTM HTI NIC PER"),
    "EMR B": WhoRegion(18, (100, 50, _NONE), "SAU BHR CYP ARE IRN JOR KWT LBN LBY OMN QAT SYR TUN"),
    "EMR D": WhoRegion(4, (97, 50, 52), "AFG DJI EGY IRQ MAR PAK SOM SDN YEM"),
    "EUR A": WhoRegion(
        57,
        (100, 100, 100),
        "AND AUT BEL DEU HRV DNK ESP FIN FRA GRC IRL ISL ISR ITA LUX MLT MCO NOR NLD PRT CZE GBR "
        "SMR SVN SWE CHE",
    ),
    "EUR B": WhoRegion(
        11, (97.8, 80, _NONE), "ALB ARM AZE BIH BGR MKD GEO KGZ UZB POL ROU SVK TJK TUR TKM SRB MNE"
    ),
    "EUR C": WhoRegion(20, (100, 80, _NONE), "BLR EST HUN KAZ LVA LTU MDA RUS UKR"),
    "SEAR B": WhoRegion(5, (100, 50, _NONE), "IDN LKA THA"),
    "SEAR D": WhoRegion(4, (74, 50, _NONE), "BGD BTN PRK IND MDV MMR NPL"),
    "WPR A": WhoRegion(36, (100, 100, 100), "AUS BRN JPN NZL SGP"),
    "WPR B": WhoRegion(
        15,
        (94, 50, _NONE),
        "KHM CHN FJI COK MHL SLB KIR MYS FSM MNG NRU NIU PLW PNG PHL KOR LAO WSM TON TUV VUT VNM",
    ),
}


def region_of(iso3: str | None) -> str | None:
    return next((k for k, region in WHO_REGIONS.items() if iso3 in region.countries.split()), None)
