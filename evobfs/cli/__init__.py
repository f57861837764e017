"""The command line: the only layer that knows click, prints or exits."""
