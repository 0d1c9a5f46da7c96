"""The `scenario` command."""

from argparse import Namespace

from spectrum_py import api
from spectrum_py.cli import outputs, terminal
from spectrum_py.errors import InputError
from spectrum_py.i18n import _


def _by_name(flag: str, words: list[str]) -> dict[str, float]:
    values: dict[str, float] = {}
    for word in words:
        name, _equals, text = word.partition("=")
        text = text.removesuffix("%") if flag == "--target" else text
        if name in values:
            raise InputError(_("{flag}: “{name}” is given twice").format(flag=flag, name=name))
        try:
            values[name] = float(text.replace(",", "."))
        except ValueError:
            example = "adult-art=0.7" if flag == "--scale" else "adult-art=90"
            message = _("{flag}: “{word}” is not a name and a number, such as {example}")
            raise InputError(message.format(flag=flag, word=word, example=example)) from None
    return values


def scenario(arguments: Namespace) -> int:
    made = api.scenario(
        api.load(arguments.file),
        arguments.first_year,
        until=arguments.until,
        scale=_by_name("--scale", arguments.scale),
        target=_by_name("--target", arguments.target),
        last_year=arguments.last_year,
        title=arguments.title,
        method=arguments.method,
    )
    outputs.save(made, arguments.output)
    for change in made.changes:
        terminal.tell(change.words())
    return 0
