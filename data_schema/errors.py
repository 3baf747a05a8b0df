"""The error for a catalog that cannot give the answer."""

from catalog.errors import for_caller


class CatalogError(Exception):
    """A catalog is missing, damaged, busy or too small. The message names the cure.

    >>> from cvforms import open_catalog
    >>> try:
    ...     open_catalog("nowhere")
    ... except CatalogError as error:
    ...     print(str(error)[:19])
    There is no catalog
    """


def missing_extra(purpose: str, extra: str) -> CatalogError:
    return CatalogError(
        f"{purpose} needs the extra `{extra}`: in a clone of cvforms, run pip install '.[{extra}]'."
    )


def build_command(max_n: int) -> str:
    """Return the command or the call with which the caller would build up to `max_n`."""
    return for_caller(terminal=f"`cvforms build {max_n}`", python=f"`builder.build({max_n}, path)`")
