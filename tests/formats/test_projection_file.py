import json
import random
from dataclasses import fields, replace

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from spectrum_py.errors import InputError
from spectrum_py.formats import projection_file
from spectrum_py.formats.io.readable_json import decode, encode
from spectrum_py.formats.projection_file import read_projection, write_projection
from spectrum_py.projection import INPUTS, Projection
from spectrum_py.projection.attachments import CurveDraws, ImportReport, Region, StoredResults
from spectrum_py.projection.changes import Change
from spectrum_py.projection.fit_record import Fit, GroupFit, Outlier
from spectrum_py.projection.surveillance import AgeSurvey, Group, Observation, Turnover


@pytest.fixture(scope="module")
def full():
    """A projection with something in every field."""
    rng = np.random.default_rng(1)
    return Projection._build(
        'Côte d’Ivoire "2005"\n=1+1',
        1990,
        1992,
        {
            "base_population": rng.uniform(0, 1e6, (2, 81)),
            "prevalence": [0.1 + 0.2, np.nan, 1e-20],
            "aim": False,
            "survey_year": 1991,
        },
        sources={"prevalence": "Enquête\\EDS\n2005", "net_migration": "Census"},
        shelved={
            "prevalence": {1985: np.array(0.5), 2005: np.float64(7)},
            "base_population": {1980: rng.uniform(0, 1e6, (2, 81))},
            "life_expectancy": {1989: np.array([50.5, 55])},
        },
        country="CIV",
        variant="low",
        regions=(Region("Côte", (1990, 1991), (1.5, 2.0), (1e6, 1.1e6)),),
        curve_draws=CurveDraws(
            "a.SPU", 1970, rng.random((3, 4)), rng.random((3, 4)), np.ones(3), rng.random((2, 4))
        ),
        stored=StoredResults("5.63", 1990, {("births", "both", "all"): np.array([np.nan, 1, 2.5])}),
        report=ImportReport("a.PJNZ", ("Fertility", "ART"), (), ("Old results",)),
        surveillance=(
            Group(
                "Côte",
                (
                    Observation("sentinel", "=Abidjan", 1990, 0.1 + 0.2, 300),
                    Observation("sentinel", "=Abidjan", 1991, None, 250),
                    Observation("survey", "EDS", 1991, 4.5, None, 0.4, used=False),
                ),
                ((1990, 1e6),),
                key_population=True,
                percent_male=0,
                turnover=Turnover(8, "Nord", included=False),
                epp_curve=((1990, 1.5, 0.2),),
                epp_options=("conditions",),
                scaled_to_survey=True,
            ),
            Group("Nord"),
        ),
        age_surveys=(AgeSurvey("EDS", 1991, *rng.random((4, 2, 17))), AgeSurvey.empty("", 1992)),
        changes=(
            Change("adult-art", "scale", 0.7, 2001),
            Change("pmtct", "target", 90, 2002, 2004),
        ),
        fit=Fit(
            7,
            1970,
            *rng.random((2, 3, 4)),
            (
                GroupFit(
                    "Côte",
                    *rng.random((2, 3, 4)),
                    *rng.random((2, 4)),
                    12,
                    (Outlier("survey", "EDS", 1991, 4.5, 2.25),),
                ),
            ),
            {"surveillance": "0123", "incidence": "4567"},
        ),
    )


@pytest.fixture
def path(full, tmp_path):
    write_projection(full, tmp_path / "a.spectrum")
    return tmp_path / "a.spectrum"


def refusal(path):
    with pytest.raises(InputError) as caught:
        read_projection(path)
    message = str(caught.value)
    assert message.startswith(f"{path}: ")
    assert len(message.splitlines()) == 1
    return message


def test_every_field_comes_back_exactly(full, path):
    assert all(getattr(full, field.name) for field in fields(full))
    first = path.read_bytes()
    reopened = read_projection(path)
    assert reopened == full
    assert not reopened["base_population"].flags.writeable
    write_projection(reopened, path)
    assert path.read_bytes() == first


def test_a_bare_projection_comes_back(path):
    bare = Projection._build("", 1950, 1951, {})
    write_projection(bare, path)
    assert read_projection(path) == bare


@given(st.lists(st.floats(allow_infinity=False)), st.text(st.characters()))
def test_any_number_and_any_text_come_back(numbers, text):
    back = decode(encode({"numbers": np.array(numbers), "text": text + " \udce9"}))
    assert np.array_equal(np.array(back["numbers"], dtype=float), numbers, equal_nan=True)
    assert back["text"] == text + " \udce9"


def test_it_is_strict_json_and_one_edit_changes_one_line(full, path):
    before = path.read_text("utf-8")
    document = json.loads(before, parse_constant=pytest.fail)
    assert document["format_version"] == 3
    assert document["inputs"]["prevalence"] == [0.1 + 0.2, None, 1e-20]
    assert "Côte" in before
    write_projection(full.with_values(total_fertility=[3, 2.5, 3]), path)
    lines = zip(before.splitlines(), path.read_text("utf-8").splitlines(), strict=True)
    assert [new.strip() for old, new in lines if old != new] == ['"total_fertility": [3, 2.5, 3],']


