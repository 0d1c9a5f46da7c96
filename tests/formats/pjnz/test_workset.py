"""EPP's workset and Spectrum's surveys, on files built here."""

import numpy as np
import pjnz_builder
import pytest

import spectrum_py
from spectrum_py import InputError
from spectrum_py.formats.pjnz.workset import read_workset
from spectrum_py.projection.surveillance import Observation, Turnover


class Xml(str):
    pass


def written(value):
    """As Java's XMLEncoder writes it: cells that are zero or false are left out."""
    if isinstance(value, Xml):
        return value
    if isinstance(value, list):
        cells = (f'<void index="{k}">{written(v)}</void>' for k, v in enumerate(value) if v)
        return f'<array length="{len(value)}">{"".join(cells)}</array>'
    tag = {bool: "boolean", int: "int", float: "double", str: "string"}[type(value)]
    return f"<{tag}>{str(value).lower() if tag == 'boolean' else value}</{tag}>"


def java(id, children=(), **properties):
    body = "".join(f'<void property="{k}">{written(v)}</void>' for k, v in properties.items())
    if children:
        added = "".join(f'<void method="add">{child}</void>' for child in children)
        body += f'<void property="eppSetChildren">{added}</void>'
    return Xml(f'<object class="any" id="{id}">{body}</object>')


def choice(name):
    return Xml(f'<object method="valueOf"><class>Enum</class><string>{name}</string></object>')


def refer(id):
    return Xml(f'<object idref="{id}"/>')


def workset(*children, **properties):
    return f"<java>{java('root', children, worksetStartYear=1970, **properties)}</java>".encode()


def region(id="North", **changes):
    properties = {
        "name": id,
        "parent": refer("root"),
        "siteNames": ["A (%)", "B"],
        "siteSelected": [True, False],
        "survData": [[-1.0, 0.0, 4.5], [2.0, -1.0, -1.0]],
        "survSampleSizes": [[-1, 200, 300], [100, -1, -1]],
        "PMTCTData": [[-1.0, -1.0, 5.0], [-1.0] * 3],
        "PMTCTSiteSampleSizes": [[-1, -1, 900], [-1] * 3],
        "censusPMTCTSurvData": [-1.0, -1.0, 6.0],
        "censusPMTCTSampleSizes": [-1, -1, 5000],
        "surveyYears": [2008, 2004, 2009],
        "surveyHIV": [7.0, 8.0, -1.0],
        "surveyStandardError": [0.5, 0.6, 1.0],
        "surveyIsUsed": [True, False, False],
        "pop15to49": [1000.0, 1100.0],
        "priorT0vr": 1978.0,
    }
    return java(id, **properties | changes)


def test_every_kind_of_value_is_read_with_its_year_and_its_switch():
    (north,) = read_workset(workset(region(dataInputMode=choice("ANC"))))
    assert north.observations == (
        Observation("sentinel", "A", 1986, 0.0, 200),  # An absent cell is zero, not missing.
        Observation("sentinel", "A", 1987, 4.5, 300),
        Observation("sentinel", "B", 1985, 2.0, 100, used=False),
        Observation("routine", "A", 1987, 5.0, 900),
        Observation("census", "", 1987, 6.0, 5000),
        Observation("survey", "2004", 2004, 8.0, None, 0.6, used=False),
        Observation("survey", "2008", 2008, 7.0, None, 0.5),
    )
    assert (north.start_year, north.sizes) == (1978, ((1970, 1000), (1971, 1100)))


@pytest.mark.parametrize(("last", "routine"), [("ANC", 2), ("HSS", 0)])
def test_a_region_without_a_mode_takes_the_last_regions(last, routine):
    north, _south = read_workset(workset(region(), region("South", dataInputMode=choice(last))))
    assert len(north.used("routine", "census")) == routine


def test_surveys_since_2019_are_fields_at_any_depth():
    def fields(**values):
        return "".join(
            f'<void method="getField"><string>{name}</string>'
            f'<void method="set">{refer("root")}{written(value)}</void></void>'
            for name, value in values.items()
        )

    inner = fields(surveyHIV=6.5, surveyStandardError=0.7, incidence=0.4, standardError=0.1)
    survey = fields(name="PHIA", year=2016, usingIncidenceData=True) + f"<void>{inner}</void>"
    listed = Xml(f'<object><void method="add"><object>{survey}</object></void></object>')
    (north,) = read_workset(workset(region(surveyData=listed)))
    assert north.used("survey", "incidence") == [
        Observation("survey", "PHIA", 2016, 6.5, None, 0.7),
        Observation("incidence", "PHIA", 2016, 0.4, None, 0.1),
    ]


