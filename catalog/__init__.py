"""Confluent Vandermonde forms and their mathematics. Nothing here reads or writes a file.

The terms follow D. K. Sunko, "Evaluation and spanning sets of confluent Vandermonde forms".
"""

import lazy_loader

__getattr__, __dir__, __all__ = lazy_loader.attach_stub(__name__, __file__)
