"""The commands and their flags. They are public: a flag may be added, but never changed."""

import argparse
from typing import NoReturn

from spectrum_py.companions import MODELS
from spectrum_py.errors import InputError
from spectrum_py.i18n import LANGUAGES, _
from spectrum_py.projection import INPUTS
from spectrum_py.projection.changes import PUBLIC_SUBJECTS

COMMANDS = (
    "new",
    "template",
    "run",
    "fit",
    "scenario",
    "check",
    "convert",
    "model",
    "countries",
    "indicators",
    "examples",
)

# argparse has no public hook for its own words. tools/update_translations.py lists them.
vars(argparse)["_"] = _


class Parser(argparse.ArgumentParser):
    def error(self, message: str) -> NoReturn:
        raise InputError(
            _("{cause} (see {command} --help)").format(cause=message, command=self.prog)
        )


def parser() -> Parser:
    top = Parser(
        prog="spectrum-py",
        usage="spectrum-py [FILE ...] | COMMAND ...",
        description=_("Project a country's HIV epidemic. With no command, open the window."),
        allow_abbrev=False,
    )
    top.add_argument("--version", action="store_true", help=_("print the version"))
    top.add_argument("--language", choices=LANGUAGES, help=_("by default, the system's"))
    commands = top.add_subparsers(dest="command", metavar="COMMAND", prog="spectrum-py")

    def command(name: str, help: str) -> argparse.ArgumentParser:
        sub = commands.add_parser(name, help=help, description=help, allow_abbrev=False)
        sub.add_argument("--language", choices=LANGUAGES, help=_("by default, the system's"))
        return sub

    _new(command("new", _("Make a projection from the UN's demography and data files.")))
    template = command("template", _("Write an empty spreadsheet for a team's programme data."))
    template.add_argument("sheet", metavar="OUT.xlsx", help=_("or OUT.csv; it must not exist yet"))
    _run(command("run", _("Run projections. With no output flag, print their summaries.")))
    _fit(command("fit", _("Fit the epidemic to clinic and survey data.")))
    _scenario(command("scenario", _("Cut programmes or set targets, and save the scenario.")))
    _check(command("check", _("Check projections, and say where to mend each problem.")))
    _convert(command("convert", _("Turn a Spectrum .PJNZ file into a .spectrum file, or back.")))
    model = command("model", _("Run a companion model."))
    model.add_argument("name", metavar="NAME", help=", ".join(MODELS))
    model.add_argument(
        "input", nargs="?", metavar="INPUT", help=_("saved inputs, a spreadsheet or a projection")
    )
    model.add_argument("--csv", metavar="OUT|-", help=_("write the results; - is standard output"))
    command("countries", _("List the countries that have UN data."))
    command("indicators", _("List the indicators."))
    command("examples", _("List the example projections."))
    return top


def _new(new: argparse.ArgumentParser) -> None:
    add = new.add_argument
    add("--country", required=True, help=_("an ISO code, or the country's name"))
    add("--first-year", type=int, default=1970, metavar="YEAR")
    add("--last-year", type=int, default=2030, metavar="YEAR")
    add("--variant", choices=("low", "medium", "high"), default="medium", help=_("of UN fertility"))
    add(
        "--data",
        action="append",
        metavar="FILE",
        help=_("published estimates, the programme template or a .upd file; it may be repeated"),
    )
    add("--prevalence", metavar="FILE", help=_("an EPP .SPT file, or a CSV or Excel table"))
    add("--prevalence-draws", metavar="FILE.SPU", help=_("EPP's draws, for the ranges"))
    add(
        "--epidemic",
        choices=INPUTS["epidemic"].choices,
        help=_("by default, generalised; with --data, by prevalence"),
    )
    add("--progression", choices=("fast", "slow"), default="fast", help=_("by default, fast"))
    add(
        "--method",
        choices=INPUTS["method"].choices,
        help=_("by default, classic; with --data, cd4"),
    )
    add("--title", help=_("by default, the country's name"))
    add("-o", "--output", required=True, metavar="OUT.spectrum")


def _convert(convert: argparse.ArgumentParser) -> None:
    add = convert.add_argument
    add("file", metavar="FILE", help=_("a .PJNZ file; with --into, a .spectrum file"))
    add(
        "--into",
        metavar="ORIGINAL.PJNZ",
        help=_("write the edits into a copy of the Spectrum file that FILE came from"),
    )
    add("-o", "--output", required=True, metavar="OUT.spectrum|OUT.PJNZ")


def _fit(fit: argparse.ArgumentParser) -> None:
    add = fit.add_argument
    add("file", metavar="FILE", help=_("a .spectrum or .PJNZ file, or an example"))
    add("--data", metavar="TABLE", help=_("a spreadsheet of data, in place of the file's own"))
    add("--seed", type=int, default=0, metavar="N", help=_("the same seed gives the same fit"))
    add(
        "--part",
        choices=("curve", "ratios", "both"),
        default="curve",
        help=_("the curve (by default), the age and sex ratios, or both"),
    )
    add("-o", "--output", required=True, metavar="OUT.spectrum")


def _scenario(scenario: argparse.ArgumentParser) -> None:
    add = scenario.add_argument
    add("file", metavar="FILE", help=_("a .spectrum or .PJNZ file, or an example"))
    add("--from", dest="first_year", type=int, required=True, metavar="YEAR")
    add("--until", type=int, metavar="YEAR", help=_("when a scaling ends, or a target is reached"))
    add("--last-year", type=int, metavar="YEAR", help=_("by default, the file's"))
    for flag, value in (("--scale", "FACTOR"), ("--target", "PERCENT")):
        names = ", ".join(PUBLIC_SUBJECTS)
        add(flag, action="extend", nargs="+", default=[], metavar=f"NAME={value}", help=names)
    add("--method", choices=("cd4",), help=_("first move a classic projection to the CD4 method"))
    add("--title", help=_("by default, the first change in words"))
    add("-o", "--output", required=True, metavar="OUT.spectrum")


def _run(run: argparse.ArgumentParser) -> None:
    add = run.add_argument
    add("files", nargs="+", metavar="FILE", help=_("a .spectrum or .PJNZ file, or an example"))
    add("--method", choices=INPUTS["method"].choices, help=_("by default, each projection's own"))
    add("--draws", type=int, default=0, metavar="N", help=_("add 95%% ranges from N draws"))
    add("--seed", type=int, default=0, metavar="N", help=_("the same seed gives the same ranges"))
    add("--ages", metavar="10-19,15-24,50+", help=_("add rows for these spans of ages"))
    add("--period", metavar="2026-2030", help=_("the years over which scenarios are compared"))
    add("--total", action="store_true", help=_("add the sum of the projections"))
    add("--jobs", type=int, metavar="N", help=_("files run at once; by default, one a core"))
    add("--csv", metavar="OUT|-", help=_("write the results; - is standard output"))
    add("--xlsx", metavar="OUT", help=_("write an Excel workbook"))
    add("--pdf", metavar="OUT", help=_("write a report with charts"))
    add("--brief", metavar="OUT.pdf", help=_("write two pages for a minister"))
    add("--paper", type=str.lower, choices=("a4", "letter"), default="a4")


def _check(check: argparse.ArgumentParser) -> None:
    add = check.add_argument
    add("files", nargs="+", metavar="FILE", help=_("a .spectrum or .PJNZ file, or an example"))
    add("--previous", metavar="FILE", help=_("last year's file, to list what has changed"))
    add("--strict", action="store_true", help=_("exit with status 2 if a serious check fails"))
