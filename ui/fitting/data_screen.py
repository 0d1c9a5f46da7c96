"""Entering surveillance data, and switching sites and surveys on and off."""

from collections.abc import Callable, Sequence
from dataclasses import replace

from PySide6.QtWidgets import QComboBox, QHBoxLayout, QMenu, QVBoxLayout, QWidget

from spectrum_py.errors import InputError
from spectrum_py.formats.surveillance_table import read_surveillance_table, write_surveillance_table
from spectrum_py.i18n import N_, _, format_number
from spectrum_py.projection import Projection
from spectrum_py.projection.surveillance import (
    KINDS,
    SITE_KINDS,
    SURVEY_KINDS,
    Group,
    Observation,
    check_groups,
    new_group,
    with_group,
)
from spectrum_py.reports.charts.fit_charts import fit_chart

from ..app.background import in_background
from ..app.session import Session
from ..charts.chart_view import ChartView
from ..dialogs.file_dialogs import choose_spreadsheet_name, choose_to_open, spreadsheet_filter
from ..displays.screen import Screen
from ..grid.input_grid import push_button
from ..widgets.flow import FlowLayout
from ..widgets.messages import ask
from ..widgets.style import GAP, SMALL, WIDE, button
from ..widgets.tabs import TabStrip
from .group_dialog import GroupDialog
from .tables import GroupTable, table_of
from .widgets import DataGrid, SwitchList, ask_name, fill_choices, guarded, stacked

_TABLES = KINDS | {"size": N_("Population aged 15–49")}


