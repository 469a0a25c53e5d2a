"""Block-sparse kernels, multigrid, and the iterations built on them."""
