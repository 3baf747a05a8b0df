"""Confluent Vandermonde forms, and what can be read off one without expanding it."""

from collections.abc import Iterable
from functools import cached_property
from itertools import pairwise
from math import prod
from typing import Literal, cast

from catalog.classes import Class
from catalog.counting import top_degree
from catalog.errors import InputError, whole_number
from catalog.permutations import inverse, permutation_sign, sorting_order
from catalog.row_blocks import Blocks, RowBlock, count_row_blocks, staircase
from catalog.tableaux import Tableau, fill_boxes
from catalog.text.cycles import parse_permutation
from catalog.text.entries import (
    Entries,
    Spelling,
    brackets,
    joined_hint,
    latex_form,
    parse_entries,
)
from catalog.text.objects import items_of
from catalog.values import Value

Kind = Literal["zero", "irregular", "regular", "standard"]


class Form(Value):
    """A confluent Vandermonde form [n_1 ... n_N]: a polynomial in t_1, ..., t_N.

    It is the N by N determinant whose column j holds t_j^n_j / n_j! at the top, and its
    successive derivatives below. For example

                  | t1^2/2  t2  t3 |
        [2 1 1] = | t1      1   1  | = t2 - t3.
                  | 1       0   0  |

    [N-1 ... N-1] is the Vandermonde form: the product of t_i - t_j for i < j, over
    0! 1! ... (N-1)!. Lowering n_j by one differentiates in t_j. Of the N^N forms, the N! standard
    ones are a basis for all; see `kind`. What does not apply to a form of its kind is None.

    Args:
        entries: n_1, ..., n_N, each from 0 to N - 1: integers, or text like "211" or "[2 1 1]".

    Raises:
        InputError: If the entries cannot be read, are out of range or are more than 200, or if
            they are given as a `Class` or a `Tableau`.

    >>> form = Form("57754565")
    >>> form.kind, form.degree, form.type, form.sign
    ('standard', 16, (4, 1, 0, 3, 4, 2, 1, 1), -1)
    >>> form.tableau
    Tableau([4, 8, 5, 3, 1, 2, 7, 6])
    """

    def __init__(self, entries: Spelling) -> None:
        self._refuse_other_kinds(entries)
        values = parse_entries(entries, "form")
        top = len(values) - 1
        if above := [entry for entry in values if entry > top]:
            cure = joined_hint(entries) or "Entries run from 0 to N-1, where N is their number."
            raise InputError(f"Entry {above[0]} is above N-1 = {top}. {cure}")
        super().__init__(values)

    @classmethod
    def from_tableau(cls, tableau: Spelling, reading: Spelling | None = None) -> "Form":
        """Return the form that lists the columns in which a tableau holds N, N - 1, ..., 1.

        Args:
            tableau: A `Tableau`, or anything that spells one.
            reading: A permutation of 1..N to look up in place of N, N - 1, ..., 1. Each order gives
                a basis of its own, and the default gives the standard forms.

        Raises:
            InputError: If the tableau is not one, or the reading is not a permutation of 1..N.

        >>> Form.from_tableau("213"), Form.from_tableau("213", reading="123")
        (Form([2, 1, 1]), Form([1, 1, 2]))
        """
        return cls(Tableau(tableau).read(reading)[0])

    @property
    def monomial_count(self) -> int:
        """The number of monomials in the polynomial, found without expanding it.

        It is the number of nonzero terms in the determinant, since none cancel. A zero form has 0.

        >>> Form("211").monomial_count, Form("57754565").monomial_count
        (2, 2400)
        """
        return prod(max(entry - i + 1, 0) for i, entry in enumerate(sorted(self.entries)))

    @property
    def row_block_count(self) -> int:
        """The number of terms that `expand_row_blocks` gives, found without expanding.

        Each is a product of minors, one for each group of equal entries. A zero form has 0.

        >>> Form("2233").row_block_count
        3
        """
        return count_row_blocks(self.entries)

    @property
    def is_zero(self) -> bool:
        """Whether the polynomial is identically 0.

        It is when the sorted entries fall below 0, 1, 2, ... somewhere: then some k columns of the
        determinant are nonzero in fewer than k rows.

        >>> Form("111").is_zero, Form("211").is_zero
        (True, False)
        """
        return any(entry < i for i, entry in enumerate(sorted(self.entries)))

    @property
    def kind(self) -> Kind:
        """The narrowest kind that fits: "zero", "irregular", "regular" or "standard".

        A form is zero if its polynomial vanishes. Any other is regular if its sorted entries rise
        by at most 1 at each step, and irregular if not. A regular form is standard if it is read
        from a `Tableau`. The N! standard forms are a basis of the span of all forms.

        >>> [Form(entries).kind for entries in ("111", "022", "122", "221")]
        ['zero', 'irregular', 'regular', 'standard']
        """
        if self.is_zero:
            return "zero"
        if self.class_ is None:
            return "irregular"
        return "regular" if self.tableau is None else "standard"

    @property
    def degree(self) -> int | None:
        """The total degree of every monomial: the sum of the entries less N(N - 1)/2.

        It is None for a zero form.

        >>> Form("222").degree, Form("211").degree, Form("111").degree
        (3, 1, None)
        """
        return None if self.is_zero else sum(self.entries) - top_degree(self.n)

    @property
    def derivative_orders(self) -> Entries:
        """How often to differentiate [N-1 ... N-1] in each variable to get this form: N - 1 - n_j.

        >>> Form("3221").derivative_orders
        (0, 1, 1, 2)
        """
        return tuple(self.n - 1 - entry for entry in self.entries)

    @property
    def variable_blocks(self) -> Blocks:
        """The variables, counted from 1, grouped by equal entries, least entry first.

        The polynomial changes sign when two variables of one block are swapped.

        >>> Form("3221").variable_blocks
        ((4,), (2, 3), (1,))
        """
        return tuple(
            tuple(j for j, entry in enumerate(self.entries, 1) if entry == value)
            for value in sorted(set(self.entries))
        )

    @property
    def decoding_table(self) -> Blocks:
        """For each of the `variable_blocks`, the powers that its columns hold from the top down.

        A column with entry n holds the powers n, n - 1, ..., 0 of its variable, and zeros below.
        A row-block picks from each block's list as many powers as the block has variables, and
        never picks the same place twice.

        >>> Form("3221").decoding_table
        ((1, 0), (2, 1, 0), (3, 2, 1, 0))
        """
        return tuple(tuple(range(entry, -1, -1)) for entry in sorted(set(self.entries)))

    @cached_property
    def standard_permutation(self) -> Entries:
        """The entries replaced by their ranks 1..N, least first, with ties from left to right.

        >>> Form("3221").standard_permutation
        (4, 2, 3, 1)
        """
        return tuple([rank + 1 for rank in inverse(sorting_order(self.entries))])

    @property
    def type(self) -> Entries | None:
        """The exponents of the characteristic monomial, or None for a zero form.

        That monomial is the term of the determinant in which the columns, in the order of their
        entries, take the rows from the top down. So exponent j is n_j + 1 less item j of the
        `standard_permutation`. The coefficient is `sign` over the factorials of the exponents.

        >>> Form("211").type  # t2, in t2 - t3
        (0, 1, 0)
        """
        if self.is_zero:
            return None
        ranked = zip(self, self.standard_permutation, strict=True)
        return tuple(entry - rank + 1 for entry, rank in ranked)

    @property
    def sign(self) -> int | None:
        """The parity of the `standard_permutation`, as +1 or -1, or None for a zero form.

        It is the sign with which the polynomial contains the monomial whose exponents are `type`.

        >>> Form("211").sign, Form("121").sign
        (1, -1)
        """
        return None if self.is_zero else permutation_sign(self.entries)

    @cached_property
    def class_(self) -> Class | None:
        """The `type` in falling order, as a `Class`; None unless the form is regular or standard.

        Two such forms have the same class just when their entries differ only in order.

        >>> Form("211").class_, Form("022").class_
        (Class([1, 0, 0]), None)
        """
        ordered = sorted(self.entries)
        if self.is_zero or any(b - a > 1 for a, b in pairwise(ordered)):
            return None
        return Class([entry - i for i, entry in enumerate(ordered)])

    @cached_property
    def tableau(self) -> Tableau | None:
        """The `Tableau` that a standard form is read from, or None for any other form.

        It holds N, N - 1, ..., 1 in the columns n_1, ..., n_N. `from_tableau` is the inverse.

        >>> Form("211").tableau, Form("112").tableau
        (Tableau([2, 1, 3]), None)
        """
        if self.class_ is None:
            return None
        # Entry j names the column of N - j, and a column is filled from the bottom up.
        tableau = Tableau(fill_boxes(self.entries))
        return tableau if tableau.class_ == self.class_ else None

    @property
    def complement(self) -> "Form | None":
        """The standard form of the flipped `tableau`, or None if this form is not standard.

        The flip turns each k into N + 1 - k. The two forms' degrees add up to N(N - 1)/2.

        >>> Form("222").complement, Form("57754565").complement
        (Form([2, 1, 0]), Form([6, 6, 5, 3, 4, 7, 6, 3]))
        """
        return None if self.tableau is None else Form.from_tableau(self.tableau.flip())

    @property
    def leading_row_block(self) -> RowBlock | None:
        """The first term of `expand_row_blocks`, found without expanding; None for a zero form.

        It is the product of minors that contains the monomial whose exponents are `type`.

        >>> Form("3221").leading_row_block
        RowBlock(sign=-1, blocks=((1,), (1, 0), (0,)))
        """
        return None if self.sign is None else RowBlock(self.sign, staircase(self.entries))

    @property
    def smoothed(self) -> "Form | None":
        """The regular form with the same `standard_permutation`, and the same `type` up to order.

        Its sorted entries have no gaps, and its degree is the same, but in general it is another
        polynomial. A regular form gives itself, and a zero form gives None.

        >>> print(Form("224455").smoothed)
        [2 3 3 4 5 5]
        """
        if self.type is None:
            return None
        columns = Class(sorted(self.type, reverse=True)).sorted_form
        return Form([columns[rank - 1] for rank in self.standard_permutation])

    def zero_rule(self) -> list[tuple[int, "Form"]]:
        """Return the steps that rewrite a form with one entry 0: each a (sign, form) equal to it.

        A column with entry 0 is (1, 0, ..., 0). Expanding along it shows that the form is
        (-1)^(N-1) times the one in which that 0 becomes N - 1 and every other entry falls by 1.

        The steps stop when no entry is 0 or two are. They would never stop for distinct entries,
        whose form is the constant `sign`, so there the list is empty.

        >>> Form("0133").zero_rule()
        [(-1, Form([3, 0, 2, 2])), (1, Form([2, 3, 1, 1]))]
        """
        steps, sign, form = [], 1, self
        while form.entries.count(0) == 1 and len(set(form)) < self.n:
            sign *= (-1) ** (self.n - 1)
            form = Form([(entry - 1) % self.n for entry in form])
            steps.append((sign, form))
        return steps

    def derivative(self, variable: int, order: int = 1) -> "Form | None":
        """Return a partial derivative, which is the form with one entry lowered.

        It is None if that entry would fall below 0, so that a whole column vanishes. A form that
        is returned may still be zero; see `is_zero`.

        Args:
            variable: The j of t_j, from 1 to N.
            order: How many times to differentiate, 0 or more.

        Raises:
            InputError: If either is not a whole number in its range.

        >>> Form("3333").derivative(2), Form("1333").derivative(1, order=2)
        (Form([3, 2, 3, 3]), None)
        """
        if (variable := whole_number(variable, "The variable", 1)) > self.n:
            raise InputError(f"{self} has the variables 1..{self.n}, not {variable}.")
        entries = list(self.entries)
        entries[variable - 1] -= whole_number(order, "The order")
        return Form(entries) if min(entries) >= 0 else None

    def permuted(self, permutation: Spelling) -> tuple[int, "Form"]:
        """Return the polynomial with each t_j replaced by t_p(j), as a sign and a form.

        Entry j moves to place p(j), and the sign is that of the permutation p. The form need not
        be standard; `straighten` writes it in the basis.

        Args:
            permutation: The images p(1), ..., p(N).

        Raises:
            InputError: If it is not a permutation of 1..N.

        >>> Form("221").permuted("231")
        (1, Form([1, 2, 2]))
        >>> Form("222").permuted("213")
        (-1, Form([2, 2, 2]))
        """
        images = parse_permutation(permutation, "permutation")
        if len(images) != self.n:
            raise InputError(f"{self} needs a permutation of 1..{self.n}, not of 1..{len(images)}.")
        return permutation_sign(images), Form([self.entries[j] for j in sorting_order(images)])

    def syzygy(self, order: int = 1) -> list["Form"]:
        """Return forms that add up to 0: this form's nonzero derivatives in t_1, ..., t_N.

        Forms are harmonic, which means that the sum over j of (d/dt_j)^k annihilates them for
        every k > 0.

        Args:
            order: That k: how many times to differentiate in each variable.

        Raises:
            InputError: If the order is not a whole number, 1 or more.

        >>> print(*Form("3333").syzygy(2))
        [1 3 3 3] [3 1 3 3] [3 3 1 3] [3 3 3 1]
        """
        order = whole_number(order, "The order", 1)
        terms = [self.derivative(j, order) for j in range(1, self.n + 1)]
        return [term for term in terms if term is not None and not term.is_zero]

    def __str__(self) -> str:
        return brackets(self.entries)

    def _repr_latex_(self) -> str:
        return f"${latex_form(self.entries)}$"


def why_zero(form: Form) -> str:
    """Return the reason that a zero form vanishes, in words."""
    if max(form) < form.n - 1:
        return f"no entry is N-1 = {form.n - 1}, so the bottom row of the determinant is zero."
    top = next(entry for i, entry in enumerate(sorted(form)) if entry < i)
    columns = sum(entry <= top for entry in form)
    return (
        f"{columns} entries are at most {top}, so {columns} columns are zero below row {top + 1} "
        "and cannot be independent."
    )


def forms_of(forms: Iterable[Spelling]) -> list[Form]:
    """Return several forms, read from their spellings. Text is one form, not its characters."""
    if type(forms) is dict and "forms" in forms:  # a row of `shapes`
        forms = forms["forms"]
    items = items_of(forms, "the forms", ordered=False)
    if items is None:
        return [Form(cast("Spelling", forms))]
    return [Form(form) for form in items]
