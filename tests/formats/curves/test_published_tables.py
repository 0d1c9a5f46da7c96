"""Tables laid out as publishers and country teams lay them out. The figures are invented."""

import re
import zipfile

import pytest

from spectrum_py import engine, scenarios
from spectrum_py.errors import InputError
from spectrum_py.formats.curves.curve_files import CurveSource
from spectrum_py.formats.series.choosing import Choice
from spectrum_py.projection.curves import entered_points

CURVE = {1990: 1.2, 2000: 4.5}
BOUNDS = ({1990: 0.9, 2000: 3.9}, {1990: 1.5, 2000: 5.1})


@pytest.fixture(scope="module")
def benin():
    return scenarios.create("Benin", 1980, 2015, "BEN")


@pytest.fixture
def read(tmp_path, benin):
    def read(text, name="table.csv", encoding="utf-8", **choice):
        (tmp_path / name).write_bytes(text.replace(" // ", "\n").encode(encoding))
        return CurveSource(tmp_path / name).read(benin, Choice(**choice))

    return read


@pytest.mark.parametrize(
    "text",
    [
        "HIV incidence per 1000 uninfected adults aged 15-49 // Year,Incidence // "
        "1990,12 // 2000,45",
        "HIV incidence, per 1,000 adults // Year,Value // 1990,12 // 2000,45",
        "Year,Incidence // 1990,12 // 2000,45 //  // Incidence is per 1,000 uninfected population",
        "Year,Incidence* // 1990,12 // 2000,45 // * per 1,000",
        "Year,Incidence // 1990,12 // 2000,45 // Note:,rates per thousand",
        "Year,HIV incidence // ,per 1000 uninfected // 1990,12 // 2000,45",
        "Unit:,per 1000 // Year,Incidence // 1990,12 // 2000,45",
        "Year,Incidence,Unit // 1990,12,‰ // 2000,45,‰",
        "Year,Incidence,Comment // 1990,12,per 1000 // 2000,45,",
        "Year,Incidence // 1990,12‰ // 2000,45 ‰",
        'Code,Year,Indicator Name,Value // BEN,1990,"Incidence of HIV (per 1,000)",12 // '
        'BEN,2000,"Incidence of HIV (per 1,000)",45',
        "Año;Incidencia por 100.000 // 1990;1200 // 2000;4 500",
        "Ano;1990;2000 // Incidência (por mil);12;45",
        "Incidence pour 1000;1990;2000 // Bénin;12;45 // Togo;1;2",
        "Indicator,1990,2000,Unit // Incidence,12,45,per 1000",
        "Año;Incidencia (x 1000 hab.) // 1990;12 // 2000;45",
        "Year,Incidence,,per 1000 // 1990,12 // 2000,45",
        "Year,Incidence (proportion) // 1990,0.012 // 2000,0.045",
    ],
)
def test_the_unit_is_found_wherever_it_is_stated(read, text):
    file = read(text)
    assert file.given.curves == {"incidence": CURVE} and not file.warnings


@pytest.mark.parametrize(
    "text",
    [
        "Prevalence (%) and incidence (per 1000) // Year,Prevalence,Incidence // "
        "1990,1.2,12 // 2000,4.5,45",
        "Year,Prevalence,Incidence* // 1990,1.2,12 // 2000,4.5,45 // *per 1000",
        "Year,Prevalence,Incidence // ,%,‰ // 1990,1.2,12 // 2000,4.5,45",
        "Year,Prevalence,,Year,Incidence ‰ // 1990,1.2,,2000,45 // 2000,4.5,,1990,12",
        "Prevalence // Year,Value // 1990,1.2 // 2000,4.5 //  // Incidence ‰ // "
        "Year,Value // 1990,12 // 2000,45",
        ",Prevalence,,Incidence per 1000, // Country,1990,2000,1990,2000 // Benin,1.2,4.5,12,45",
        "Year,Indicator,Value // 1990,Prevalence,1.2 // ,Incidence ‰,12 // "
        "2000,Prevalence,4.5 // ,Incidence ‰,45",
    ],
)
def test_each_indicator_has_its_own_unit(read, text):
    file = read(text)
    assert file.given.curves == {"prevalence": CURVE, "incidence": CURVE} and not file.warnings