@pytest.mark.parametrize("encoding", ["utf-8", "utf-16-le", "utf-16-be"])
def test_a_file_saved_again_by_notepad_opens(full, path, encoding):
    path.write_bytes(("\ufeff" + path.read_text("utf-8").replace("\n", "\r\n")).encode(encoding))
    assert read_projection(path) == full


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (b"", "empty"),
        (b"PK\x03\x04\xff\xfe", "not a Spectrum-Py projection"),
        (b"year,prevalence\n1990,1", "not a Spectrum-Py projection"),
        (b"[1, 2]", "not a Spectrum-Py projection"),
        (b"[" * 5000, "not a Spectrum-Py projection"),
        (b'{"format_version": 99, "anything": "else"}', "newer version"),
    ],
    ids=range(6),
)
def test_other_files_are_named_for_what_they_are(path, content, cause):
    path.write_bytes(content)
    assert cause in refusal(path)


def test_a_missing_file_and_a_folder(tmp_path):
    assert "does not exist" in refusal(tmp_path / "absent.spectrum")
    assert "could not be opened" in refusal(tmp_path)


@pytest.mark.parametrize(
    ("old", "new", "cause"),
    [
        ('"total_fertility": [3, 3, 3]', '"total_fertility": [3, 3]', "3 values are needed, not 2"),
        ('"total_fertility": [3, 3, 3]', '"total_fertility": 3', "total_fertility: rows of"),
        ('"total_fertility": [3, 3, 3]', '"total_fertility": [3, "3", 3]', "rows of numbers"),
        ('"total_fertility": [3, 3, 3]', '"total_fertility": [3, true, 3]', "rows of numbers"),
        ('"total_fertility": [3, 3, 3]', '"total_fertility": [3, null, 3]', "1991: a number is"),
        ('"total_fertility": [3, 3, 3]', '"total_fertility": [3, 1e999, 3]', "too large"),
        ('"total_fertility": [3, 3, 3]', '"total_fertility": [3, 3,, 3]', "from line"),
        ('"total_fertility"', '"fertility"', "“fertility” is not known"),
        ("0.30000000000000004", "120", "1990: 120 is above the maximum"),
        ('"aim": false', '"aim": false, "aim": true', "“aim” is given twice"),
        ('"aim": false', '"aim": 0', "true or false"),
        ('"last_year": 1992', '"last_year": 1980', "must come after"),
        ('"format_version": 3', '"format_version": "3"', "a version number is needed"),
        ('"1985": 0.5', '"1985": -0.5', "shelved/prevalence/1985"),
        ('"variant": "low"', '"variant": "lowest"', "variant"),
    ],
)
def test_damage_is_named_with_its_place(path, old, new, cause):
    text = path.read_text("utf-8")
    assert old in text
    path.write_text(text.replace(old, new, 1), "utf-8")
    assert "damaged" in refusal(path)
    assert cause in refusal(path)


def test_nothing_that_is_always_written_falls_back_on_a_default(path):
    document = json.loads(path.read_bytes())
    always = [name for name in document["inputs"] if INPUTS[name].default is not None]
    for name in always:
        inputs = {key: value for key, value in document["inputs"].items() if key != name}
        path.write_text(json.dumps({**document, "inputs": inputs}))
        assert f"“{name}” is missing" in refusal(path)
    for name in list(document)[2:]:
        path.write_text(json.dumps({key: document[key] for key in document if key != name}))
        assert f"“{name}” is missing" in refusal(path)


def wrong_value_somewhere(data, rng):
    document = parent = json.loads(data)
    key = rng.choice(list(parent))
    while isinstance(parent[key], dict | list) and parent[key] and rng.random() < 0.8:
        parent = parent[key]
        key = rng.choice(list(parent) if isinstance(parent, dict) else range(len(parent)))
    parent[key] = rng.choice([None, True, -1, 0.5, 10**400, "a\nb", [], [[]], [1, [2]], {"a\n": 1}])
    return json.dumps(document).encode()


def garbled(data, rng):
    at = rng.randrange(len(data))
    return data[:at] + rng.randbytes(rng.randrange(3)) + data[at + rng.choice([1, 40, 10**6]) :]


@pytest.mark.parametrize("damage", [wrong_value_somewhere, garbled])
def test_random_damage_gives_one_line_or_a_valid_projection(path, damage):
    data, rng, refused = path.read_bytes(), random.Random(0), 0
    for _ in range(150):
        path.write_bytes(damage(data, rng))
        try:
            projection = read_projection(path)
        except InputError:
            refused += bool(refusal(path))
        else:
            write_projection(projection, path)
    assert refused > 100


def test_what_would_not_open_never_replaces_a_good_file(full, path):
    broken = replace(full, regions=(Region("A", (1990, 1991), (1.0,), (1.0,)),))
    with pytest.raises(InputError, match="could not be saved"):
        write_projection(broken, path)
    assert read_projection(path) == full


def test_an_older_file_passes_through_each_upgrade(full, path, monkeypatch):
    monkeypatch.setattr(projection_file, "FORMAT_VERSION", 5)
    for version in (3, 4):
        monkeypatch.setitem(
            projection_file.UPGRADES,
            version,
            lambda d, v=version: {**d, "title": f"{d['title']}{v}"},
        )
    assert read_projection(path).title == full.title + "34"
