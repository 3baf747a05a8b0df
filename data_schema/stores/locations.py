"""From what the user names, a path or a URL, to the place that it means."""

import os
import re
from urllib.parse import urlsplit

from catalog.errors import InputError, for_caller
from data_schema.errors import CatalogError, missing_extra
from data_schema.layout import ATLAS, MANIFEST
from data_schema.runtime.paths import user_path
from data_schema.stores import Folder, Source, Store
from data_schema.stores.signatures import HEAD_BYTES, is_named_like_archive, kind_of

Location = str | os.PathLike[str] | None


def open_source(location: Location) -> Source:
    """Return the place of a catalog that is read where it lies. Refuse an archive."""
    source = locate(location)
    if _is_archive(source):
        pull = for_caller(terminal="`cvforms pull ARCHIVE`", python="`builder.pull(archive)`")
        raise CatalogError(
            f"{source.location} is an archive, and this needs a catalog's folder. "
            f"Make one with {pull}, or unzip it."
        )
    return source


def locate(location: Location) -> Source:
    """Return the place that a location names: by default $CVFORMS_CATALOG or ./cvforms-data."""
    text = os.fspath(location or os.environ.get("CVFORMS_CATALOG") or "cvforms-data")
    url = "://" in text and re.fullmatch(r"\s*([a-z][a-z0-9+]+)://(.*?)\s*", text, re.IGNORECASE)
    if not url:
        return Folder(_folder(str(user_path(text).absolute())) or "/")
    scheme, text = url[1].lower(), f"{url[1].lower()}://{url[2]}"
    if scheme == "file":
        from urllib.request import url2pathname

        return locate(url2pathname(urlsplit(text).path))
    if scheme == "s3" and url[2].strip("/"):
        try:
            from data_schema.stores.s3 import Bucket
        except ImportError as error:
            raise missing_extra("An s3:// catalog", "s3") from error
        return Bucket(_folder(text))
    if scheme in ("http", "https") and re.match(r"([\w.-]+|\[[\d:a-f]+\])(:\d+)?([/?#]|$)", url[2]):
        from data_schema.stores.web import Web

        parts = urlsplit(text)
        port = re.search(r":(\d+)$", parts.netloc)
        if port and (len(port[1]) > 5 or not 1 <= int(port[1]) <= 65535):
            raise InputError(f"{port[1]} is no port: ports run from 1 to 65535. Check the URL.")
        return Web(parts._replace(path=_folder(parts.path), fragment="").geturl())
    raise InputError(f"Cannot open {text!r}. Give a folder, https://host/path or s3://bucket/path.")


def open_store(location: Location) -> Store:
    """Return the place of a catalog that is to be listed or written. Refuse a web server."""
    source = open_source(location)
    if not isinstance(source, Store):
        pull = for_caller(terminal="`cvforms pull URL`", python="`builder.pull(url)`")
        raise InputError(
            f"This needs a folder or an s3:// URL, and {source.location} is a web server. "
            f"{pull} makes a checked copy of it."
        )
    return source


def _is_archive(source: Source) -> bool:
    """Return whether a place is an archive. A URL is asked only if its name suggests one."""
    if isinstance(source, Folder):
        try:
            if not source.path("").is_file():
                return False
            with source.open("") as file:
                return kind_of(file.read(HEAD_BYTES), source.location) is not None
        except OSError:
            return False
    if not is_named_like_archive(source.location):
        return False
    from data_schema.stores.remote_files import RemoteFile, first_bytes

    return kind_of(first_bytes(RemoteFile(source)), source.location) is not None


def _folder(path: str) -> str:
    """Return a catalog's folder, though people also give its manifest or its atlas."""
    parent, _, name = path.replace(os.sep, "/").rpartition("/")
    return path[: len(parent)] if name in (MANIFEST, ATLAS) else path.rstrip("/")


def empty_folder(location: Location | None) -> str | None:
    """Return the folder that is named if no catalog is built in it, and otherwise None."""
    source = open_source(location)
    return source.location if isinstance(source, Folder) and not source.find_manifest() else None
