"""From a plywood design to flat parts on sheets: unfolding, joints, stitches and nesting."""
