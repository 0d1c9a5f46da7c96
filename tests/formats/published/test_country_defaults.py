import json

import numpy as np
import pytest

from spectrum_py import InputError, new_projection

INCIDENCE = [0, 0.0123, 0.0456, 0.1234, 0.2345, 0.3456, 0.3123, 0.3123, 0.3123]


@pytest.fixture
def defaults(tmp_path):
    def yearly(first, values):
        return {"startYear": first, "endYear": first + len(values) - 1, "values": values}

    def write(**changes):
        months = ["<2", *(f"{month}-{month + 1}" for month in range(2, 36, 2))]
        document = {
            "countryCode": 204,
            "Incidence": yearly(1995, INCIDENCE),
            "SexRatio": yearly(1995, [0.9, 1.2]),
            "AdultARTMale": yearly(2000, [0, 10, 20]),
            "AdultARTFemale": yearly(2000, [0, 30, 104]),
            "PMTCTDualARV": yearly(2000, [0, 5, 15]),
            "PercNotBFNotRecARVs": dict(zip(months, range(0, 90, 5), strict=True)),
            "PercNotBFRecARVs": dict.fromkeys(months, 40),
            "LocalAdjustmentFactor": {"value": 1.25},
        }
        (tmp_path / "BEN_V6.JSON").write_text(json.dumps(document | changes))
        return tmp_path / "BEN_V6.JSON"

    return write


def test_each_member_fills_its_input(defaults):
    found = new_projection("Benin", 1970, 2005, data=defaults())
    assert (found["cd4_driver"], found["epidemic_start"]) == ("incidence", 1995)
    assert found["incidence"][25:32].tolist() == INCIDENCE[:7]
    assert np.isnan(found["incidence"][32:]).all()
    assert found["cd4_art_percent"][:, 31:33].tolist() == [[10, 20], [30, 100]]
    assert found["cd4_pmtct_percent"][1, 32] == 15
    assert found["cd4_not_breastfeeding"][:, 3, 20].tolist() == [15, 40]
    assert (found["incidence_sex_ratio"][-1], found["cd4_fertility_factor"]) == (1.2, 1.25)


@pytest.mark.parametrize(
    ("changes", "cause"),
    [
        ({"countryCode": 768}, "for Togo, but the projection is for Benin"),
        (
            {"ChildART": {"startYear": 2000, "endYear": 2001, "values": [1]}},
            "ChildART › values › 1",
        ),
        ({"Incidence": []}, "Incidence › startYear: a number is needed"),
    ],
)
def test_a_wrong_file_is_refused(defaults, changes, cause):
    with pytest.raises(InputError, match=cause):
        new_projection("Benin", data=defaults(**changes))
