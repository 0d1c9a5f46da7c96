"""Help > About: what this program is, what it is not, and whose work it rests on."""

from PySide6.QtWidgets import QMessageBox, QWidget

from spectrum_py.i18n import _

from ..app import appearance
from ..widgets.messages import APPLICATION, message_box


def version() -> str:
    from importlib import metadata

    try:
        return metadata.version("spectrum-py")
    except metadata.PackageNotFoundError:  # A standalone build may carry no metadata.
        return ""


def show_about(parent: QWidget) -> None:
    paragraphs = (
        _("Free software, under the MIT licence. It never uses the network."),
        _(
            "Spectrum-Py is independent of Avenir Health, who make Spectrum, and of UNAIDS. "
            "Neither has reviewed or endorsed it. Its figures are not official estimates."
        ),
        _(
            "Demography: United Nations, World Population Prospects 2024 and 2022 "
            "(CC BY 3.0 IGO), adapted. The classic method follows the AIM 4 manual of the POLICY "
            "Project. The CD4 method is checked against leapfrog (MIT licence). The window uses "
            "Qt, through PySide6 (LGPL)."
        ),
        _("The icons are Phosphor's (MIT licence), from QtAwesome."),
        _("The French, Spanish and Portuguese translations are machine-made."),
    )
    text = "\n\n".join((f"{APPLICATION} {version()}", *paragraphs))
    box = message_box(parent, QMessageBox.Icon.NoIcon, text)
    box.setWindowTitle(_("About Spectrum-Py"))
    box.setIconPixmap(appearance.icon().pixmap(64))
    box.exec()
    box.deleteLater()
