"""What a catalog holds and where: tables, columns, the manifest and the folder layout.

This package serves `builder` and `queries`; it has no public Python API of its own.
"""

import lazy_loader

__getattr__, __dir__, __all__ = lazy_loader.attach_stub(__name__, __file__)
