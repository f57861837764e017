"""Search temporal edge lists forward and backward in time."""

__version__ = "0.1.0"