@pytest.mark.parametrize(
    "text",
    [
        "Year,HIV prevalence (%),, // ,Male,Female,Total // 1990,0.8,1.6,1.2 // 2000,3,6,4.5",
        ",Prévalence,, // Année,Hommes,Femmes,Ensemble // 1990,0.8,1.6,1.2 // 2000,3,6,4.5",
        "Prevalence // Year,15-24,15-49,50+ // 1990,1,1.2,2 // 2000,3,4.5,6",
        "Prevalence // ,1990,2000 // Women,2,6 // Men,1,3 // Both sexes,1.2,4.5",
        "Year,Prevalence // Women // 1990,2 // 2000,6 // Both sexes // 1990,1.2 // 2000,4.5",
        "Year,HIV positive,Tested,% positive // 1990,12,1000,1.2 // 2000,45,1000,4.5",
        "Publication year,Year,Prevalence // 2020,1990,1.2 // 2021,2000,4.5",
        "Prevalence // Year,Togo,Benin // 1990,2,1.2 // 2000,3,4.5",
        "ISO3,DataId,Indicator,Value,Precision,DHS_CountryCode,CountryName,SurveyYear,SurveyId,"
        "SurveyYearLabel,DenominatorWeighted // "
        "#country+code,#meta+id,#indicator+name,#indicator+value+num,#indicator+precision,,"
        "#country+name,#date+year,#survey+id,, // "
        "BEN,71,HIV prevalence among women,2,1,BJ,Benin,1990,BJ1990DHS,1990,4100 // "
        "BEN,72,HIV prevalence among general population,1.2,1,BJ,Benin,1990,BJ1990DHS,1990,8000 // "
        "BEN,73,HIV prevalence among general population,4.5,1,BJ,Benin,2000,BJ2000AIS,2000-01,2001",
        "Country,Survey,HIV prevalence among women,HIV prevalence among general population // "
        ",,Total,Total // Benin,2000 DHS,6,4.5 // Benin,1990 AIS,2,1.2 // Togo,1998 DHS,3,2 //  // "
        "ICF, 2015. The DHS Program",
        "Entity,Code,Year,HIV prevalence - Sex: total - Age: 15-49 - Central estimate // "
        'Benin,BEN,1990,1.2 // Benin,BEN,2000,4.5 // "Benin, Zou",,1990,9 // Togo,TGO,1990,2',
        "Data Source,WDI //  // Last Updated Date,2024-01-01 //  // "
        "Country Name,Country Code,Indicator Name,Indicator Code,1980,1990,2000, // "
        "Aruba,ABW,Prevalence of HIV,SH.A,,,, // Benin,BEN,Prevalence of anemia,SH.B,50,50,50, // "
        "Benin,BEN,Prevalence of HIV,SH.A,,1.2,4.5, // World,WLD,Prevalence of HIV,SH.A,,1,1,",
        "Series Name,Country Name,1990 [YR1990],2000 [YR2000] // "
        "Prevalence of HIV,Benin,1.2,4.5 // "
        "Prevalence of HIV,Togo,..,3 //  // Last Updated: 06/28/2024",
        "IndicatorCode,Indicator,ParentLocation,Location,Period,FactValueNumeric // "
        "M_29,Prevalence of HIV,Africa,Benin,1990,1.2 // "
        "M_29,Prevalence of HIV,Africa,Benin,2000,4.5 // "
        "M_29,Prevalence of HIV,Europe,France,2000,0.3",
        "Region,Year,Prevalence // Nord,1990,1 // Sud,1990,2 // National,1990,1.2 // "
        "National,2000,4.5",
    ],
)
def test_the_countrys_adults_are_taken_from_among_others(read, text):
    file = read(text)
    assert file.given.curves == {"prevalence": CURVE}
    assert not [line for line in file.warnings if "whole population" not in line]


