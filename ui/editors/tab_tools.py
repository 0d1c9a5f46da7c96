"""The buttons that only one tab has: reading curves, the survey, and tables to pick from."""

from collections.abc import Mapping
from functools import partial

from PySide6.QtWidgets import QFormLayout, QMenu

from spectrum_py.errors import Cancelled
from spectrum_py.formats.curves.templates import TEMPLATES, write_template
from spectrum_py.i18n import _
from spectrum_py.projection.defaults.aim_manual import EPIDEMIC_START
from spectrum_py.projection.inputs.epidemic import pattern_kind
from spectrum_py.scenarios import (
    with_mortality_matched,
    with_mortality_pattern,
    with_regional_start,
)

from ..dialogs.file_dialogs import choose_spreadsheet_name, choose_to_open, spreadsheet_filter
from ..dialogs.preview import epp_filter
from ..dialogs.table_preview import ask_for_curve
from ..grid.input_grid import Command
from ..widgets.country_picker import CountryDialog, CountryPicker
from ..widgets.messages import plain_item
from .attachments import AttachmentBar
from .input_panel import InputPanel
from .last_round import read_last_round
from .marriage_table import MarriageTable
from .survey_dialog import SurveyDialog


def add_tools(tab_id: str, panel: InputPanel) -> None:
    if tab_id == "prevalence":
        _add_curve_tools(panel)
    elif tab_id == "age_and_sex":
        panel.add_button(_("Enter DHS data…"), partial(_enter_survey, panel))
    elif tab_id == "life_expectancy":
        panel.add_button(_("Match the UN's mortality"), partial(_match_mortality, panel))
    elif tab_id == "mortality_pattern":
        panel.add_button(_("Take a country's pattern…"), partial(_borrow_mortality, panel))
    elif tab_id == "last_round":
        panel.add_button(_("Read last year's file…"), partial(read_last_round, panel))
    elif tab_id == "orphans":
        panel.add_in_place_of_grid(marriage := MarriageTable(panel))
        marriage.follow_draft()
    if tab_id in ("prevalence", "ranges"):
        bar = AttachmentBar(panel.draft, regions=tab_id == "prevalence")
        panel.add_under_buttons(bar)
        bar.follow_draft()


def _add_menu(panel: InputPanel, text: str, commands: Mapping[str, Command]) -> None:
    button = panel.add_button(text)
    menu = QMenu(button)
    for label, command in commands.items():
        action = menu.addAction(plain_item(label))
        action.triggered.connect(lambda _checked=False, command=command: panel.attempt(command))
    button.setMenu(menu)


def _add_curve_tools(panel: InputPanel) -> None:
    readers = {
        _("Read EPP file…"): epp_filter(),
        _("Read EPP CSV…"): spreadsheet_filter(),
        _("Read Workbook…"): spreadsheet_filter(),
    }
    for label, filters in readers.items():
        panel.add_button(label, partial(_read_curve, panel, label.rstrip("…"), filters))
    templates = {
        _(label): partial(_save_template, panel, layout) for layout, label in TEMPLATES.items()
    }
    _add_menu(panel, _("Save a template"), templates)
    starts = {
        f"{year}  {_(region)}": partial(_take_start_year, panel, region)
        for region, year in EPIDEMIC_START.items()
    }
    _add_menu(panel, _("First year by region"), starts)


def _read_curve(panel: InputPanel, title: str, filters: str) -> str | None:
    if not (path := choose_to_open(panel, title, filters)):
        return None
    try:
        file = ask_for_curve(panel, path, panel.draft.value)
    except Cancelled:
        return None
    if file is None:
        return None
    panel.draft.replace(file.apply(), title, ["prevalence"])
    return file.summary[0]


def _save_template(panel: InputPanel, layout: str) -> str | None:
    if not (path := choose_spreadsheet_name(panel, _("Save a template"), _(TEMPLATES[layout]))):
        return None
    write_template(layout, path)
    return _("Saved as “{file}”.").format(file=path.name)


def _take_start_year(panel: InputPanel, region: str) -> None:
    projection = with_regional_start(panel.draft.value, region)
    panel.draft.replace(projection, _("First year by region"), ["epidemic_start"])


def _enter_survey(panel: InputPanel) -> str | None:
    dialog = SurveyDialog(panel.draft.value, panel)
    accepted = dialog.exec()
    dialog.deleteLater()
    if not accepted:
        return None
    ratios = f"{pattern_kind(dialog.rescaled)}_ratios"
    panel.draft.replace(dialog.rescaled, dialog.windowTitle(), [ratios])
    remark = _("The pattern is rescaled to the survey of {year}.")
    return remark.format(year=dialog.rescaled["survey_year"])


def _match_mortality(panel: InputPanel) -> str:
    projection = with_mortality_matched(panel.draft.value)
    panel.draft.replace(projection, _("Match the UN's mortality"), ["life_expectancy"])
    return _("Mortality without AIDS is now the UN's, less this projection's AIDS deaths.")


def _borrow_mortality(panel: InputPanel) -> str | None:
    dialog = MortalityPatternDialog(panel)
    accepted = dialog.exec()
    dialog.deleteLater()
    if not accepted or (country := dialog.picker.country) is None:
        return None
    projection = with_mortality_pattern(panel.draft.value, country)
    panel.draft.replace(projection, dialog.windowTitle(), ["mortality_pattern"])
    return _("{country}: its age pattern of mortality is in use.").format(country=country.label)


class MortalityPatternDialog(CountryDialog):
    def __init__(self, panel: InputPanel) -> None:
        picker = CountryPicker(panel.draft.value.country)
        form = picker.layout()
        assert isinstance(form, QFormLayout)
        form.setRowVisible(picker.variants, False)  # They differ in fertility alone.
        note = _("Take a country's age pattern of mortality. Your life expectancy sets its level.")
        super().__init__(panel, _("Mortality pattern"), note, picker)
