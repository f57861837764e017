"""From bytes to batches of (source, target, time)."""
