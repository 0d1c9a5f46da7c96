import pytest
from toy import treated_epidemic

import spectrum_py
from spectrum_py.content.rounding import change_text
from spectrum_py.projection.changes import Change

CUT = "Funding is cut by 30%"


@pytest.fixture
def user(desk):
    desk.load(treated_epidemic())
    desk.step("Scenarios")
    desk.screen.first_year.setValue(2011)
    return desk


def answer_of(user):
    user.settle()
    return user.screen.pane.answer


def choose(box, id):
    box.setCurrentIndex(box.findData(id))


def test_a_cut_is_answered_in_two_clicks_over_any_period_and_with_its_cost(user):
    baseline = user.document.results.series("aids_deaths")
    user.press(CUT)
    answer, pane = answer_of(user), user.screen.pane
    more = spectrum_py.run(user.projection).series("aids_deaths") - baseline
    assert answer.tiles[0].value.text().startswith(change_text(more.sum()))
    assert (
        "Adult ART cut by 30% from 2011" in answer.lead.text()
        and "more AIDS" in answer.headline.text()
    )
    pane.first.setValue(2015)
    assert answer.tiles[0].value.text().startswith(change_text(more[-1]))
    user.press(CUT)
    assert user.titles == ["Botswana", f"Botswana: {CUT}"]
    pane.cost.setValue(100)
    assert answer_of(user).tiles[-1].label.text() == "Spending on ART (US$)"
    assert "2015" in user.screen.sections()[0].blocks[
        -5
    ].title and not pane.banner.notice.button.startswith("Build")


def test_the_builder_refuses_what_is_impossible_and_an_edit_renames_and_can_be_undone(user, answer):
    def build(dialog):
        user.press("Add a change", dialog)
        row = dialog.rows[1]
        choose(row.subject, "transmission")
        choose(row.action, "raise")
        row.percent.setValue(15)
        row.until.setValue(2005)
        assert "before it begins" in dialog.problem.text() and not dialog.build.isEnabled()
        row.until.setValue(2012)
        dialog.protected.setChecked(True)
        assert "not modelled one by one" in dialog.words.text()
        dialog.build.click()

    answer(build)
    user.press("Build your own…")
    built = user.projection
    assert built.changes == (
        Change("adult-art", "scale", 0.7, 2011),
        Change("transmission", "scale", 1.15, 2011, 2012),
        Change("pmtct", "scale", 1, 2011),
    )

    def halve(dialog):
        dialog.rows[0].percent.setValue(50)
        dialog.rows[1].remove.click()
        dialog.build.click()

    answer(halve)
    user.press("Edit…")
    assert user.projection.changes == (Change("adult-art", "scale", 0.5, 2011), built.changes[2])
    assert user.projection.title == "Botswana: Adult ART cut by 50% from 2011…"
    user.document.undo_stack.undo()
    assert user.projection == built


@pytest.mark.parametrize("label", ["95-95-95 by 2030", "Coverage stays as it is"])
def test_opening_the_builder_and_building_changes_nothing(user, answer, label):
    user.press(label)
    before = user.projection
    answer(lambda dialog: dialog.build.click())
    user.press("Edit…")
    assert user.projection == before


def test_a_scenario_is_built_again_after_its_projection_is_edited(user):
    origin = user.document
    user.press(CUT)
    origin.edit(origin.projection.with_values(incidence=0.5), "")
    user.press("Build it again")
    assert (user.projection["incidence"] == 0.5).all() and len(user.projection.changes) == 3
    assert user.screen.pane.banner.notice.button != "Build it again"


def test_the_classic_method_offers_to_move_first(desk, botswana, answer):
    origin = desk.load(botswana)
    desk.step("Scenarios")
    answer(desk.presses("Cancel"))
    desk.press(CUT)
    assert origin.projection is botswana and len(desk.titles) == 1
    answer(desk.presses("Move to the CD4 method"))
    desk.press(CUT)
    assert origin.projection["method"] == "cd4" and desk.projection.changes
    assert "provisional" in (answer_of(desk) and desk.screen.pane.banner.notice.text)


def test_what_the_programmes_have_done_takes_one_click(user, qtbot):
    user.show_tab("averted")
    qtbot.waitUntil(lambda: bool(user.screen.sections()), timeout=60000)
    estimate, without, _responds = user.screen.answer.cards[0].view.chart.series
    averted = change_text((without.values - estimate.values).sum())
    assert f"+{user.screen.answer.tiles[0].value.text()}" == averted
    user.load(treated_epidemic(art=0, pmtct=0))
    assert "Nobody receives" in user.screen.notice.notice.text and not user.screen.sections()
