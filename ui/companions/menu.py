"""The Models menu."""

from collections.abc import Callable
from pathlib import Path
from typing import TYPE_CHECKING

from PySide6.QtCore import QObject
from PySide6.QtWidgets import QMenu, QWidget

from spectrum_py.companions import MODELS
from spectrum_py.i18n import _

from ..app.session import Session, UnsavedModel
from ..dialogs.file_dialogs import choose_to_open, file_filter
from ..displays.display import Display
from ..widgets.messages import errors_shown, plain_tip

if TYPE_CHECKING:
    from .screen import ModelScreen

Show = Callable[[Display], object]


class Models(QObject):
    """Opens models. One that is already open comes to the front, with its inputs as they are."""

    def __init__(self, menu: QMenu, session: Session, show: Show) -> None:
        super().__init__(menu)
        self._menu, self._session, self._show = menu, session, show
        self._open: dict[str | Path, Display] = {}

    def start(self, name: str) -> None:
        self._present(name)

    def open_file(self, path: Path) -> None:
        """Raises InputError."""
        self._present(path.resolve())

    def recover(self, lost: UnsavedModel) -> None:
        from .screen import ModelScreen

        path = None if lost.path in self._open else lost.path
        screen = ModelScreen(self._session, lost.inputs, path, kept=False)
        self._open.setdefault(path or lost.inputs.model.name, screen)
        self._show(self._followed(screen))

    def reopen(self, old: Display) -> None:
        """The screen that another window has, with its unsaved inputs."""
        from .screen import ModelScreen

        assert isinstance(old, ModelScreen)
        screen = self._open[old.path.resolve() if old.path else old.model.name] = old.reopened()
        self._show(self._followed(screen))

    def choose_file(self) -> None:
        from spectrum_py.companions.files import SUFFIX

        parent: QWidget | None = self._menu.parentWidget()
        kind = file_filter(_("Spectrum-Py model"), SUFFIX)
        if path := choose_to_open(parent, _("Open a saved model"), kind):
            with errors_shown(parent):
                self.open_file(path)

    def _present(self, key: str | Path) -> None:
        from spectrum_py.companions.files import read_assumptions

        from .screen import ModelScreen

        if key not in self._open:
            if isinstance(key, Path):
                screen = ModelScreen(self._session, read_assumptions(key), key)
            else:
                screen = ModelScreen(self._session, MODELS[key].assumptions())
            self._open[key] = self._followed(screen)
        self._show(self._open[key])

    def _followed(self, screen: "ModelScreen") -> Display:
        screen.open_requested.connect(self.choose_file)
        screen.closed.connect(self._forget)
        screen.saved_as.connect(self._rename)
        return screen

    def _forget(self, screen: Display) -> None:
        self._open = {key: other for key, other in self._open.items() if other is not screen}

    def _rename(self, screen: Display, path: Path) -> None:
        kept = {k: s for k, s in self._open.items() if isinstance(k, str) or s is not screen}
        self._open = {**kept, path.resolve(): screen}


def fill_models_menu(menu: QMenu, session: Session, show: Show) -> Models:
    models = Models(menu, session, show)
    menu.setToolTipsVisible(True)
    for name, model in MODELS.items():
        action = menu.addAction(_(model.label))
        action.setToolTip(plain_tip(_(model.purpose)))
        action.triggered.connect(lambda _checked=False, name=name: models.start(name))
    menu.addSeparator()
    menu.addAction(_("Open a saved model…")).triggered.connect(models.choose_file)
    return models
