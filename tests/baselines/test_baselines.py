"""These guard against change. They do not say that a result is right.

After a deliberate change, run tools/refresh_baselines.py, and say in the commit why results moved.
"""

import numpy as np
import pytest
from baselines import table
from baselines.cases import CASES, INVENTED, YEARS

import spectrum_py
from spectrum_py import Projection, engine, scenarios
from spectrum_py.projection import INPUTS
from spectrum_py.projection.inputs import EDITORS
from spectrum_py.projection.model import same

#: Settings of the window, and figures to compare with: no result depends on their value.
NOT_MODELLED = {
    "show_ranges",
    "range_draws",
    "range_seed",
    "anc_testing",
    "anc_prevalence",
    "last_round",
    "art_cost",
}
#: The CD4 method always takes the ratios of incidence.
UNUSED = {("cd4", "prevalence_ratios"), ("cd4", "prevalence_sex_ratio")}


@pytest.mark.parametrize("name", CASES)
def test_results_match_their_baseline(name):
    found = table.main_results(name)
    moved = {
        label: (kept, found.get(label))
        for label, kept in table.read(name).items()
        if label not in found
        or not np.allclose(found[label], kept, rtol=2e-5, atol=1e-5, equal_nan=True)
    }
    assert not moved


def test_every_baseline_has_its_projection():
    assert {path.stem for path in table.FOLDER.glob("*.csv")} == set(CASES)


def test_each_method_reads_every_input_at_a_value_other_than_its_default(monkeypatch):
    """A new input fails here until an invented projection in cases.py sets it."""
    read, exercised, get = set(), set(), Projection.__getitem__
    monkeypatch.setattr(
        Projection, "__getitem__", lambda p, name: (read.add(name), get(p, name))[1]
    )
    for make in INVENTED.values():
        projection = make()
        method = projection["method"]
        default = engine.on_method(scenarios.create("", YEARS[0], YEARS[-1]), method)
        changed = {name for name in INPUTS if not same(projection[name], default[name])}
        read.clear()
        spectrum_py.run(projection, draws=2)
        exercised |= {(method, name) for name in changed & read}
    tabs = [tab for editor in EDITORS for tab in editor.tabs]
    declared = {
        (method, entry.name)
        for tab in tabs
        for entry in tab.inputs
        for method in set(tab.methods) & set(entry.methods)
        if not entry.read and entry.name not in NOT_MODELLED
    }
    assert sorted(declared - exercised - UNUSED) == [], "add these to an invented projection"
