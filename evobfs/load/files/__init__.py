"""From a path to decoded bytes: folders, globs, compression, file signatures and encodings."""
