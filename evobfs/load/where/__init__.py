"""--where: keep only the rows that meet some conditions."""
