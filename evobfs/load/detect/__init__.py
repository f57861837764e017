"""From a sample to the way to read it: dialect, header and columns. No I/O."""
