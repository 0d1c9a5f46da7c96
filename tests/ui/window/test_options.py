"""The Options and Window menus."""

from PySide6.QtCore import Qt
from PySide6.QtGui import QPalette

from spectrum_py import i18n
from spectrum_py.ui.app import appearance


def test_the_language_changes_around_the_work(desk, botswana):
    document = desk.load(botswana)
    document.edit(botswana.with_title("Unsaved"), "Rename")
    english = [tile.value.text() for tile in desk.settle().tiles[::3]]
    desk.menu("Options", "Language", "Français (traduction automatique)")
    assert i18n.language() == appearance.chosen_language() == "fr"
    assert desk.window.isVisible() and desk.window.isWindowModified()
    french = [tile.value.text() for tile in desk.settle().tiles[::3]]
    assert french[0] == english[0].replace(",", "\u00a0") and french[1].startswith("23,0")
    desk.window.menus.actions["language_en"].trigger()
    desk.menu("Edit", "Undo: Rename")
    assert desk.projection == botswana
    assert [tile.value.text() for tile in desk.settle().tiles[::3]] == english


def test_a_change_of_language_keeps_displays_models_and_the_page(desk, botswana):
    desk.load(botswana)
    desk.menu("Models", "Modes of transmission")
    desk.window.workspace.active.draft.apply({"adults": 5000}, "Adults")
    desk.menu("Display", "Total population", "AIDS deaths")
    desk.settle().fields["sex"].setCurrentText("Female")
    desk.show_tab("adult_art")
    desk.menu("Options", "Language", "Français (traduction automatique)")
    assert desk.page.tab.id == "adult_art"
    desk.step("Résultats")
    _overview, model, deaths = desk.window.workspace.displays
    assert desk.settle() is deaths and deaths.fields["sex"].currentText() == i18n._("Female")
    assert model.inputs["adults"] == 5000 and list(desk.session.unsaved_models) == [model]


def test_the_theme_changes_at_once(desk):
    try:
        for theme, dark in (("Dark", True), ("Light", False)):
            desk.menu("Options", "Theme", theme)
            assert (desk.window.palette().color(QPalette.Window).lightness() < 128) == dark
    finally:
        appearance.apply_theme("system")


def test_a_display_is_configured_from_the_keyboard(desk, answer, botswana):
    def women(dialog):
        dialog.fields["sex"].setCurrentText("Female")
        dialog.accept()

    desk.load(botswana)
    desk.menu("Display", "Total population", "AIDS deaths")
    answer(women)
    desk.key(Qt.Key_K, Qt.ControlModifier)
    assert desk.settle().windowTitle() == "AIDS deaths · Female"
    desk.menu("Models", "Three compartments")
    assert not desk.action("Display", "Configure").isEnabled()


def test_displays_are_tiled_listed_and_closed(desk, botswana):
    desk.load(botswana)
    desk.menu("Display", "Total population", "AIDS deaths")
    desk.menu("Window", "Tile")
    first, second = (frame.geometry() for frame in desk.window.workspace.subWindowList())
    assert not first.intersects(second)
    desk.menu("Window", "1  Overview")
    desk.menu("Window", "Close display")
    assert [d.windowTitle() for d in desk.window.workspace.displays] == ["AIDS deaths"]
    desk.menu("Window", "Close all displays")
    desk.qtbot.waitUntil(lambda: not desk.window.workspace.isVisible())
    desk.press("Show the overview")
    assert desk.settle().sections()
