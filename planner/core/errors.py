"""Faults that the user can mend. Each message names the cause and the remedy."""


class InputError(ValueError):
    """A file, database or rule that can't be used. The command exits with 1."""


class OptionError(InputError):
    """A wrong call, whatever the data. The command exits with 2."""
