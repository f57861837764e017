"""What every part may use: arrays, cells, threads, limits, options, results and messages."""
