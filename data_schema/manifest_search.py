"""Finding the entries of a few files in a manifest's text, without parsing the whole of it.

The list of `resources` has an entry such as {"path": "forms/n=3/degree=1/...", "rows": 2, ...} for
each data file. The search counts on there being no bracket or brace inside an entry, as in those
that we write. Where there is one, what it cuts out is not JSON, and it raises ValueError.
"""

import json
import re
from collections.abc import Iterator
from typing import Any


def parse_without_resources(text: bytes) -> Any:
    """The manifest as parsed JSON, with its list of resources left empty."""
    opening = re.search(rb'"resources"\s*:\s*\[', text)
    if not opening:
        raise ValueError("there is no list of resources")
    closing = text.index(b"]", opening.end())
    return json.loads(text[: opening.end()] + text[closing:])


def count_files(text: bytes, table: str) -> int:
    """Return how many paths lie in this table's folder."""
    return text.count(f'"{table}/n='.encode())


def entries_in(text: bytes, folder: str) -> Iterator[Any]:
    """The parsed entries of the files in a folder. Each is searched for only when it is needed."""
    path_start = f'"{folder}/'.encode()
    entry_end = 0
    while (path := text.find(path_start, entry_end)) >= 0:
        entry_start = text.rindex(b"{", 0, path)
        entry_end = text.index(b"}", path) + 1
        yield json.loads(text[entry_start:entry_end])
