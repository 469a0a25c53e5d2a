"""From a shape to a mesh with named faces."""
