"""Looking over the data for what would mislead: no-data codes, swamping values, ids and stacked copies."""
