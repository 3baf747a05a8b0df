"""Confluent Vandermonde forms and their mathematics. Nothing here reads or writes a file.

The terms follow D. K. Sunko, "Evaluation and spanning sets of confluent Vandermonde forms".
"""

from catalog.classes import Class, classes_of
from catalog.counting import mahonian_numbers, ribbon_counts
from catalog.errors import InputError
from catalog.forms import Form
from catalog.ranking import rank, unrank
from catalog.ribbons import Ribbon
from catalog.row_blocks import RowBlock
from catalog.tableaux import Tableau

__all__ = [
    "Class",
    "Form",
    "InputError",
    "Ribbon",
    "RowBlock",
    "Tableau",
    "classes_of",
    "mahonian_numbers",
    "rank",
    "ribbon_counts",
    "unrank",
]
