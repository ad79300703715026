"""The commands, and how what was typed becomes a request."""
