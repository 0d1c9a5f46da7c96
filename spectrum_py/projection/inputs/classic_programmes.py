"""The classic method's inputs on mothers, children and treatment."""

from collections.abc import Callable
from typing import Any

from spectrum_py.i18n import N_
from spectrum_py.projection.declaration import (
    CLASSIC,
    MOTHER_AGE_GROUP,
    PERCENT,
    Axis,
    Input,
    Preset,
    ProjectionView,
    Tab,
)
from spectrum_py.projection.defaults import aim_manual as tables

REGIMENS = {
    "none": N_("No treatment"),
    "nevirapine": N_("Single-dose nevirapine"),
    "azt_nevirapine": N_("AZT and nevirapine"),
}
FEEDING = {
    "18+": N_("Breastfed 18+ months"),
    "7-17": N_("Breastfed 7–17 months"),
    "0-6": N_("Breastfed 0–6 months"),
    "exclusive": N_("Exclusive breastfeeding"),
    "replacement": N_("Replacement feeding"),
}


def _usual_cell(p: ProjectionView) -> tuple[int, int]:
    return 0, list(FEEDING).index(p["breastfeeding"])


def _programme_cell(p: ProjectionView) -> tuple[int, int]:
    feeding = p["breastfeeding"] if p["infant_feeding"] == "usual" else p["infant_feeding"]
    return list(REGIMENS).index(p["pmtct_regimen"]), list(FEEDING).index(feeding)


def _transmission(
    name: str, label: str, cell: Callable[[ProjectionView], tuple[int, int]]
) -> Input:
    def write(projection: ProjectionView, rate: float) -> dict[str, Any]:
        table = projection["transmission_table"].copy()
        table[cell(projection)] = rate
        return {"transmission_table": table}

    return Input(
        name,
        label,
        N_("The cell of the transmission table that the options above select."),
        unit=PERCENT,
        maximum=100,
        decimals=1,
        read=lambda p: float(p["transmission_table"][cell(p)]),
        write=write,
    )


def _coverage(name: str, number: str, percent: str, help: str) -> tuple[Input, ...]:
    """Numbers and percentages are kept apart, so that one is never read as the other."""
    return (
        Input(
            f"{name}_unit",
            N_("Coverage entered as"),
            N_("Both rows are kept, and the chosen one is used."),
            default="percent",
            choices={"number": N_("Number"), "percent": N_("Percentage")},
        ),
        Input(
            f"{name}_number",
            number,
            help,
            default=0.0,
            unit=N_("people"),
            yearly=True,
            maximum=1e9,
            decimals=0,
            when=lambda p: p[f"{name}_unit"] == "number",
        ),
        Input(
            f"{name}_percent",
            percent,
            help,
            default=0.0,
            unit=PERCENT,
            yearly=True,
            maximum=100,
            decimals=1,
            when=lambda p: p[f"{name}_unit"] == "percent",
        ),
    )


def _child_survival(name: str, label: str, default: float) -> Input:
    return Input(
        name,
        label,
        N_("Share of treated children in need who are alive a year later."),
        default=default,
        unit=PERCENT,
        maximum=100,
        decimals=1,
    )


