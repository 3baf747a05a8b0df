"""The program: its commands, and how their errors and warnings become notes."""

import os
from collections.abc import Iterable, Sequence
from importlib import import_module
from typing import Annotated

import typer

from catalog.errors import InputError, in_terminal
from data_schema.errors import CatalogError
from queries.cli.arguments import Command, PolynomialCommand
from queries.cli.destinations import note, warnings_as_notes

# Each command in the order of the help, with its module in queries.cli.commands.
COMMANDS = {
    **dict.fromkeys(("build", "pull", "pack", "verify", "info"), "catalogs"),
    **dict.fromkeys(("degrees", "classes", "forms", "random"), "lookups"),
    "irreps": "irreps",
    "shapes": "shapes",
    "plot": "lookups",
    "sql": "sql",
    "show": "show",
    **dict.fromkeys(("expand", "eval", "straighten", "decompose"), "polynomials"),
    "weights": "weights",
}
# So that the -1 in `show 2 -1 3 3` is named as an entry, and not as an unknown option.
_TAKE_MINUS_SIGNS = ("show", "expand", "eval", "straighten")


def _print_version(wanted: bool) -> None:
    if wanted:
        from importlib.metadata import version

        print(f"cvforms {version('cvforms')}")
        raise typer.Exit


def cvforms(
    version: Annotated[
        bool,
        typer.Option("--version", callback=_print_version, is_eager=True, help="Show the version."),
    ] = False,
) -> None:
    """A catalog of confluent Vandermonde forms, after D. K. Sunko, "Evaluation and spanning sets
    of confluent Vandermonde forms".

    \b
    Examples:
      cvforms build 9
      cvforms forms 8 --degree 16 --class 44321110
    """


def app_with(names: Iterable[str] = COMMANDS) -> typer.Typer:
    """Return the program with these commands. Each takes some milliseconds to load and prepare."""
    program = typer.Typer(
        callback=cvforms,
        # Plain help loads quickly, and leaves [2 2 3 3] alone where Rich would take it for markup.
        rich_markup_mode=None,
        pretty_exceptions_enable=False,
        context_settings={"help_option_names": ["-h", "--help"]},
    )
    for name in names:
        module = import_module(f"queries.cli.commands.{COMMANDS[name]}")
        command = getattr(module, "eval_" if name == "eval" else name)
        settings = {"ignore_unknown_options": name in _TAKE_MINUS_SIGNS}
        kind = PolynomialCommand if name in ("straighten", "decompose") else Command
        program.command(name, cls=kind, context_settings=settings)(command)
    return program


def exit_status(arguments: Sequence[str]) -> int:
    """Run a command line, and return its exit status. An error becomes a note."""
    program = app_with(arguments[:1]) if arguments and arguments[0] in COMMANDS else app_with()
    try:
        with in_terminal(), warnings_as_notes():
            status = program(list(arguments) or ["--help"], "cvforms", standalone_mode=False)
        return int(status or 0)
    except typer.TyperException as error:
        command = getattr(getattr(error, "ctx", None), "command_path", "cvforms")
        hint = "Quote a value that has spaces. " if "extra argument" in str(error) else ""
        message, status = f"{error.format_message()}\n{hint}See `{command} --help`.", 2
    except InputError as error:
        message, status = str(error), 2
    except (CatalogError, OSError) as error:
        message, status = str(error), 1
    except Exception as error:
        if os.environ.get("CVFORMS_TRACEBACK"):
            raise
        message, status = f"{error!r}\nThis is a bug: CVFORMS_TRACEBACK=1 shows where.", 1
    note(f"Error: {message}")
    return status
