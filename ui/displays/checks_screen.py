"""The Checks step: every warning, most serious first, then the notes."""

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QVBoxLayout, QWidget

from spectrum_py.content.blocks import Section, Text
from spectrum_py.i18n import _
from spectrum_py.notices import Level

from ..app.findings import findings, warnings_among
from ..app.session import Session
from ..widgets.labels import PlainLabel
from ..widgets.notice_list import NoticeList
from ..widgets.style import GAP, SUBHEADING, WIDE, scrolling
from .screen import Screen


class ChecksScreen(Screen):
    def __init__(self, session: Session) -> None:
        super().__init__(session)
        sheet = QWidget()
        column = QVBoxLayout(sheet)
        column.setContentsMargins(WIDE, GAP, WIDE, GAP)
        column.setSpacing(GAP)
        self.summary = PlainLabel()
        column.addWidget(self.summary)
        self._headings = {level: PlainLabel(size=SUBHEADING, bold=True) for level in Level}
        self.lists = {level: NoticeList(session.go_to) for level in Level}
        for level in Level:
            column.addWidget(self._headings[level])
            column.addWidget(self.lists[level])
        column.addStretch()
        layout = QVBoxLayout(self)
        layout.setContentsMargins(0, 0, 0, 0)
        layout.addWidget(area := scrolling(sheet))
        area.setFocusPolicy(Qt.FocusPolicy.TabFocus)
        self.setFocusProxy(area)

    def refresh(self) -> None:
        assert self.session.current
        notices = findings(self.session.current)
        if notices is None:
            self.summary.say(_("Calculating the results…"))
        elif not (warnings := warnings_among(notices)):
            self.summary.say(_("Every check has passed."))
        elif warnings[0].level == Level.SERIOUS:
            self.summary.say(
                _("The figures are provisional until the serious warnings are dealt with.")
            )
        else:
            self.summary.say(
                _("No serious check fails. Read the cautions before you use the figures.")
            )
        titles = {
            Level.SERIOUS: _("Serious"),
            Level.CAUTION: _("Cautions"),
            Level.NOTE: _("Notes on what was assumed"),
        }
        for level, shown in self.lists.items():
            shown.set_notices([notice for notice in notices or () if notice.level == level])
            self._headings[level].say(titles[level] if shown.notices else "")

    def sections(self) -> list[Section]:
        if not (document := self.session.current) or findings(document) is None:
            return []
        blocks = [
            Text(self._headings[level].text(), shown.notices)
            for level, shown in self.lists.items()
            if shown.notices
        ]
        return [
            Section(
                f"{_('Checks')} · {document.projection.title}",
                [Text("", [self.summary.text()]), *blocks],
            )
        ]
