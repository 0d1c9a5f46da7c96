"""DemProj's inputs."""

import numpy as np

from spectrum_py.ages import AGES
from spectrum_py.formats.pjnz.writing.edit import Edit, Writers, plain


def _base_population(edit: Edit) -> None:
    # After the row of years. Layout 2 follows each sex's total with its urban and rural parts.
    women = 1 + AGES * (3 if edit.layout("BigPop") == 2 else 1)
    rows = [*range(1, 1 + AGES), *range(women, women + AGES)]
    edit.put("BigPop", edit.changes("base_population").reshape(-1, 1), rows)
    edit.switch("UseFYrSingleAges", 1)


def _fertility_pattern(edit: Edit) -> None:
    edit.put_years("ASFR", edit["fertility_pattern"], range(1, 8))
    edit.switch("ASFRCustomFlag", 1)


def _mortality(edit: Edit) -> None:
    edit.put("SurvRate", edit.changes("mortality_pattern").reshape(2 * (AGES + 1), -1))
    if edit.dp.has("LE"):
        edit.put("LE", edit.changes("life_expectancy"))


def _migration(edit: Edit) -> None:
    edited = ~np.isnan(edit.changes("migration")).all(axis=1, keepdims=True)
    migrants = np.where(edited, edit["migration"], np.nan)
    net, gross = (people.sum(axis=1, keepdims=True) for people in (migrants, np.abs(migrants)))
    # Shares that sum to zero are not rescaled, so they can be shares of all who move.
    total = np.where(np.abs(net) > 1e-6 * gross, net, gross)
    shares = 100 * migrants / np.where(total == 0, np.nan, total)
    edit.put("MigrRate", total[:, 0])
    edit.put("MigrAgeDist", shares.reshape(-1, shares.shape[-1]))


MORTALITY, MIGRATION = ("life_expectancy", "mortality_pattern"), ("migration",)
WRITERS: Writers = {
    ("base_population",): _base_population,
    **plain("total_fertility", "TFR"),
    ("fertility_pattern",): _fertility_pattern,
    **plain("sex_ratio_at_birth", "SexBirthRatio"),
    MORTALITY: _mortality,
    MIGRATION: _migration,
}
