"""Tables with a row a user: rate cards, creator sheets and lists of users."""
