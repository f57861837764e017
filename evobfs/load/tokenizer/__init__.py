"""From UTF-8 text to records and cells, for both detection and the text reader."""
