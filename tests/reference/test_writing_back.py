"""Edits written into real Spectrum files."""

import gzip

import numpy as np
import pytest
from written_back import assert_same_results, members, scaled, written

import spectrum_py
from spectrum_py.errors import InputError
from spectrum_py.formats.pjnz.writing import write_back

FILES = [
    *("botswana-adults-v6.13", "botswana-children-v6.37", "botswana-v5.63"),
    *("dominican-republic-v5.56", "ethiopia-goals-v6.37", "france-v6.43"),
    *("malawi-north-v5.87", "malawi-south-v5.87", "malawi-v6.35"),
    *("south-africa-goals-v6.44", "south-africa-no-aim-v6.43"),
]
#: Each edit's factor, and the blocks that it may change.
DEMOGRAPHY = {
    "base_population": (1.01, "BigPop UseFYrSingleAges"),
    "total_fertility": (0.95, "TFR"),
    "life_expectancy": (1.02, "LE SurvRate"),
    "migration": (1.5, "MigrRate MigrAgeDist"),
}
CURVE = {
    "incidence": (0.9, "IncidenceByFit IncidenceInput IncidenceOptions EPPPrevAdj"),
    "incidence_sex_ratio": (
        1.1,
        "HIVSexRatio SexRatioByEpidPatt SexRatioFromEPP IncEpidemicCustomFlagIdx",
    ),
}
CHILDREN = "ChildTreatInputs ChildTreatInputs2"
PROGRAMMES = {
    "cd4_art_number": (1.05, "HAARTBySex"),
    "cd4_art_percent": (0.95, "HAARTBySex"),
    "cd4_pmtct_number": (0.9, "ARVRegimen"),
    "cd4_pmtct_percent": (0.9, "ARVRegimen"),
    "cd4_child_art_number": (1.1, CHILDREN),
    "cd4_child_art_by_age": (1.1, CHILDREN),
    "cd4_child_art_percent": (0.9, CHILDREN),
    "cd4_art_mortality": (
        1.2,
        "AdultMortByCD4WithART0to6 AdultMortByCD4WithART7to12 AdultMortByCD4WithARTGt12 "
        "AdultHIVMortARTCustomFlag",
    ),
    "status_known_number": (0.98, "KnowledgeOfStatusInput KnowledgeOfStatusInputType"),
    "viral_load_suppressed": (0.95, "ViralSuppressionInput"),
    "anc_testing": (1.02, "ANCTestingValues"),
}


def path_of(reference, name):
    return reference / "data" / "spectrum" / f"{name}.PJNZ"


@pytest.mark.parametrize("name", FILES)
def test_no_edit_changes_nothing_and_edits_change_their_own_blocks(
    reference, spectrum_file, tmp_path, name
):
    path, projection = path_of(reference, name), spectrum_file(name)
    assert members(write_back(projection, path).data) == members(path.read_bytes())

    edits = DEMOGRAPHY
    if projection["aim"]:
        edits = edits | PROGRAMMES | ({} if "goals" in name else CURVE)
    edited = scaled(projection, 2012, **{name: factor for name, (factor, _) in edits.items()})
    copy, reopened, changed = written(edited, path, tmp_path)
    allowed = {tag for _, tags in edits.values() for tag in tags.split()}
    assert {"ProjectionValid"} >= changed - allowed and "TFR" in changed
    assert not copy.not_written
    assert not any("The new file does not give" in text for text in copy.warnings)
    assert_same_results(edited, reopened)
    if edited["aim"]:  # A copy may open with a slight surplus taken off ART. Nothing else differs.
        reopened = reopened.with_values(cd4_art_stops_from=edited["cd4_art_stops_from"])
    assert_same_results(edited, reopened, 1e-5)


def test_a_projection_of_the_last_release_goes_back(reference, tmp_path):
    saved = reference / "released" / "cd4-from-pjnz.spectrum.gz"
    (tmp_path / "old.spectrum").write_bytes(gzip.decompress(saved.read_bytes()))
    old = spectrum_py.load(tmp_path / "old.spectrum")
    path = path_of(reference, "botswana-children-v6.37")
    _, reopened, changed = written(scaled(old, 2012, total_fertility=1.1), path, tmp_path)
    assert old["cd4_art_priority"] == 35  # An edit made in that release: the file has 20.
    assert changed == {"TFR", "NewARTPatAlloc", "ProjectionValid"}
    np.testing.assert_allclose(reopened["total_fertility"][-1], 1.1 * old["total_fertility"][-1])
    with pytest.raises(InputError, match="did not come from this file"):
        write_back(old, path_of(reference, "botswana-adults-v6.13"))
