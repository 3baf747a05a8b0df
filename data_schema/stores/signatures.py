"""Tell by its first bytes what a file is: an archive, a Git LFS pointer or a web page."""

import re
from pathlib import Path
from typing import Literal

from data_schema.errors import CatalogError

Kind = Literal["zip", "tar", "gz", "bz2", "xz"]
# This much of its start tells what a file is. A Git LFS pointer is shorter.
HEAD_BYTES = 1024
_SIGNATURES: dict[Kind, bytes] = {
    "tar": rb".{257}ustar(\x0000|  \x00)",
    "zip": rb"PK(\x03\x04|\x05\x06)",
    "gz": rb"\x1f\x8b\x08",
    "bz2": rb"BZh[1-9]",
    "xz": rb"\xfd7zXZ\x00",
}
# What each other kind is called, and a command that unpacks it.
_UNREAD = {
    # pzstd starts with a frame that readers skip.
    rb"\x28\xb5\x2f\xfd|\x50\x2a\x4d\x18": ("a Zstandard file (.zst)", "tar --zstd -xf"),
    rb"7z\xbc\xaf\x27\x1c": ("a 7-Zip archive (.7z)", "7z x"),
    rb"Rar!\x1a\x07": ("a RAR archive (.rar)", "unrar x"),
    rb"\x04\x22\x4d\x18": ("an LZ4 file (.lz4)", "tar -I lz4 -xf"),
    rb"LZIP\x01": ("an lzip file (.lz)", "tar --lzip -xf"),
    rb"\x89LZO\x00": ("an lzop file (.lzo)", "tar --lzop -xf"),
    rb"\x5d\x00\x00": ("an LZMA file (.lzma)", "tar --lzma -xf"),
    rb"\x1f\x9d": ("a file of Unix's compress (.Z)", "tar -Zxf"),
    rb"PK\x07\x08": ("the first part of a split zip", "7z x"),
}
SUFFIX = r"\.(zip|tar|tgz|tbz2?|txz|tar\.\w+|t?zst|7z|rar)"

_POINTER = rb"version https://(git-lfs|hawser)\.github\.com/spec/v1\r?\n"
_MARKUP = rb"(\xef\xbb\xbf)?\s*<[!?a-zA-Z]"

_HUB = r"(https://(?:huggingface\.co|hf\.co)/datasets/[^/]+/[^/]+)"
_GITHUB = r"(https://github\.com/[^/]+/[^/]+)"
_RAW_ADDRESSES = (
    (_HUB + r"/(?:tree|blob|raw)/(.+)", r"\1/resolve/\2"),
    (_HUB, r"\1/resolve/main"),
    (_GITHUB + r"/(?:tree|blob)/(.+)", r"\1/raw/\2"),
    (_GITHUB, r"\1/raw/HEAD"),
    (r"https://raw\.githubusercontent\.com/([^/]+/[^/]+)/(.+)", r"https://github.com/\1/raw/\2"),
    (r"(https?://.+)/-/(?:tree|blob)/(.+)", r"\1/-/raw/\2"),  # GitLab, on any host
)


def kind_of(head: bytes, location: str) -> Kind | None:
    """Return the kind of archive that starts with `head`, or None. Refuse an unreadable kind."""
    for kind, signature in _SIGNATURES.items():
        if re.match(signature, head, re.DOTALL):
            return kind
    for signature, (name, command) in _UNREAD.items():
        if re.match(signature, head):
            unpack = "Download and unpack" if "://" in location else "Unpack"
            raise CatalogError(
                f"{location} is {name}, which cvforms does not read.\n"
                f"{unpack} it, as with `{command} FILE`, and give the folder. "
                "`pull` also takes a zip, or a tar that is plain, gz, bz2 or xz."
            )
    return None


def is_named_like_archive(location: str) -> bool:
    """Return whether an address is named like an archive, which is only a hint.

    Zenodo's addresses go on after the name: x.zip?download=1, x.zip/content.
    """
    pattern = rf"/[^/]+/(.*/)?[^/]*{SUFFIX}(/content)?(\?|$)"
    return re.search(pattern, location, re.IGNORECASE) is not None


def is_pointer(head: bytes) -> bool:
    return re.match(_POINTER, head) is not None


def explain_placeholder(head: bytes, path: str, location: str) -> str | None:
    """Return the cause and the cure if `head` starts a Git LFS pointer or a web page.

    Hosts and clones give those in place of a file. For any other file, return None.
    """
    on_web = location.startswith(("http://", "https://"))
    if is_pointer(head):
        cause = f"{path} is a Git LFS pointer, not the file itself."
        fetch = "run `git lfs install` and `git lfs pull`"
        if on_web:
            return f"{cause} {_ask_for_raw_files(location)} Or clone the repository, and {fetch}."
        if Path(location).is_dir():
            return f"{cause} In the clone, {fetch}."
        return f"{cause} In the clone that it came from, {fetch}, then copy the files again."
    if re.match(_MARKUP, head) and not path.endswith((".html", ".md")):
        cause = f"{path} is a web page, not the file itself."
        if on_web:
            return f"{cause} {_ask_for_raw_files(location)} It must open without a login."
        return f"{cause} Download it again, from the address of the raw file."
    return None


def _ask_for_raw_files(location: str) -> str:
    if address := raw_address(location):
        return f"Give the address of the raw files, probably <{address}>."
    return "Give the address of the raw files."


def raw_address(location: str) -> str | None:
    """Return the address at which a well-known host serves the files shown at `location`.

    >>> raw_address("https://example.org/lab/forms/-/tree/main/data?ref_type=heads")
    'https://example.org/lab/forms/-/raw/main/data'
    """
    for pattern, replacement in _RAW_ADDRESSES:
        if match := re.fullmatch(pattern, location.partition("?")[0]):
            return match.expand(replacement)
    return None
