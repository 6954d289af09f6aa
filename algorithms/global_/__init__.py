"""Global gamma test and Correlogram."""