@pytest.mark.parametrize(
    ("calibration", "scaled", "tested", "error"),
    [("ToLastSurvey", True, 900, None), ("DuringBayesianFit", False, None, 1)],
)
def test_scaling_to_the_last_survey_is_read(calibration, scaled, tested, error):
    unset = {"surveyStandardError": [1.0] * 3, "surveySampleSize": [900] * 3}
    (north,) = read_workset(workset(region(calibrationType=choice(calibration), **unset)))
    (survey,) = north.used("survey")
    assert (north.scaled_to_survey, survey.tested, survey.standard_error) == (scaled, tested, error)


def test_a_sub_population_may_be_written_inside_another():
    workers = region(
        "Workers",
        specSubPop=[False, False, False, True],
        turnedOver=True,
        duration=8.0,
        assignmentMethod=choice("ASSIGN_REPLACE_PREVALENCE"),
        groupToAssignTo=region("Women", specSubPop=[True]),
    )
    groups = read_workset(workset(workers, refer("Women"), epidemicType=choice("CONCENTRATED")))
    assert [(g.name, g.key_population, g.percent_male, g.turnover) for g in groups] == [
        ("Workers", True, 0, Turnover(8, "Women", included=True)),
        ("Women", False, 0, None),
    ]


def test_a_divided_region_gives_its_parts_and_a_loop_ends():
    north = java("North", [region("Town"), refer("North"), refer("root")], name="North")
    assert [group.name for group in read_workset(workset(north))] == ["North / Town"]


@pytest.mark.parametrize(
    ("data", "cause"),
    [
        (b"<java><object>", "cannot be read from line 1"),
        (b"<java/>", "not an EPP workset"),
        (b'<!DOCTYPE java [<!ENTITY a "b">]><java>&a;</java>', "DOCTYPE"),
        (b"<a>" * 300, "far larger"),
        (workset(region(pop15to49=Xml('<array length="2000000000"/>'))), "far larger"),
        (workset(region(priorT0vr="soon")), "North: “soon” is not a number"),
        (workset(region(survSampleSizes=[[1]])), "do not match"),
        (workset(region(survData=[[140.0], [1.0]])), "A, 1985: 140 is not a percentage"),
    ],
    ids=range(8),
)
def test_a_bad_workset_is_refused_with_its_cause(data, cause):
    with pytest.raises(InputError, match=cause):
        read_workset(data)


def test_a_spectrum_file_gives_its_data_and_they_are_saved_whole(tmp_path):
    rows = [[0, 0, 0, 0, -1]] * (2 * 3 * 17)
    rows[17 + 3], rows[34 + 4] = [0, 2.5, 1.5, 4, 600], [0, 0, 0, 1.2, 300]
    blocks = pjnz_builder.blocks() | {
        "PrevSurveyData MV5": rows,
        "PrevSurveyYear MV3": [[1995, 1990]],
        "PrevSurveyUsed MV3": [[1, 0]],
    }
    file = tmp_path / "a.PJNZ"
    file.write_bytes(pjnz_builder.pjnz(blocks, others={"Essai.xml": workset(region())}))
    projection = spectrum_py.load(file)
    (survey,) = projection.age_surveys
    assert (survey.year, survey.prevalence[0, 3], survey.tested[0, 3]) == (1995, 2.5, 600)
    assert (survey.prevalence[1, 4], survey.upper[1, 4]) == (0, 1.2)
    assert np.isfinite(survey.prevalence).sum() == 2
    assert projection.surveillance == read_workset(workset(region()))
    spectrum_py.save(projection, tmp_path / "a.spectrum")
    assert spectrum_py.load(tmp_path / "a.spectrum") == projection


def test_a_damaged_workset_does_not_stop_the_file_from_opening(tmp_path):
    file = tmp_path / "a.PJNZ"
    file.write_bytes(pjnz_builder.pjnz(pjnz_builder.blocks(), others={"Essai.xml": b"<java"}))
    projection = spectrum_py.load(file)
    assert projection.surveillance == ()
    assert any("Surveillance data could not be read" in w for w in projection.report.warnings)