@pytest.mark.parametrize(
    "text",
    [
        "Year,Prevalence // 1990,1.2 [0.9 - 1.5] // 2000,4.5 [3.9–5.1]",
        "Année;Prévalence // 1990;1,2 % (0,9-1,5) // 2000;4,5 % (3,9 à 5,1)",
        "Year,Prevalence,95% CI // 1990,1.2,0.9-1.5 // 2000,4.5,(3.9 - 5.1)",
        "Year,Prevalence low,Prevalence,Prevalence high // 1990,0.9,1.2,1.5 // 2000,3.9,4.5,5.1",
        "Year,Prevalence (median),2.5%,97.5% // 1990,1.2,0.9,1.5 // 2000,4.5,3.9,5.1",
        "Year,Prevalence ‰,Low,High // 1990,12,9,15 // 2000,45,39,51",
        "Prevalence // "
        "Country,1990,1990_lower, 1990_upper, 1990_Footnote,2000,2000_lower, 2000_upper // "
        "Albania,... ,... , ...,,... ,... , ... // Benin,1.2 ,0.9 , 1.5,,4.5 ,3.9 , 5.1",
        "Prevalence // ,1990,,,2000,, // ,Estimate,Low,High,Estimate,Low,High // "
        "Benin,1.2,0.9,1.5,4.5,3.9,5.1",
        ",,,Young men (15-24) prevalence (%),,,Adults (15-49) prevalence (%),, // "
        ",,,Estimate,Low,High,Estimate,Low,High // 1990,BEN,Benin,1,0,2,1.2,0.9,1.5 // "
        "1990,,Global,<0.1,0,1,0.3,0.2,0.4 // 2000,BEN,Benin,2,1,3,4.5,3.9,5.1",
        "Indicator,Unit,Subgroup,Area,Area ID,Time Period,Source,Data value,Formatted // "
        + " // ".join(
            f"HIV Prevalence,Percent,Adults (15-49) {word}estimate,Benin,BEN,{year},UNAIDS,{x},{x}"
            for word, points in (("", CURVE), ("lower ", BOUNDS[0]), ("upper ", BOUNDS[1]))
            for year, x in points.items()
        ),
        "Indicador;1990;2000 // Prevalencia;1,2;4,5 // Límite inferior;0,9;3,9 // "
        "Límite superior;1,5;5,1",
    ],
)
def test_bounds_are_kept_as_bounds(read, text):
    file = read(text)
    assert file.given.curves == {"prevalence": CURVE} and not file.warnings
    applied = file.apply()
    assert tuple(entered_points(applied, name) for name in ("curve_low", "curve_high")) == BOUNDS


@pytest.mark.parametrize(
    ("text", "warning"),
    [
        ("Country,Indicator,1990,2000 // Zambia,Prevalence,1.2,4.5", "Zambia, but .* Benin"),
        ("HIV in Zambia // Year,Prevalence // 1990,1.2 // 2000,4.5", "Zambia, but .* Benin"),
        ("Entity,Year,Prevalence // World,1990,1.2 // World,2000,4.5", "World, but"),
        (
            "Among pregnant women aged 15-24 // Year,Prevalence // 1990,1.2 // 2000,4.5",
            "pregnant women, ages 15–24",
        ),
        ("Year,Prevalence (all ages) // 1990,1.2 // 2000,4.5", "for all ages"),
        ("Year,Prevalence in sex workers // 1990,1.2 // 2000,4.5", "for sex workers"),
        ("Year,Population,Prevalence // 1990,Prisoners,1.2 // 2000,,4.5", "for prisoners"),
        ("Year,Prevalence // 1990,1.2 // 2000,4.5 // Note: women only", "Despite “Note: women"),
        ("Year,Prevalence,Source // 1990,1.2,ANC // 2000,4.5,", "Despite “ANC”"),
        ("Year,Urban prevalence // 1990,1.2 // 2000,4.5", "“Urban prevalence” is taken"),
        ("Year,Prevalence // 1990/91,1.2 // FY2000-2001,4.5", "“1990/91” is taken as 1990"),
        ("Year,Prevalence // 1990,<2.4 // 2000,4.5", "In 1990, .*“<2.4” is taken as half"),
        ("Year,Prevalence,Low // 1990,1.2,2 // 2000,4.5,4", "In 1990 the estimate is outside"),
    ],
)
def test_what_may_mislead_is_named(read, text, warning):
    file = read(text)
    assert file.given.curves == {"prevalence": CURVE}
    (line,) = file.warnings
    assert re.search(warning, line)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (
            "Country,Year,Prevalence // Togo,1990,1 // Ghana,1990,2",
            "2 countries or areas, but not Benin",
        ),
        ("Prevalence // Country,1990,2000 // Benin,...,... // Togo,1,2", "no figures for Benin"),
        ("Prevalence // Year,Urban,Rural // 1990,1,2", "row 2, column C: .*could both be meant"),
        ("Prevalence // Year,Men,Women // 1990,1,2", "row 2, column C: .*could both be meant"),
        ("Incidence per 1000 // Year,Incidence (%) // 1990,1", "row 2, column B: .*in doubt"),
        ("Per 1000 // Year,Prevalence,Incidence // 1990,1,2", "row 2, column B: .*in doubt"),
        ("Year,Incidence per 1000 // 1990,1%", "row 2, column B: “1%” is not in the unit"),
        ("Year,Prevalence (proportion) // 1990,12", "row 2, column B: .*not a proportion"),
        ("Tuberculosis incidence // Year,Incidence // 1990,1", "neither HIV prevalence"),
        ("Year,Number // 1990,12", "is a number of people"),
        ("Year,Prevalence // 1990-1995,1 // 2000,2", "row 2, column A: .*is not a year"),
        ("Year,Survey,Prevalence // 1990,DHS,1 // 1990,PHIA,2", "could both be meant"),
    ],
)
def test_what_stays_ambiguous_names_its_cause(read, text, message):
    with pytest.raises(InputError, match=message):
        read(text)


