"""Cells, sheets and workbooks, and the tables that users keep in them."""
