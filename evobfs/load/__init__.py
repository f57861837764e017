"""From bytes to the source, target and time of each row.

files/ opens an input, detect/ works out how to read it, and a reader in formats/ yields batches of the chosen
columns. roles.py makes those sources, targets and times, and edge_list.py checks them and hands them on.
"""
