"""The mesh of the water round a hull."""
