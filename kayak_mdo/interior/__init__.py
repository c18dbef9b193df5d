"""The inside of a boat: whether its crew fits, where its bulkheads stand, and how it floats when swamped."""
