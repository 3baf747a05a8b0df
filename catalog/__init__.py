"""Confluent Vandermonde forms and their mathematics. Nothing here reads or writes a file.

The terms follow D. K. Sunko, "Evaluation and spanning sets of confluent Vandermonde forms".
"""

from catalog.bargmann import bargmann_product, expand_hermite, gram_matrix
from catalog.classes import Class, classes_of
from catalog.counting import mahonian_numbers, ribbon_counts
from catalog.errors import InputError
from catalog.expansion import expand_monomials, expand_row_blocks
from catalog.forms import Form
from catalog.polynomials import evaluate, symmetrized_derivative, to_flint, to_sympy
from catalog.ranking import rank, unrank
from catalog.ribbons import Ribbon
from catalog.shapes.counting import shape_counts
from catalog.shapes.derivatives import derivative_span, rim, triple_product
from catalog.shapes.expansion import expand_slater, shape_polynomial
from catalog.shapes.selection import shape_basis
from catalog.straightening import straighten
from catalog.tableaux import Tableau

__all__ = [
    "Class",
    "Form",
    "InputError",
    "Ribbon",
    "Tableau",
    "bargmann_product",
    "classes_of",
    "derivative_span",
    "evaluate",
    "expand_hermite",
    "expand_monomials",
    "expand_row_blocks",
    "expand_slater",
    "gram_matrix",
    "mahonian_numbers",
    "rank",
    "ribbon_counts",
    "rim",
    "shape_basis",
    "shape_counts",
    "shape_polynomial",
    "straighten",
    "symmetrized_derivative",
    "to_flint",
    "to_sympy",
    "triple_product",
    "unrank",
]
