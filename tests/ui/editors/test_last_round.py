import numpy as np

import spectrum_py


def test_last_years_file_gives_its_estimates_and_the_inputs_that_changed(edit, answer, tmp_path):
    before = spectrum_py.new_projection("BEN", 1985, 2004).with_values(
        driver="incidence", incidence=0.2
    )
    spectrum_py.save(before, path := tmp_path / "last.spectrum")
    now = before.with_values(incidence=np.where(np.array(before.years) < 2003, 0.2, 0.24))
    user, shown = edit("epidemiology", "last_round", now), []
    answer(
        user.names(path), lambda dialog: (shown.append(dialog.text.toPlainText()), dialog.reject())
    )
    user.press("Read last year's file…")
    user.settle()
    assert shown == ["HIV incidence, ages 15–49: changed since the last round in 2003–2004."]
    assert shown[0] in user.projection.sources["last_round"]
    assert any(
        "New infections in adults: revised" in line for line in user.document.results.warnings
    )
    assert "Last year's estimates" in user.effect()
