"""Studies that solve one case many times."""
