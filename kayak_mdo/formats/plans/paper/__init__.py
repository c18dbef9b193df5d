"""A drawing as plain data, and its DXF, SVG and PDF."""
