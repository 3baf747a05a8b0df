"""What classes, tableaux and forms share: each is an immutable list of entries."""

from collections.abc import Iterator
from dataclasses import dataclass

from catalog.errors import InputError
from catalog.text.entries import Entries, parens
from catalog.text.words import a_type


@dataclass(frozen=True, order=True, repr=False)
class Value:
    """An immutable list of whole numbers: the base of `Form`, `Class` and `Tableau`.

    A value has a length, can be iterated over and can be a key. Values of one kind compare by
    their entries, as tuples do. Values of two kinds are never equal.

    Args:
        entries: The numbers, which are kept as the tuple `entries`.

    >>> from cvforms import Class, Form
    >>> Form("210").entries, Form("121") < Form("211"), Form("210") == Class("210")
    ((2, 1, 0), True, False)
    """

    entries: Entries

    def _refuse_other_kinds(self, given: object) -> None:
        """Refuse a value of another kind, such as a `Class` that is given for a `Form`.

        A class's entries would pass for a zero form, and give a wrong answer in silence.
        """
        if isinstance(given, Value) and not isinstance(given, type(self)):
            raise InputError(
                f"{given!r} is not {a_type(self)}. Convert it, with form.class_, "
                "form.tableau, tableau.class_, class_.sorted_form or Form.from_tableau(tableau)."
            )

    @property
    def n(self) -> int:
        """N, the number of entries: a form's variables, or the boxes of a class or a tableau.

        >>> from cvforms import Form
        >>> Form("3221").n
        4
        """
        return len(self.entries)

    def __iter__(self) -> Iterator[int]:
        return iter(self.entries)

    def __len__(self) -> int:
        return len(self.entries)

    def __str__(self) -> str:
        return parens(self.entries)

    def __repr__(self) -> str:
        return f"{type(self).__name__}({list(self.entries)})"
