"""Cluster scan and Outbreak scan."""
