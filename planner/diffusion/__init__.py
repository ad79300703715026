"""Influence that spreads by chance: reverse reachable (RR) sets and forward simulation."""
