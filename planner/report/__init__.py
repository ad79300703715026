"""A stored plan, put into words, charts and sheets. Nothing here runs the model."""
