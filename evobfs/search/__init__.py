"""Questions put to a graph. Each returns a Result."""
