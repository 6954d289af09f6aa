"""What hot-spot maps need around the local tests: counting points, steps in time, and patterns over the steps."""
