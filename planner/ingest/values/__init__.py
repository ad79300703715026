"""What one cell means: a number, an amount of money or a user's id."""
