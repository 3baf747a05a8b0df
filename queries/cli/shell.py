"""Scripts at the terminal: where each answer goes, and the dot commands that steer that."""

import time
from dataclasses import replace

from catalog.errors import InputError
from data_schema.runtime.paths import user_path
from queries.cli.destinations import note, refuse_own_input, wrapped, write
from queries.cli.output import ROW_FORMATS, TEXT_FORMATS, Listing, choose_format
from queries.sql.query import Query
from queries.sql.session import Notes, Session, has_answer
from queries.sql.statements import Statement

_SWITCH = {"on": True, "off": False}


class Shell:
    """A session whose answers are put out as `listing` asks. Dot commands change that."""

    def __init__(self, session: Session, listing: Listing) -> None:
        self.session, self._listing = session, listing
        self.has_quit = self._timer = False
        self._once: str | None = None

    def run(self, script: str, file: str | None = None) -> None:
        """Check a whole script, and then run it."""
        statements = self.session.checked(script, file)
        self._check(statements)
        said: set[str] = set()  # a note on a definition is not repeated where it is used
        has_printed = False
        for statement in statements:
            if statement.verb == "dot" and not has_answer(statement):
                self._set(statement)
                if self.has_quit:
                    return
                continue
            started = time.perf_counter()
            query, notes = self.session.run(statement)
            notes = tuple(text for text in map(self._fitted, notes) if text not in said)
            if query is None:
                said.update(notes)
                note(*notes)
            else:
                if has_printed and not self._once:
                    write(["\n"], None)
                has_printed |= not self._once
                self._emit(statement, query, notes)
            if self._timer:
                note(f"Time: {time.perf_counter() - started:.3f} s")
        if not self._listing.at_prompt and all(s.verb in ("create", "drop") for s in statements):
            note("The script has no query, and what it defines lasts only for this run.")

    def _fitted(self, text: str) -> str:
        return wrapped(text) if self._listing.at_prompt else text

    def _emit(self, statement: Statement, query: Query, notes: Notes) -> None:
        listing, once, self._once = self._listing, self._once, None
        if once:
            listing = replace(listing, format=None, output=once)
        done = "Replaced" if once and user_path(once).is_file() else "Wrote"
        rows = query.rows(notes)
        if statement.verb == "explain" and listing.is_plain and _is_table(listing):
            write([f"{row['explain_value'].rstrip()}\n" for row in rows], listing.output)
            note(*notes)
        else:
            listing.emit(rows)
        if once and listing.at_prompt:
            note(f"{done} {once}.")

    def _set(self, statement: Statement) -> None:
        name, argument = statement.name, statement.query
        if name == "once":
            self._once = argument
        elif name == "timer":
            self._timer = _SWITCH[argument.lower()]
        elif name == "mode" and argument:
            self._listing = self._in_mode(argument)
        elif name == "mode":
            now = self._listing.format or "table"
            note(self._fitted(f"The format is {now}. Choose from {', '.join(TEXT_FORMATS)}."))
        else:
            self.has_quit = True

    def _in_mode(self, mode: str) -> Listing:
        """Return the listing in a format. The table is the usual one, which fits a terminal."""
        is_usual = mode.lower() == "table" and self._listing.output is None
        return replace(self._listing, format=None if is_usual else mode.lower())

    def _check(self, statements: list[Statement]) -> None:
        """Refuse a script with a wrong setting, or with answers that could not be told apart."""
        listing, once, answers = self._listing, None, list[tuple[Statement, Listing]]()
        is_diverted = bool(self._once)
        files = {statement.file for statement in statements}
        for statement in statements:
            if has_answer(statement):
                answers += [] if is_diverted else [(statement, listing)]
                once, is_diverted = None, False
            elif statement.verb == "dot":
                _check_setting(statement, files)
                if statement.name == "once" and once:
                    raise once.error("No answer comes between this .once and the next.")
                if statement.name == "once":
                    once, is_diverted = statement, True
                elif statement.name == "mode" and statement.query:
                    listing = self._in_mode(statement.query)
        if listing.at_prompt:  # what is pasted runs as it would if it were typed
            return
        if answers[1:] and not all(_is_table(how) and not how.output for _, how in answers):
            raise answers[1][0].error(
                f"The script has {len(answers)} answers, and only printed tables take several. "
                "Keep one, or put .once FILE before each of the others."
            )
        for file in files:
            refuse_own_input(file, listing.output)
        if once:
            raise once.error("No answer follows this .once. Put a query after it.")
        if not statements or (not answers and (listing.output or listing.count)):
            raise InputError("Give one SQL query, such as 'FROM degrees'; this text has 0.")


def _is_table(listing: Listing) -> bool:
    return not listing.count and (
        choose_format(listing.format, listing.output, ROW_FORMATS) in (None, "table")
    )


def _check_setting(statement: Statement, files: set[str | None]) -> None:
    """Refuse a dot command's wrong argument. `files` are those that the script came from."""
    name, argument = statement.name, statement.query
    if name == "timer" and argument.lower() not in _SWITCH:
        raise statement.error("Write .timer on, or .timer off.")
    if name == "mode" and argument and argument.lower() not in TEXT_FORMATS:
        raise statement.error(
            f"There is no such format to print in. Choose from {', '.join(TEXT_FORMATS)}. "
            "For Parquet or .xlsx, use .once FILE."
        )
    if name == "once":
        try:
            choose_format(None, "." if argument == "-" else argument, ROW_FORMATS)
            if not (folder := user_path(argument).parent).is_dir():
                raise InputError(f"There is no folder {folder}. Make it, or name another file.")
            for file in files:
                refuse_own_input(file, argument)
        except InputError as error:
            raise statement.error(str(error)) from None
