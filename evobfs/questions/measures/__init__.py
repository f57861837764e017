"""The measures that `rank` sorts by. Each gives a value for every node."""
