"""Looking around a saved result: in a pyvista window, or in a page that needs only a browser."""
