"""From batches of rows to the adjacency-list evolving graph."""
