"""Bytes -> tables of text, with a reader for each file format."""
