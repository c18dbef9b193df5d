"""The formats that hold only triangles or points."""