@pytest.mark.parametrize("method", ["classic", "cd4"])
def test_bounds_serve_either_method_when_the_file_has_both_curves(read, method):
    file = read("Year,Prevalence,Incidence % // 1990,1.2 [1-1.5],0.3 // 2000,4.5 [4-5],0.4")
    results = engine.run(file.apply(), method, draws=4)
    assert (results.upper > results.lower).any()


def test_the_files_name_counts_only_where_the_table_says_nothing(read):
    text = "Country,1990,2000 // Benin,12,45"
    assert read(text, "Incidence per 1000_Adults (15-49).csv").given.curves == {"incidence": CURVE}
    with pytest.raises(InputError, match="neither prevalence nor incidence"):
        read(text, "art-coverage.csv")
    named = read("Year,Prevalence // 1990,1.2 // 2000,4.5", "incidence per 1000, women.csv")
    assert named.given.curves == {"prevalence": CURVE} and not named.warnings


def test_the_user_overrules_the_country_the_column_and_the_unit(read):
    text = "Country,Year,Men,Women // Togo,1990,1,12 // Togo,2000,2,45 // Ghana,1990,3,4"
    file = read(text, area="TGO", column=1, unit="per_1000", target="incidence")
    assert file.given.curves == {"incidence": CURVE}


def test_small_figures_may_be_proportions(read):
    text = "Year,Prevalence // 1990,0.012 // 2000,0.045"
    assert read(text).given.curves["prevalence"][2000] == 0.045
    assert "never passes 1%" in read(text).warnings[0]
    countries = "Country,Year,Prevalence // Benin,2000,0.4 // Togo,2000,{}"
    assert read(countries.format(0.9)).warnings and not read(countries.format(3)).warnings
    chosen = read(text, unit="proportion")
    assert chosen.given.curves == {"prevalence": CURVE} and not chosen.warnings


@pytest.mark.parametrize(
    "text",
    [
        "Year,Risk group,Size,,Prevalence (%), // ,,Low,High,Low,High // 1995,SW,10000,20000,2,4",
        "Year,Group,Size (thousands),Prevalence // 1995,Sex workers,15,3",
    ],
)
def test_a_risk_groups_prevalence_is_not_the_nations(read, text):
    file = read(text)
    assert file.kind == "workbook"
    assert file.given.observed[1995] == pytest.approx(100 * 450 / 2.6e6, rel=0.1)


@pytest.mark.parametrize(
    ("names", "encoding", "warnings"),
    [
        (("पुणे", "पाणी"), "utf-8", 0),
        (("Bình", "Bính"), "utf-8", 0),
        (("Upper East", "Bas-Congo"), "utf-8", 0),
        (("São Tomé", "Príncipe"), "cp1252", 0),
        (("Север", "Юг"), "cp1251", 1),
    ],
)
def test_names_in_any_script(read, names, encoding, warnings):
    text = "Region,Year,Prevalence,Population ('000) // {},1990,1,100 // {},1990,5,300"
    file = read(text.format(*names), encoding=encoding)
    assert tuple(region.name for region in file.given.regions) == names
    assert file.given.regions[0].population == (100_000,)
    assert file.given.curves == {"prevalence": {1990: 4}} and len(file.warnings) == warnings


def test_a_download_is_read_in_its_zip(tmp_path, benin):
    with zipfile.ZipFile(path := tmp_path / "API.zip", "w") as archive:
        archive.writestr("Metadata_Country.csv", "Code,Year,Prevalence\nBEN,1990,77")
        archive.writestr("API.csv", "Country,Indicator,1990,2000\nBenin,Prevalence,1.2,4.5")
        archive.writestr("readme.md", "# Notes")
    assert CurveSource(path).read(benin).given.curves == {"prevalence": CURVE}
