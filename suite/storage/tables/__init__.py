"""The one reader for tables of numbers, in any format. See docs/tables.md."""

from .precision import Precision
from .reading import parse_table, read_table, split_part
from .selection import select_columns
from .table import Table

__all__ = ["Precision", "Table", "parse_table", "read_table", "select_columns", "split_part"]
