"""The hulls, the tows and the steps by which `shape_fit.py` teaches the fast drag model."""
