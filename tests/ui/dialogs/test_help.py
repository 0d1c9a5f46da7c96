import re

import pytest
from PySide6.QtCore import Qt, QUrl
from PySide6.QtGui import QImage
from PySide6.QtWidgets import QApplication

from spectrum_py import i18n
from spectrum_py.projection import EDITORS
from spectrum_py.ui.dialogs.help import TOPICS, Guide, page


@pytest.fixture
def f1(user_of):
    """`f1(window)` presses F1 there, and gives the topic that opens."""

    def press(window):
        user = user_of(window)
        user.activate()
        user.qtbot.keyClick(QApplication.focusWidget() or window, Qt.Key_F1)
        guide = window.findChild(Guide, options=Qt.FindDirectChildrenOnly)
        assert guide.isVisible() and len(guide.text.toPlainText()) > 200
        guide.close()
        return guide.topic

    return press


@pytest.mark.parametrize("language", i18n.GUIDE_LANGUAGES)
def test_every_topic_has_a_page_whose_links_and_pictures_resolve(qapp, language):
    i18n.set_language(language)
    folder, pictures = page("start").parent, set()
    assert {path.stem for path in folder.glob("*.md")} == set(TOPICS)
    for topic in TOPICS:
        for picture, target in re.findall(r"(!?)\[.*?\]\((.*?)\)", page(topic).read_text("utf-8")):
            if picture:
                assert not QImage(str(folder / target)).isNull(), target
                pictures.add(folder / target)
            else:
                assert target in {f"{each}.md" for each in TOPICS}
    assert pictures == set((folder / "pictures").iterdir())


def test_f1_follows_the_main_windows_screen(desk, f1, botswana):
    assert f1(desk.window) == "start"
    desk.load(botswana)
    assert f1(desk.window) == "displays"
    desk.window.toolbar.projections.setFocus()
    assert f1(desk.window) == "projections"
    desk.menu("Models", "Three compartments")
    assert f1(desk.window) == "models"


def test_f1_follows_each_dialog(desk, answer, f1, botswana):
    topics = {}
    expected = {"new": "projections", "details": "projections", "find": "displays"}
    desk.load(botswana.with_values(range_draws=2))
    for command in expected:
        answer(lambda dialog, id=command: (topics.update({id: f1(dialog)}), dialog.reject()))
        desk.window.menus.actions[command].trigger()
    assert topics == expected
    for editor in EDITORS:
        desk.window.menus.actions[editor.id].trigger()
        assert f1(desk.window) == editor.id


def test_links_can_be_read_in_the_dark_theme(desk):
    desk.menu("Help", "User guide")
    text = desk.window.findChild(Guide).text
    try:
        desk.menu("Options", "Theme", "Dark")
        link = text.document().find("Spectrum file").charFormat()
        assert link.isAnchor() and link.foreground().color().lightness() > 160
    finally:
        desk.menu("Options", "Theme", "Light")


def test_a_link_turns_the_page(desk):
    desk.menu("Help", "User guide")
    guide = desk.window.findChild(Guide)
    guide.text.anchorClicked.emit(QUrl("files.md"))
    assert guide.text.toPlainText().startswith("Reading your files")
