"""What stands between a caller and the public functions: it takes other libraries' objects, and issues warnings."""
