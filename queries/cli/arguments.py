"""Reading a command's arguments so that none is dropped in silence.

An option that takes a value may be given once, unless it is a setting, or is hidden because the
command ignores it. The marks here go into an option's `Annotated` declaration.
"""

import re
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from inspect import signature
from typing import Any, TypeVar

from typer.core import TyperCommand, TyperOption

from catalog.errors import InputError
from queries.cli.destinations import note

Mark = TypeVar("Mark")
# These neither select nor give input, so a later value replaces an earlier.
_SETTINGS = ("--limit", "--offset", "--format", "--output", "--jobs")


@dataclass(frozen=True)
class Joins:
    """Marks an option whose one value can list several things, as `example` does."""

    example: str


@dataclass(frozen=True)
class Overrides:
    """Marks a flag that leaves these other options without effect."""

    names: tuple[str, ...]


class Command(TyperCommand):
    """A command that accounts for each of its arguments."""

    # What begins with a dash and yet is no option: an SQL comment, such as "-- all\nFROM degrees".
    no_option = re.compile(r"--[^=]*\s")

    def parse_args(self, ctx: Any, args: list[str]) -> list[str]:
        words = list(self._escape_dashes(args))
        _, _, given = self.make_parser(ctx).parse_args(list(words))
        left_over = super().parse_args(ctx, words)
        if not ctx.resilient_parsing:  # as it is while a shell completes a word
            counts = Counter(option for option in given if isinstance(option, TyperOption))
            self._refuse_repeats(counts)
            self._note_overridden(list(counts))
        return left_over

    def _escape_dashes(self, words: Sequence[str]) -> Iterator[str]:
        """Yield the words, with a space before each that the parser would take for an option."""
        options = (option for option in self.params if isinstance(option, TyperOption))
        take_values = {name for option in options if not option.is_flag for name in option.opts}
        is_value = False
        for word in words:
            yield f" {word}" if not is_value and self.no_option.match(word) else word
            is_value = not is_value and word in take_values

    def _refuse_repeats(self, counts: Counter[TyperOption]) -> None:
        for option, count in counts.items():
            if count > 1 and not (option.is_flag or option.hidden or option.opts[0] in _SETTINGS):
                name, joins = option.opts[0], self._mark(option, Joins)
                cure = f"Join the values: {name} {joins.example}." if joins else "Give it once."
                raise InputError(f"{name} is given {count} times. {cure}")

    def _note_overridden(self, given: list[TyperOption]) -> None:
        names = [option.opts[0] for option in given]
        for name, option in zip(names, given, strict=True):
            if overrides := self._mark(option, Overrides):
                idle = [other for other in names if other in overrides.names]
                note(*(f"With {name}, {other} has no effect." for other in idle))

    def _mark(self, option: TyperOption, kind: type[Mark]) -> Mark | None:
        assert self.callback
        declared = signature(self.callback).parameters[str(option.name)].annotation
        return next((mark for mark in declared.__metadata__ if isinstance(mark, kind)), None)


class PolynomialCommand(Command):
    """A command whose argument may begin with a minus sign, as -t1 does."""

    no_option = re.compile(rf"{Command.no_option.pattern}|-[^-oh]")  # -o and -h are options
