"""Times and spans: parsing, ordering, buckets and printing."""
