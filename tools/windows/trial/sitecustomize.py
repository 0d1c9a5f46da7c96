"""Python runs this at each start during the trial under Wine. It is not in the installer."""

import _winapi
import os
import sys

# Wine 8 lacks it. Without it, shutil copies files as it does elsewhere.
del _winapi.CopyFile2


class _OnImport:
    """Finds nothing. It only acts just before two modules are imported."""

    def find_spec(self, name: str, path: object, target: object = None) -> None:
        if name == "PySide6.QtWidgets":
            from PySide6.QtGui import QGuiApplication

            # Wine 8 aborts when Qt asks for the desktop's colours.
            QGuiApplication.setDesktopSettingsAware(False)
        elif name == "spectrum_py.ui.window.application" and "TRIAL_TASK" in os.environ:
            import user

            user.start(os.environ["TRIAL_TASK"])


sys.meta_path.insert(0, _OnImport())
