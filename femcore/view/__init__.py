"""Pictures: pyvista maps and matplotlib drawings."""
