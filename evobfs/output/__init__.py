"""From a Result to text, Parquet or a picture. Knows tables, not graphs."""
