"""How a craft's components are joined by name, summed and balanced."""
