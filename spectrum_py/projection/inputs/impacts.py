"""The inputs of the Impacts and Orphans editors. Defaults are the AIM 4 manual's."""

import math

from spectrum_py.i18n import N_
from spectrum_py.projection.declaration import CLASSIC, METHODS, PERCENT, Input, Tab


def _yearly(
    name: str,
    label: str,
    help: str,
    default: float,
    unit: str = PERCENT,
    maximum: float = 100,
    decimals: int = 1,
    methods: tuple[str, ...] = tuple(METHODS),
) -> Input:
    return Input(
        name,
        label,
        help,
        default=default,
        unit=unit,
        yearly=True,
        maximum=maximum,
        decimals=decimals,
        methods=methods,
    )


_EXAMPLE = N_("The default is the manual's example. Replace it with your country's figure.")

IMPACT_TABS = (
    Tab(
        "tuberculosis",
        N_("Tuberculosis"),
        (
            _yearly(
                "tb_incidence",
                N_("TB incidence without HIV"),
                N_("New cases a year among adults."),
                2.4,
                N_("per 1,000"),
                1000,
            ),
            _yearly("latent_tb", N_("Adults with latent TB"), N_("About half in Africa."), 50.0),
            _yearly(
                "tb_incidence_with_hiv",
                N_("TB incidence with HIV"),
                N_("Share of adults with HIV and latent TB who fall ill each year without ART."),
                8.0,
            ),
            Input(
                "tb_art_effect",
                N_("Reduction in TB on ART"),
                N_("The default is from a review of 11 studies (Suthar and others, 2012)."),
                default=65.0,
                unit=PERCENT,
                maximum=100,
                decimals=0,
            ),
            Input(
                "tb_country_cases",
                N_("The country's TB cases at ages 15+"),
                N_(
                    "WHO's estimate of new cases, with or without HIV. One year is enough: all "
                    "years are scaled so that the projection matches it."
                ),
                default=math.nan,
                unit=N_("cases a year"),
                yearly=True,
                maximum=1e8,
                decimals=0,
                blank_ok=True,
            ),
        ),
        ("tb_cases", "15+"),
    ),
    Tab(
        "health_sector",
        N_("Spending and hospitals"),
        (
            _yearly(
                "spending_per_patient",
                N_("Spending per AIDS patient"),
                _EXAMPLE,
                1800.0,
                N_("currency units"),
                1e12,
                0,
            ),
            _yearly(
                "health_budget",
                N_("Ministry of Health budget"),
                _EXAMPLE,
                252.0,
                N_("millions"),
                1e12,
                0,
            ),
            _yearly("aids_admitted", N_("AIDS patients admitted to hospital"), _EXAMPLE, 2.0),
            _yearly(
                "days_per_patient",
                N_("Bed-days per admitted patient"),
                _EXAMPLE,
                40.0,
                N_("days"),
                366,
            ),
            _yearly("hospital_beds", N_("Hospital beds"), _EXAMPLE, 11500.0, N_("beds"), 1e9, 0),
            _yearly("bed_occupancy", N_("Bed occupancy"), _EXAMPLE, 90.0),
        ),
        ("aids_care_spending", "all"),
        methods=CLASSIC,
    ),
    Tab(
        "child_diseases",
        N_("Measles and malaria"),
        (
            _yearly("measles_coverage", N_("Under-fives vaccinated for measles"), _EXAMPLE, 40.0),
            _yearly("measles_efficacy", N_("Efficacy of the measles vaccine"), _EXAMPLE, 80.0),
            _yearly("measles_fatality", N_("Measles case fatality"), _EXAMPLE, 2.4),
            _yearly(
                "malaria_episodes",
                N_("Malaria episodes per child"),
                _EXAMPLE,
                0.6,
                N_("a year"),
                50,
                2,
            ),
            _yearly("malaria_fatality", N_("Malaria case fatality"), _EXAMPLE, 0.3, decimals=2),
        ),
        ("measles_deaths", "0-4"),
    ),
    Tab(
        "costs",
        N_("Costs"),
        (
            Input(
                "art_cost",
                N_("Cost of a year of ART"),
                N_("For one person. With it, a scenario also gives spending. 0 leaves that out."),
                default=0.0,
                unit=N_("US$"),
                maximum=1e6,
                decimals=0,
            ),
        ),
        ("on_art", "all"),
    ),
)

ORPHAN_TABS = (
    Tab(
        "orphans",
        N_("Orphans"),
        (
            Input(
                "orphan_method",
                N_("Count of orphans"),
                N_(
                    "Counting from deaths is Spectrum's approach, though not its exact figures. "
                    "Following parents also allows for migration, and for fewer births to the ill."
                ),
                default="cohorts",
                choices={
                    "cohorts": N_("By following parents"),
                    "deaths": N_("From adult deaths"),
                },
            ),
            Input(
                "dual_orphan_method",
                N_("Estimate of dual orphans"),
                N_(
                    "The regression was fitted to surveys in mainland Africa. Couples' shared "
                    "infection is this project's own method, and uses the marriage figures."
                ),
                default="regression",
                choices={
                    "regression": N_("Regression on DHS surveys"),
                    "couples": N_("Couples' shared infection"),
                },
            ),
            # The two defaults are the medians of the manual's DHS table.
            Input(
                "never_married",
                N_("Women 15–19 never married"),
                N_("From a DHS report."),
                default=72.4,
                unit=PERCENT,
                maximum=100,
                decimals=1,
                when=lambda p: p["dual_orphan_method"] == "couples",
            ),
            Input(
                "monogamous",
                N_("Married women in monogamous unions"),
                N_("From a DHS report."),
                default=71.5,
                unit=PERCENT,
                maximum=100,
                decimals=1,
                when=lambda p: p["dual_orphan_method"] == "couples",
            ),
            Input(
                "father_age_gap",
                N_("Fathers are older than mothers by"),
                N_("The mean difference in age between a child's parents."),
                default=7,
                unit=N_("years"),
                maximum=14,
                decimals=0,
                whole=True,
            ),
        ),
        ("orphans_dual_aids", "0-17"),
    ),
)
