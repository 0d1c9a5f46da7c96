import pytest
from PySide6.QtWidgets import QApplication

from spectrum_py.ui.app.session import Document
from spectrum_py.ui.editors.dialog import EditorDialog


@pytest.fixture
def edit(user_of, botswana):
    """`edit(editor_id, tab_id)` opens an editor and gives its user."""
    dialogs = []

    def open_editor(editor_id, tab_id=None, projection=botswana):
        dialogs.append(EditorDialog(Document(projection), editor_id, None, tab_id))
        # So that the `answer` fixture waits for the dialogs that the editor opens.
        dialogs[-1].setModal(False)
        dialogs[-1].show()
        user = user_of(dialogs[-1])
        user.activate()
        return user

    yield open_editor
    for dialog in dialogs:
        dialog.discard()
        dialog.document.runner.cancel()
        dialog.deleteLater()
    QApplication.clipboard().clear()
