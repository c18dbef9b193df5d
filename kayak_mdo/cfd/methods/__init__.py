"""One module for each kind of CFD run."""
