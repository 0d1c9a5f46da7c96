"""The nine regions for which Spectrum has default rates, and the countries in each."""

from enum import Enum

from spectrum_py.i18n import N_


class Region(Enum):
    EAST_AFRICA = N_("East Africa")
    SOUTHERN_AFRICA = N_("Southern Africa")
    CENTRAL_AFRICA = N_("Central Africa")
    WEST_AFRICA = N_("West Africa")
    MIDDLE_EAST = N_("North Africa and the Middle East")
    ASIA = N_("Asia and the Pacific")
    EASTERN_EUROPE = N_("Eastern Europe and Central Asia")
    LATIN_AMERICA = N_("Latin America and the Caribbean")
    HIGH_INCOME = N_("High-income countries")


SUB_SAHARAN = (
    Region.EAST_AFRICA,
    Region.SOUTHERN_AFRICA,
    Region.CENTRAL_AFRICA,
    Region.WEST_AFRICA,
)

_COUNTRIES = {
    Region.EAST_AFRICA: "BDI COM ERI ETH KEN MDG MUS MWI RWA SSD SYC TZA UGA",
    Region.SOUTHERN_AFRICA: "AGO BWA LSO MOZ NAM SWZ ZAF ZMB ZWE",
    Region.CENTRAL_AFRICA: "CAF CMR COD COG GAB GNQ STP TCD",
    Region.WEST_AFRICA: "BEN BFA CIV CPV GHA GIN GMB GNB LBR MLI MRT NER NGA SEN SLE TGO",
    Region.MIDDLE_EAST: """
        ARE BHR DJI DZA EGY IRN IRQ JOR KWT LBN LBY MAR OMN PSE QAT SAU SDN SOM SYR TUN YEM""",
    Region.ASIA: """
        AFG BGD BRN BTN CHN FJI HKG IDN IND KHM KIR KOR LAO LKA MAC MDV MMR MNG MYS NPL PAK PHL
        PNG PRK SGP SLB THA TLS TON TWN VNM VUT WSM""",
    Region.EASTERN_EUROPE: "ALB ARM AZE BIH BLR GEO KAZ KGZ MDA MKD MNE RUS TJK TKM UKR UZB",
    Region.LATIN_AMERICA: """
        ARG ATG BHS BLZ BOL BRA BRB CHL COL CRI CUB DOM ECU GTM GUY HND HTI JAM LCA MEX NIC PAN
        PER PRI PRY SLV SUR TTO URY VCT VEN""",
    Region.HIGH_INCOME: """
        AND AUS AUT BEL BGR CAN CHE CYP CZE DEU DNK ESP EST FIN FRA GBR GRC HRV HUN IRL ISL ISR
        ITA JPN LTU LUX LVA MCO MLT NLD NOR NZL POL PRT ROU SRB SVK SVN SWE TUR USA""",
}
REGION_OF = {iso3: region for region, codes in _COUNTRIES.items() for iso3 in codes.split()}


def region_for(country: str | None, epidemic: str) -> Region:
    """The country's region. Without one, the region that is typical of the type of epidemic."""
    typical = Region.EAST_AFRICA if epidemic == "generalised" else Region.LATIN_AMERICA
    return REGION_OF.get(country or "", typical)
