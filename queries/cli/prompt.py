"""The prompt of `sql`: a loop that reads statements, with history and completion."""

import os
import re
import sys
from collections.abc import Iterator
from functools import cache
from pathlib import Path

import platformdirs
from prompt_toolkit import PromptSession
from prompt_toolkit.completion import CompleteEvent, Completer, Completion, PathCompleter
from prompt_toolkit.document import Document
from prompt_toolkit.filters import is_searching
from prompt_toolkit.history import FileHistory, History, InMemoryHistory
from prompt_toolkit.key_binding import KeyBindings, KeyPressEvent
from prompt_toolkit.output import create_output

from catalog.errors import InputError
from data_schema.errors import CatalogError
from data_schema.macros import MACROS, TABLE_MACROS
from data_schema.views import relations_of
from queries.cli.destinations import note, warnings_as_notes, wrapped
from queries.cli.output import TEXT_FORMATS
from queries.cli.shell import Shell
from queries.sql.connection import connect
from queries.sql.dot_commands import DOT_COMMANDS
from queries.sql.session import Session
from queries.sql.tokens import is_complete

_PROMPT = "cvforms> "
_ASKS_FOR_HELP = re.compile(r"\s*(help|\?|\\.*|quit|exit)\s*;?\s*", re.IGNORECASE)


def run_prompt(shell: Shell) -> None:
    """Read and run statements until the user leaves."""
    files = shell.session.files
    manifest = files.manifest
    shapes = f"shapes to N = {manifest.shapes_to}" if manifest.shapes_to else "no shapes"
    note(
        f"Catalog: {files.location}",
        f"It has forms to N = {manifest.max_n}, and {shapes}.",
        "End SQL with a semicolon. Try .tables or .help; Ctrl-D leaves.",
    )
    prompt = PromptSession[str](
        _PROMPT,
        prompt_continuation="...> ".rjust(len(_PROMPT)),
        multiline=True,
        key_bindings=_keys(),
        history=_history(),
        completer=_Names(shell.session),
        complete_while_typing=False,
        output=create_output(always_prefer_tty=True),
    )
    while not shell.has_quit:
        try:
            text = prompt.prompt()
        except KeyboardInterrupt:
            continue
        except EOFError:
            return
        _run(shell, text)


def _run(shell: Shell, text: str) -> None:
    """Run what was typed. Neither an error nor Ctrl-C ends the prompt."""
    if _ASKS_FOR_HELP.fullmatch(text):
        note("Commands begin with a dot here: .tables, .schema, .help, or .quit to leave.")
        return
    try:
        with warnings_as_notes():
            shell.run(text)
    except KeyboardInterrupt:
        note("Stopped.")
    except (InputError, CatalogError, OSError) as error:
        note(wrapped(f"Error: {error}"))
    sys.stdout.flush()


def _keys() -> KeyBindings:
    keys = KeyBindings()

    @keys.add("enter", filter=~is_searching)
    def run_or_go_on(event: KeyPressEvent) -> None:
        buffer = event.current_buffer
        if buffer.complete_state and buffer.complete_state.current_completion:
            buffer.complete_state = None  # it takes the name that is chosen in the menu
        elif is_complete(buffer.text) or _ASKS_FOR_HELP.fullmatch(buffer.text):
            buffer.validate_and_handle()
        else:
            buffer.insert_text("\n")

    return keys


def _history() -> History:
    """Return the history of earlier runs, or one for this run if its file cannot be written."""
    path = Path(platformdirs.user_state_dir("cvforms"), "sql_history")
    try:
        path.parent.mkdir(parents=True, exist_ok=True)
        os.close(os.open(path, os.O_RDWR | os.O_CREAT, 0o600))
    except OSError as error:
        note(f"History lasts only for this run. Cannot write {path}: {error.strerror}.")
        return InMemoryHistory()
    return FileHistory(path)


class _Names(Completer):
    """What Tab offers, each with its meaning."""

    def __init__(self, session: Session) -> None:
        self._session = session

    def get_completions(self, document: Document, event: CompleteEvent) -> Iterator[Completion]:
        line = document.current_line_before_cursor.lstrip()
        if path := re.fullmatch(r"\.(?:read|once)\s+(.*)", line):
            yield from PathCompleter(expanduser=True).get_completions(Document(path[1]), event)
            return
        word = re.split(r"\W", line)[-1]
        if word or line.startswith("."):
            for name, meaning in self._offered(line, word, document.text).items():
                if name.lower().startswith(word.lower()):
                    yield Completion(name, -len(word), display_meta=meaning)

    def _offered(self, line: str, word: str, text: str) -> dict[str, str]:
        """Return the names that can end this line, with their meanings, the likeliest first."""
        relations = relations_of(self._session.files.manifest)
        views = {relation.name: relation.description for relation in relations}
        macros = {macro.name: macro.description for macro in MACROS + TABLE_MACROS}
        for kind, name in self._session.definitions:
            if kind != "variable":
                (macros if kind.startswith("macro") else views)[name] = f"Your own {kind}."
        if line == f".{word}":
            return {name: meaning for name, (_, meaning) in DOT_COMMANDS.items()}
        if line.startswith("."):
            choices = {".mode": TEXT_FORMATS, ".timer": ("on", "off")}.get(line.split()[0], ())
            named = {".schema": views, ".macros": macros}.get(line.split()[0], {})
            return dict.fromkeys(choices, "") | named
        if re.search(r"\b(from|join|describe|summarize)\s+\w*$", line, re.IGNORECASE):
            return views | {macro.name: macro.description for macro in TABLE_MACROS}
        in_query = [r for r in relations if re.search(rf"\b{r.name}\b", text, re.IGNORECASE)]
        columns = {c.name: c.description for r in in_query or relations for c in r.columns}
        ours = columns | views | macros
        keywords = (k.upper() if word.isupper() else k for k in _keywords() if k not in ours)
        return ours | dict.fromkeys(keywords, "")


@cache
def _keywords() -> list[str]:
    """Return SQL's keywords, with the reserved ones first: those are the common ones."""
    query = "SELECT keyword_name FROM duckdb_keywords() ORDER BY keyword_category <> 'reserved', 1"
    with connect() as connection:
        return [name for (name,) in connection.execute(query).fetchall()]
