"""A table of text, its header, and the words that columns are headed with."""
