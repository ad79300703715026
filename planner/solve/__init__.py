"""Maximise a submodular function under a budget. Users are numbers; nothing here is a network."""
