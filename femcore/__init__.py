"""The mechanics, on plain floats and arrays in mm, N, MPa, t and s."""
