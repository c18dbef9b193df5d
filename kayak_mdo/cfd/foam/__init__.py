"""OpenFOAM as a separate program: finding it, its files and dictionaries, and running its solvers."""
