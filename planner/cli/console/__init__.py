"""The terminal itself: safe printing, progress, and how a command ends."""
