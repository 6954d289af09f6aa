"""What every test's result shares: its null distribution, its verdict and its summary."""
