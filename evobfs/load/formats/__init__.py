"""One reader for each format. Each yields batches of rows."""
