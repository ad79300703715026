"""The network: built on igraph, and kept as the arrays that kernels read."""
