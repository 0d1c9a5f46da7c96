import numpy as np
import pjnz_builder
from numpy.testing import assert_array_equal
from pjnz_builder import YEARS

import spectrum_py

EMPTY = -9999


def opened(tmp_path, blocks):
    path = tmp_path / "a.PJNZ"
    path.write_bytes(pjnz_builder.pjnz(pjnz_builder.blocks() | blocks))
    return spectrum_py.load(path)


def in_1994(*values):
    """The last year has zeros, as Spectrum gives to years that were added."""
    return [[*[EMPTY] * (len(YEARS) - 2), value, 0] for value in values]


def test_each_row_reaches_its_input(tmp_path):
    projection = opened(
        tmp_path,
        {
            "KnowledgeOfStatusInput MV4": in_1994(1, 2, 3),
            "ViralSuppressionInput MV4": in_1994(EMPTY, 20, 10, EMPTY, 40, 30, EMPTY, 60, 50),
            "ViralSuppressionThreshold MV4": in_1994(400),
            "ANCTestingValues MV4": in_1994(*range(1, 10)),
        },
    )
    for name, expected in {
        "status_known_number": (1, 2, 3),
        "viral_load_tested": (20, 40, 60),
        "viral_load_suppressed": (10, 30, 50),
        "anc_testing": (1, 2, 3, 4, 6, 7, 8, 9),
        "anc_prevalence": 5,
    }.items():
        assert_array_equal(projection[name][..., -2], expected)
        assert np.isnan(np.delete(projection[name], -2, axis=-1)).all()
    assert projection["viral_load_threshold"][-3:].tolist() == [1000, 400, 1000]
    assert "Viral suppression." in projection.report.taken


def test_a_damaged_block_is_named_and_the_rest_opens(tmp_path):
    projection = opened(tmp_path, {"KnowledgeOfStatusInput MV4": in_1994(1, 2)})
    assert any("Knowledge of status could not" in line for line in projection.report.warnings)
    assert np.isnan(projection["status_known_number"]).all()
