"""The arithmetic behind large answers. Each module loads a heavy library."""

import lazy_loader

__getattr__, __dir__, __all__ = lazy_loader.attach_stub(__name__, __file__)
