import json
import pickle
import re
from pathlib import Path

import spectrum_py
from spectrum_py.checks import where_to_mend
from spectrum_py.notices import Check, Level, most_serious_first
from spectrum_py.projection.inputs import find_tab


def test_a_notice_is_a_plain_string_that_keeps_its_level_between_processes():
    notice = Check("mine", Level.SERIOUS, "migration").notice("Look here.")
    assert notice == "Look here." and {notice} == {"Look here."}
    assert json.dumps([notice, notice.level]) == '["Look here.", "serious"]'
    copy = pickle.loads(pickle.dumps(notice))
    assert (copy, copy.check, copy.level, copy.tab) == (notice, "mine", "serious", "migration")


def test_the_most_serious_come_first_and_each_once():
    note, serious = Check("a", Level.NOTE).notice("a"), Check("b", Level.SERIOUS).notice("b")
    assert most_serious_first([note, "plain", serious, note]) == ("b", "plain", "a")


def test_every_declared_tab_exists():
    source = "".join(p.read_text("utf-8") for p in Path(spectrum_py.__path__[0]).rglob("*.py"))
    tabs = re.findall(r'Check\(\s*"\w+",\s*Level\.\w+,\s*(?:tab=)?"(\w+)"', source)
    assert len(tabs) > 10
    assert [tab for tab in tabs if not find_tab(tab)] == []


def test_results_say_how_much_each_warning_matters_and_where_to_mend_it():
    projection = spectrum_py.new_projection("BEN", 1980, 2010, prevalence={1985: 0, 2010: 3})
    results = spectrum_py.run(projection)
    first, last = results.warnings[0], results.warnings[-1]
    assert (first.check, first.level, last.level) == ("no_art", "serious", "note")
    assert where_to_mend(first).endswith(" › Adult ART")
    assert results._provisional
