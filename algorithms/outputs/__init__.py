"""From results to files, tables and the project."""
