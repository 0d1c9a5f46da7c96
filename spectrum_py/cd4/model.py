"""Everything that a run needs, worked out once from a projection."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from spectrum_py.ages import Array
from spectrum_py.cd4.adults.art import Eligibility
from spectrum_py.cd4.adults.programme import AdultProgramme
from spectrum_py.cd4.adults.rates import AdultRates
from spectrum_py.cd4.bands import Bands, WithinBands
from spectrum_py.cd4.children.births import Fertility
from spectrum_py.cd4.children.mothers import Mothers
from spectrum_py.cd4.children.rates import ChildRates
from spectrum_py.cd4.coverage import Programmes
from spectrum_py.cd4.run_up import RUN_UP, earlier_populations, with_run_up
from spectrum_py.demography.components import Demography
from spectrum_py.i18n import _
from spectrum_py.projection import Projection
from spectrum_py.projection.curves import complete_curve, entered_points
from spectrum_py.results import Variation


@dataclass(frozen=True)
class Setup:
    """What all draws share. A run starts without HIV, so it goes back to the epidemic's start."""

    #: Over the years of the run.
    projection: Projection
    demography: Demography
    programmes: Programmes
    adult_programme: AdultProgramme
    #: (year, sex, age), for the years up to the first that was asked for.
    known_populations: Array
    #: As a share, for each year. After step `last_data`, the transmission rate takes over.
    curve: Array
    last_data: int
    warnings: tuple[str, ...]

    @property
    def years(self) -> range:
        return self.projection.years

    @property
    def run_up(self) -> int:
        """How many years of the run come before the first that was asked for."""
        return len(self.known_populations) - 1

    @classmethod
    def of(cls, projection: Projection) -> Setup:
        driver, first_year = projection["cd4_driver"], projection.first_year
        curve = complete_curve(projection, driver)
        last_data = max(entered_points(projection, driver), default=projection.last_year)
        warnings: tuple[str, ...] = curve.warnings
        if run_up := first_year - curve.first_year:
            projection = with_run_up(projection, curve.first_year)
            message = _(
                "The epidemic is older than the projection. The years from {start} were run on a "
                "population estimated from that of {first}, so the first results are approximate."
            )
            warnings += (RUN_UP.notice(message.format(start=curve.first_year, first=first_year)),)
        demography, programmes = Demography.of(projection), Programmes.of(projection)
        return cls(
            projection,
            demography,
            programmes,
            AdultProgramme(projection, programmes),
            earlier_populations(demography, run_up),
            curve.values / 100,
            max(last_data - projection.first_year, 1),
            warnings + programmes.warnings,
        )


class Model:
    """The rates of some draws."""

    def __init__(
        self,
        setup: Setup,
        variation: Variation,
        bands: Bands,
        within: Sequence[WithinBands] = (),
    ) -> None:
        """Wide bands need `within` for each year."""
        projection, self.within = setup.projection, within
        self.setup, self.bands, self.draws = setup, bands, variation.draws
        self.adults = AdultRates(projection, variation, bands)
        self.eligibility = Eligibility(projection, bands)
        self.fertility = Fertility(projection, variation, bands)
        self.mothers = Mothers(projection, setup.programmes, variation, bands)
        self.children = ChildRates(projection, variation)
        #: (year, draw)
        self.on_curve = np.pad(variation.curve, ((setup.run_up, 0), (0, 0)), mode="edge")
        self.curve = setup.curve[:, None] * self.on_curve
