"""Thin-ship wave theory: Michell's integral, its wave pattern, and two hulls side by side."""
