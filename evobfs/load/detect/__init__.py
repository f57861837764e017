"""From a sample to the way to read it: dialect, header, columns and partitions. No I/O."""
