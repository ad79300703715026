"""Which table is the card, and which of its columns hold users, prices and figures."""
