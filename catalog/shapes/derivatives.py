"""Programs import these functions from here too. Their home is `conjectures`."""

from catalog.shapes.conjectures import derivative_span, rim, triple_product

__all__ = ["derivative_span", "rim", "triple_product"]
