"""From the cells of a time column to its distinct times, in order."""
