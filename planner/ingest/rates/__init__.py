"""Tables with a row a user: rate cards, and lists of users."""
