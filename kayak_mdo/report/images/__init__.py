"""A result's figures as image files."""
