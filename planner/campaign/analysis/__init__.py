"""What is said about a plan: attribution, what-ifs, community reach and warnings."""
