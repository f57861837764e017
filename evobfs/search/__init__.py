"""The algorithms, one to a kernel: arrays in, arrays out."""
