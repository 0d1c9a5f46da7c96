import numpy as np

from spectrum_py import cd4


def test_default_parameters_name_the_region_and_bring_their_notes(edit, botswana):
    default = cd4.prepare(botswana)
    changed = default.with_values(cd4_mortality=0.1).with_source("cd4_mortality", "A cohort")
    user = edit("epidemiology", "cd4_advanced", projection=changed)
    user.press("Default parameters (Southern Africa)")
    np.testing.assert_array_equal(user.draft["cd4_mortality"], default["cd4_mortality"])
    assert user.draft.sources["cd4_mortality"] == default.sources["cd4_mortality"]
