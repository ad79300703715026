"""Other plans worth knowing about: at other budgets, and without one of the hires."""
