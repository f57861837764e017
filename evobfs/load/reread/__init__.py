"""A second reading of an input, which picks rows by their numbers, with all their columns.

recording.py watches the first reading. files.py and tables.py then give the rows, and columns.py lines up their
columns. The other files are one for each format.
"""
