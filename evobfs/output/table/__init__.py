"""Tables for people to read: on a terminal, or as aligned plain text."""

from evobfs.output.table.plain import write_table
from evobfs.output.table.terminal import show_table

__all__ = ["show_table", "write_table"]
