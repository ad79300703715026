"""Plan an influence campaign on a social network."""
