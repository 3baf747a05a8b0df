"""What a catalog holds and where: tables, columns, the manifest and the folder layout.

This package serves `builder` and `queries`; it has no public Python API of its own.
"""
