"""Rows for the one-step objective, from creators' figures, follower lists and past posts."""
