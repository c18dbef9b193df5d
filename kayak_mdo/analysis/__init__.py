"""Questions about a boat that is already drawn: its curves, its anchor to a tow test, its motor."""
