"""The `spectrum-py` command. Its flags are public; its functions are private."""

import importlib
import os
import sys
from collections.abc import Sequence
from contextlib import suppress
from pathlib import Path

from spectrum_py import api, i18n, workers
from spectrum_py.cli import terminal
from spectrum_py.cli.arguments import COMMANDS, parser
from spectrum_py.errors import InputError
from spectrum_py.formats.io.safe_write import cause_of
from spectrum_py.i18n import _


def main(argv: Sequence[str] | None = None) -> int:
    words = list(sys.argv[1:] if argv is None else argv)
    terminal.prepare_streams()
    i18n.set_language(_language(words))
    try:
        try:
            return _dispatch(words)
        finally:
            sys.stdout.flush()  # Here, where a full disk can still be reported.
    except InputError as error:
        terminal.tell(str(error))
        return 1
    except KeyboardInterrupt:
        terminal.tell(_("Cancelled."))
        return 130
    except BrokenPipeError:
        # The reader, such as `head`, closed the pipe.
        _discard_output()
        return 0
    except OSError as error:
        terminal.tell(_("The results could not be written: {cause}").format(cause=cause_of(error)))
        _discard_output()
        return 1
    except MemoryError:
        terminal.tell(_("There is too little memory. Ask for fewer draws, years or files at once."))
        return 1
    finally:
        workers.stop_all()


def _discard_output() -> None:
    """Or Python would try to write it again at exit, and report the same error."""
    with suppress(OSError):
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())


def _language(words: list[str]) -> str:
    """Known before the flags are parsed, so that their help and errors are in it too."""
    line = f"{' '.join(words)} ".replace("--language=", "--language ")
    chosen = [code for code in i18n.LANGUAGES if f"--language {code} " in line]
    return chosen[0] if chosen else i18n.system_language()


def _names_a_file(word: str) -> bool:
    """A mistyped command must not open the window."""
    if word in COMMANDS or word.startswith("-"):
        return False
    return "." in word or word in api.examples() or Path(word).exists()


def _dispatch(words: list[str]) -> int:
    if not words or _names_a_file(words[0]):
        return importlib.import_module("spectrum_py.ui.launch").main(words)
    arguments = parser().parse_args(words)
    if arguments.version:
        from importlib.metadata import version

        print(f"Spectrum-Py {version('spectrum-py')}")
        return 0
    if arguments.command is None:
        parser().error(_("a command is needed"))
    from spectrum_py.cli import outputs

    outputs.check(arguments)
    if arguments.command == "run":
        from spectrum_py.cli.run_command import run

        return run(arguments)
    if arguments.command == "check":
        from spectrum_py.cli.check_command import check

        return check(arguments)
    if arguments.command == "fit":
        from spectrum_py.cli.fit_command import fit

        return fit(arguments)
    if arguments.command == "scenario":
        from spectrum_py.cli.scenario_command import scenario

        return scenario(arguments)
    from spectrum_py.cli import commands

    return getattr(commands, arguments.command)(arguments)
