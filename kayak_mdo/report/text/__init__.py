"""A result in words and rows of text, for the terminal and the page alike."""
