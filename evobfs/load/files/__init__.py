"""From a path to decoded bytes: folders, globs, partitions, compression and encodings."""
