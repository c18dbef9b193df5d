"""Drawings and books for the workshop: moulds and plywood panels."""
