"""The `proofkit` command. Each subcommand is a module with a `command`, imported on use."""

import gc
import importlib
import io
import os
import sys
from collections.abc import Sequence
from contextlib import suppress
from typing import NoReturn

import click

from proofkit.errors import InputError, Rejected, Undecided, describe_crash
from proofkit.format.text import printable

_MODULES = {
    "check": "check",
    "list": "listing",
    "show": "show",
    "render": "render",
    "prove": "prove",
    "solve": "solve",
    "coefficients": "coefficients",
    "collision": "collision",
    "rules": "rules",
    "schema": "schema",
    "plugin": "plugin",
}
_EXTRAS = {"numpy", "scipy"}


class _Commands(click.Group):
    def list_commands(self, ctx: click.Context) -> list[str]:
        return list(_MODULES)

    def get_command(self, ctx: click.Context, cmd_name: str) -> click.Command | None:
        if cmd_name not in _MODULES:
            return None
        command: click.Command = importlib.import_module(f"{__name__}.{_MODULES[cmd_name]}").command
        return command


@click.group(cls=_Commands, context_settings={"help_option_names": ["-h", "--help"]})
@click.version_option(package_name="proofkit", prog_name="proofkit")
def proofkit() -> None:
    """Check, read and find computer-assisted proofs about SDP rounding.

    Exit codes: 0 proved, 1 rejected, 2 bad input, 3 incomplete, 4 a checker crashed.
    """


def run(arguments: Sequence[str]) -> int:
    """Run a command line and return its exit code. A command returns its own code, or None."""
    try:
        try:
            with proofkit.make_context("proofkit", list(arguments)) as context:
                code = proofkit.invoke(context)
        except click.exceptions.Exit as stop:
            code = stop.exit_code
        sys.stdout.flush()
    except click.ClickException as error:
        error.show()
        return 2
    except InputError as error:
        return _fail(2, f"error: {error}")
    except Rejected as error:
        return _fail(1, f"rejected: {error}")
    except Undecided as error:
        return _fail(3, f"incomplete: {error}")
    except (KeyboardInterrupt, click.Abort):
        return _fail(130, "interrupted")
    except BrokenPipeError:
        return 141
    except OSError as error:
        return _fail(2, f"error: {error.filename or 'output'}: {error.strerror or error}")
    except (Exception, SystemExit) as error:
        if isinstance(error, ModuleNotFoundError) and error.name in _EXTRAS:
            advice = "install proofkit with its extras, as in pip install '.[prove,solve]'"
            return _fail(2, f"error: this command needs {error.name}; {advice}")
        if os.environ.get("PROOFKIT_DEBUG"):
            raise
        advice = "set PROOFKIT_DEBUG=1 for a traceback"
        return _fail(4, f"crashed: {describe_crash(error)}; {advice}")
    return int(code or 0)


def main() -> NoReturn:
    # A run builds many lasting objects and few cycles, so frequent collection only costs time.
    gc.set_threshold(100_000)
    for name in ("stdout", "stderr"):
        if (stream := getattr(sys, name)) is None:  # closed by the shell, as with 2>&-
            setattr(sys, name, io.StringIO())
        elif isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="backslashreplace")
    code = run(sys.argv[1:])
    try:
        sys.stdout.flush()
    except OSError:
        # Python would try the dead stream once more on exit, and print a traceback.
        os.dup2(os.open(os.devnull, os.O_WRONLY), 1)
    gc.freeze()
    sys.exit(code)


def _fail(code: int, message: str) -> int:
    with suppress(OSError):
        click.echo(printable(message), err=True)
    return code
