"""The parts that make a bare shell a boat, each cut to fit the bent panels."""
