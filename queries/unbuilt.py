"""Whether a user's SQL seems to ask for an N that is not built, and so would find no rows.

This reads the query's text, where `n` can also be the user's own name for something else. So it is
grounds for a warning, never for refusing a query.
"""

import re
from collections.abc import Mapping, Sequence
from typing import Any

Parameters = Sequence[Any] | Mapping[str, Any] | None

_CONDITION_ON_N = re.compile(r'\bn"?\s*(?:[<>=]+|in|between)(?:[\s\d()\[\],]|and)+', re.IGNORECASE)
_CODE = re.compile(
    r"""\b(?:form|class|type|tableau)"?\s*(?:=|in)[\s(\[]*'([0-9a-g]+)'""", re.IGNORECASE
)


def asks_beyond(max_n: int, query: str, parameters: Parameters = None) -> bool:
    """True for a condition that a higher N meets, or for a form with more entries than `max_n`.

    >>> [asks_beyond(3, f"FROM forms WHERE {c}") for c in ("n = 3", "n > 2", "form = '3333'")]
    [False, True, True]
    """
    text = _filled(query, parameters or ())
    conditions = " ".join(_CONDITION_ON_N.findall(text))
    asked = [*map(int, re.findall(r"\d{1,9}", conditions)), *map(len, _CODE.findall(text))]
    return ">" in conditions or max(asked, default=0) > max_n


def _filled(query: str, parameters: Sequence[Any] | Mapping[str, Any]) -> str:
    """The query with values in its placeholders, to be read and never run."""
    pairs = parameters.items() if isinstance(parameters, Mapping) else enumerate(parameters, 1)
    values = {str(name): repr(value) for name, value in pairs}
    in_turn = iter(values.values())
    return re.sub(
        r"\?|\$(\w+)", lambda m: values.get(m[1], "") if m[1] else next(in_turn, ""), query
    )
