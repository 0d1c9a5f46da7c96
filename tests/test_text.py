import pytest

from spectrum_py.text import plain_words


def test_case_accents_and_punctuation_are_ignored():
    assert plain_words("CÔTE-d’Ivoire (15–49, %)") == "cote d ivoire 15 49 %"
    assert plain_words("Sa\u0303o Tome\u0301") == plain_words("São Tomé") == "sao tome"


@pytest.mark.parametrize("names", [("पुणे", "पाणी"), ("Май", "Маи"), ("かき", "かぎ"), ("ป่า", "ปา")])
def test_marks_in_other_scripts_tell_names_apart(names):
    assert plain_words(names[0]) != plain_words(names[1])
