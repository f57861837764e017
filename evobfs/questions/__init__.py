"""One file for each command: it checks its arguments, calls search/ and gives a Result."""
