"""Confluent Vandermonde forms, their catalog, and the shapes of many-fermion wave functions.

Every public name of `catalog`, `queries` and `builder` is here, and is imported on first use.

>>> import cvforms
>>> cvforms.Form("3221").degree
2
"""

import os
from importlib import import_module
from importlib.util import find_spec
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from builder import *  # noqa: F403
    from catalog import *  # noqa: F403
    from queries import *  # noqa: F403

    __version__: str
else:

    def _refuse_namesakes() -> None:
        """Raise an ImportError, without running it, if another module hides one of our packages."""
        root = __file__.rsplit(os.sep, 2)[0]
        for name in ("builder", "catalog", "data_schema", "queries"):
            found = getattr(find_spec(name), "origin", None)
            if found and found.rsplit(os.sep, 2)[:2] != [root, name]:
                path = found.removesuffix(f"{os.sep}__init__.py")
                raise ImportError(
                    f"{path} hides the package `{name}`, which is part of cvforms. "
                    f"Rename it, say to my_{path.rpartition(os.sep)[2]}.",
                    name=name,
                    path=path,
                )

    _refuse_namesakes()
    _HOMES = {
        name: package
        for package in map(import_module, ("builder", "catalog", "queries"))
        for name in package.__all__
    }
    __all__ = sorted(_HOMES)

    def __getattr__(name: str) -> object:
        if name == "__version__":
            return import_module("importlib.metadata").version("cvforms")
        if name not in _HOMES:
            raise AttributeError(f"module 'cvforms' has no attribute {name!r}")
        return globals().setdefault(name, getattr(_HOMES[name], name))

    def __dir__() -> list[str]:
        return [*__all__, "__version__"]
