"""Files that users bring: text in any encoding, and tables as people save them."""

import lazy_loader

__getattr__, __dir__, __all__ = lazy_loader.attach_stub(__name__, __file__)
