"""One plan from start to end: rules, search, attribution, baselines and what-ifs."""
