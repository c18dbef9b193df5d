"""Integrals over a hull's sections and triangles, with their gradients."""
