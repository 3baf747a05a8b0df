"""From what the user names, a path or a URL, to the place that it means."""

import os
from pathlib import Path

from data_schema.layout import MANIFEST
from data_schema.stores import Folder

Location = str | os.PathLike[str] | None


def open_store(location: Location) -> Folder:
    """The place that a location names: by default $CVFORMS_CATALOG, then ./cvforms-data."""
    text = os.fspath(location or os.environ.get("CVFORMS_CATALOG") or "cvforms-data")
    path = Path(text).expanduser().absolute()
    return Folder(str(path.parent if path.name == MANIFEST else path))


open_source = open_store