TABS = (
    Tab(
        "mother_to_child",
        N_("Mother-to-child"),
        (
            Input(
                "breastfeeding",
                N_("Usual length of breastfeeding"),
                N_("It sets the transmission rate without a programme."),
                default="7-17",
                choices={
                    "0-6": N_("0–6 months"),
                    "7-17": N_("7–17 months"),
                    "18+": N_("18 months or more"),
                },
            ),
            Input(
                "pmtct_regimen",
                N_("Treatment in the programme"),
                N_("The treatment that best describes the PMTCT programme."),
                default="nevirapine",
                choices=REGIMENS,
            ),
            Input(
                "infant_feeding",
                N_("Infant feeding in the programme"),
                N_("The feeding that the programme promotes."),
                default="usual",
                choices={
                    "usual": N_("Usual breastfeeding"),
                    "exclusive": FEEDING["exclusive"],
                    "replacement": FEEDING["replacement"],
                },
            ),
            _transmission(
                "transmission_without_programme",
                N_("Transmission without the programme"),
                _usual_cell,
            ),
            _transmission(
                "transmission_with_programme",
                N_("Transmission with the programme"),
                _programme_cell,
            ),
            *_coverage(
                "pmtct",
                N_("Women receiving PMTCT"),
                N_("PMTCT coverage"),
                N_("Pregnant women with HIV whom the programme reaches."),
            ),
            Input(
                "transmission_table",
                N_("Transmission table"),
                N_("Share of infants of mothers with HIV who are infected."),
                default=tables.TRANSMISSION,
                unit=PERCENT,
                axes=(
                    Axis(N_("Treatment"), tuple(REGIMENS.values())),
                    Axis(N_("Feeding"), tuple(FEEDING.values())),
                ),
                maximum=100,
                decimals=1,
            ),
        ),
        ("new_infections", "0-14"),
        (Preset(N_("Default rates"), lambda p: {"transmission_table": tables.TRANSMISSION}),),
        CLASSIC,
    ),
    Tab(
        "fertility_reduction",
        N_("Fertility reduction"),
        (
            Input(
                "fertility_ratio",
                N_("Fertility ratio"),
                N_("Fertility of women with HIV over that of uninfected women."),
                default=(1.5, 0.8, 0.8, 0.8, 0.8, 0.8, 0.8),
                axes=(MOTHER_AGE_GROUP,),
                minimum=0.01,
                maximum=5,
            ),
            Input(
                "fertility_excludes_hiv",
                N_("The fertility entered is that of uninfected women"),
                N_(
                    "When on, HIV changes total births. Leave it off for UN fertility, which "
                    "already reflects HIV."
                ),
                default=False,
            ),
            Input(
                "births_shortcut",
                N_("Pregnant women have the prevalence of all women 15–49"),
                N_("The manual's shortcut for generalised epidemics. It ignores the ratios."),
                default=False,
            ),
        ),
        ("hiv_pregnant_women", "all"),
        methods=CLASSIC,
    ),
    Tab(
        "adult_art",
        N_("Adult ART"),
        (
            *_coverage(
                "art",
                N_("Adults on ART"),
                N_("ART coverage of adults in need"),
                N_("In need: within two years of AIDS death without ART, or already on ART."),
            ),
            Input(
                "programmes_carry_on",
                N_("Programmes carry on after their last figure"),
                N_(
                    "Zeros after the last figure of ART, PMTCT or cotrimoxazole then count as not "
                    "entered. Turn this off to project a programme that ends."
                ),
                default=True,
            ),
            Input(
                "art_survival",
                N_("Alive and on ART a year later"),
                N_("The manual gives 80%. Today's regimens do far better."),
                default=80.0,
                unit=PERCENT,
                yearly=True,
                maximum=100,
                decimals=1,
            ),
        ),
        ("aids_deaths", "15+"),
        (
            Preset(N_("Survival 80% (2005)"), lambda p: {"art_survival": 80.0}),
            Preset(N_("Survival 98% (today)"), lambda p: {"art_survival": 98.0}),
        ),
        CLASSIC,
    ),
    Tab(
        "child_treatment",
        N_("Child treatment"),
        (
            Input(
                "cotrimoxazole_percent",
                N_("Cotrimoxazole coverage"),
                N_(
                    "In need: children with HIV and, without early diagnosis, all children under "
                    "18 months of mothers with HIV."
                ),
                default=0.0,
                unit=PERCENT,
                yearly=True,
                maximum=100,
                decimals=1,
            ),
            *_coverage(
                "child_art",
                N_("Children on ART"),
                N_("ART coverage of children in need"),
                N_("In need: within two years of AIDS death without ART, or already on ART."),
            ),
            _child_survival("child_survival_cotrimoxazole", N_("Survival on cotrimoxazole"), 91.0),
            _child_survival("child_survival_art", N_("Survival on ART"), 90.0),
            _child_survival("child_survival_both", N_("Survival on both"), 94.2),
            Input(
                "early_diagnosis",
                N_("Early diagnosis is available"),
                N_("Without it, ART cannot start before 18 months of age."),
                default=False,
            ),
        ),
        ("aids_deaths", "0-14"),
        methods=CLASSIC,
    ),
)