class DataScreen(Screen):
    """Each edit goes straight into the projection, as one step of Undo."""

    def __init__(self, session: Session) -> None:
        super().__init__(session)
        self.setWindowTitle(_("Surveillance data"))
        self.groups, self.kinds, self._kind = QComboBox(), TabStrip(), next(iter(_TABLES))
        self.groups.setAccessibleName(_("Region or sub-population"))
        self.groups.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToContents)
        self.kinds.setAccessibleName(_("Kind of data"))
        for name in _TABLES.values():
            self.kinds.add(_(name))
        self.switches = SwitchList(self._add_row, self._rename_row, self._remove_row)
        self.data, self.chart = DataGrid(), ChartView()
        self.add_group = button(
            _("Add a region or sub-population…"), self._command(self._add_group), "plus"
        )
        self.settings = button(_("Settings…"), self._command(self._edit_group))
        self.remove_group = button(_("Remove"), self._command(self._remove_group))
        files = push_button(_("All data in one spreadsheet"))
        files.setMenu(menu := QMenu(files))
        self.read = menu.addAction(_("Read surveillance data…"), self._command(self._read))
        self.save = menu.addAction(
            _("Save these data…"), self._command(lambda: self._write(self._all))
        )
        self.template = menu.addAction(
            _("Save a template…"), self._command(lambda: self._write(()))
        )

        commands, table = FlowLayout(), QWidget()
        for widget in (
            self.groups,
            self.settings,
            self.remove_group,
            self.add_group,
            files,
        ):
            commands.addWidget(widget)
        row = QHBoxLayout(table)
        row.setContentsMargins(0, 0, 0, 0)
        row.addWidget(self.switches)
        row.addWidget(self.data, 1)
        column = QVBoxLayout(self)
        column.setContentsMargins(WIDE, GAP, GAP, GAP)
        column.addLayout(commands)
        column.addWidget(self.kinds)
        column.setSpacing(SMALL)
        column.addWidget(stacked((table, 17), (self.chart, 14)), 1)
        self.setFocusProxy(self.add_group)
        self.groups.activated.connect(self.refresh)
        self.kinds.clicked.connect(lambda index: self.show_kind(list(_TABLES)[index]))
        self.switches.switched.connect(self._switch)
        self.data.edited.connect(lambda table, text: self._set_group(table.group, text))

    @property
    def _projection(self) -> Projection:
        assert self.session.current
        return self.session.current.projection

    @property
    def _all(self) -> tuple[Group, ...]:
        return self._projection.surveillance

    @property
    def _table(self) -> GroupTable:
        group = self._all[self.groups.currentIndex()]
        return table_of(group, self._kind, self._projection.years)

    def _command(self, command: Callable[[], object]) -> Callable[[], None]:
        return guarded(self, lambda: self.may_leave() and command())

    def may_leave(self) -> bool:
        return self.data.finish_typing()

    def show_kind(self, kind: str) -> None:
        if self.may_leave():
            self._kind = kind
        self.refresh()

    def refresh(self) -> None:
        groups, kind = self._all, self._kind
        self.kinds.mark(list(_TABLES).index(kind))
        self.setFocusProxy(self.groups if groups else self.add_group)
        fill_choices(self.groups, [group.name for group in groups])
        for each in (self.groups, self.kinds, self.settings, self.remove_group, self.chart):
            each.setVisible(bool(groups))
        self.save.setEnabled(bool(groups))
        self.switches.setVisible(bool(groups) and kind != "size")
        if not groups:
            self.data.show_text(
                _(
                    "There are no surveillance data yet. Save a template, fill it in Excel and "
                    "read it here, or add a region and type them in."
                )
            )
            return
        table = self._table
        flags = [
            {each.used for each in self._row(row)} or {True} for row in range(len(table.names))
        ]
        rows = [
            (n or _("All sites"), on.pop() if len(on) == 1 else None)
            for n, on in zip(table.names, flags, strict=True)
        ]
        self.switches.set_rows(rows, editable=kind != "census")
        if table.names or kind == "size":
            self.data.show_table(table, (self.session.current, self.groups.currentIndex(), kind))
        else:
            self.data.show_text(_("There are none of this kind. Press Add to enter one."))
        curve = "incidence" if kind == "incidence" else "prevalence"
        self.chart.set_chart(fit_chart(self._projection, curve, table.group))

    def _set_groups(self, groups: Sequence[Group], text: str) -> None:
        check_groups(groups)
        assert self.session.current
        self.session.current.edit(replace(self._projection, surveillance=tuple(groups)), text)
        self.refresh()

    def _set_group(self, group: Group | None, text: str) -> None:
        self._set_groups(with_group(self._all, self.groups.currentIndex(), group), text)

    def _row(self, row: int, *, every_kind: bool = False) -> list[Observation]:
        """A survey, or a site's values. With `every_kind`, both its sentinel and routine ones."""
        table = self._table
        if table.kind in SURVEY_KINDS:
            return [table.values[row]]
        kinds = SITE_KINDS if every_kind and table.kind in SITE_KINDS else (table.kind,)
        return [
            v for v in table.group.observations if v.kind in kinds and v.name == table.names[row]
        ]

    def _change_row(self, row: int, text: str, **changes: str | bool) -> None:
        group, chosen = self._table.group, self._row(row, every_kind=True)
        values = tuple(replace(v, **changes) if v in chosen else v for v in group.observations)  # type: ignore[arg-type]
        self._set_group(replace(group, observations=values), text)

    def _switch(self, row: int, on: bool) -> None:
        self._change_row(row, _("Switch on") if on else _("Switch off"), used=on)

    def _new_name(self, title: str, old: str = "") -> str:
        table, name = self._table, ask_name(self, title, old)
        if name != old and name in table.names and table.kind in SITE_KINDS:
            raise InputError(_("“{name}” is given twice").format(name=name))
        return name

    def _add_row(self) -> None:
        table, text = self._table, _(_TABLES[self._kind])
        empty = Observation(table.kind, self._new_name(text), table.years[-1], None)
        self._set_group(replace(table.group, observations=(*table.group.observations, empty)), text)
        names = self._table.names
        row = max(k for k, name in enumerate(names) if name == empty.name)
        self.switches.list.setCurrentRow(row)
        self.data.go_to_row(row, first_column=table.kind in SURVEY_KINDS)

    def _rename_row(self, row: int) -> None:
        self._change_row(row, _("Rename"), name=self._new_name(_("Rename"), self._table.names[row]))

    def _remove_row(self, row: int) -> None:
        group, chosen = self._table.group, self._row(row)
        values = tuple(each for each in group.observations if each not in chosen)
        self._set_group(replace(group, observations=values), _("Remove"))

    def _add_group(self) -> None:
        name = "" if self._all else self._projection.title
        self._ask_about_group((*self._all, new_group(name, self._projection)), len(self._all))

    def _edit_group(self) -> None:
        self._ask_about_group(self._all, self.groups.currentIndex())

    def _ask_about_group(self, groups: Sequence[Group], index: int) -> None:
        dialog = GroupDialog(groups, index, self)
        if dialog.exec():
            self._set_groups(dialog.groups, dialog.windowTitle())
            self.groups.setCurrentIndex(index)
            self.refresh()
        dialog.deleteLater()

    def _remove_group(self) -> None:
        question = _("Remove “{name}” and all its data?").format(name=self.groups.currentText())
        if ask(self, question, {"remove": _("Remove"), "keep": _("Cancel")}) == "remove":
            self._set_group(None, _("Remove"))

    def _read(self) -> None:
        title, projection = _("Read surveillance data…").rstrip("…"), self._projection
        if not (path := choose_to_open(self, title, spreadsheet_filter())):
            return
        table = in_background(
            self, title, lambda _progress: read_surveillance_table(path, projection)
        )
        lines = [_("Values in “{file}”:").format(file=path.name)]
        for group in table.groups[:12]:
            counts = (
                f"{_(name)} ({format_number(n)})"
                for kind, name in KINDS.items()
                if (n := len(group.used(kind)))
            )
            lines.append(
                _("{place}: {cause}").format(place=group.name, cause=_("; ").join(counts) or "–")
            )
        lines += ["…"] * (len(table.groups) > 12) + list(table.warnings)
        keep = _("Replace the projection's data") if self._all else _("Use these data")
        if ask(self, "\n\n".join(lines), {"use": keep, "cancel": _("Cancel")}) == "use":
            self._set_groups(table.groups, title)

    def _write(self, groups: Sequence[Group]) -> None:
        title = _("Surveillance data")
        if path := choose_spreadsheet_name(self, title, title):
            write_surveillance_table(path, groups)
            self.session.message_given.emit(_("Saved as “{file}”.").format(file=path.name))
