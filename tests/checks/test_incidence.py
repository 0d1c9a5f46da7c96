import pytest

import spectrum_py


@pytest.mark.parametrize("plateau", [20, 45])
def test_incidence_at_one_age_is_possible_or_has_a_warning(plateau):
    curve = {1980: 0, 1995: plateau, 2030: plateau}
    results = spectrum_py.run(spectrum_py.new_projection("BWA", prevalence=curve))
    warned = any(warning.check == "impossible_incidence" for warning in results.warnings)
    assert warned == (plateau == 45)
