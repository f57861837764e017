"""The exceptions that users see. A message gives the cause and the place, then the remedy on a new line."""


class EvobfsError(Exception):
    """The base of every error that evobfs raises on purpose."""


class InputError(EvobfsError):
    """The input is missing or damaged, or can be read in more than one way."""


class UsageError(EvobfsError):
    """An argument does not fit the graph or the other arguments, such as an unknown node."""


class LimitError(EvobfsError):
    """A stated limit on size or work was passed."""


class OutputError(EvobfsError):
    """A result could not be written."""
