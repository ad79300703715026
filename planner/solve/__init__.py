"""Maximise a submodular function under a budget. Nothing here is a network.

A "user" is a number that stands for any element of the ground set: a person, or one of their
offers.
"""
