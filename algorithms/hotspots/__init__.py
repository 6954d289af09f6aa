"""Hot spots from points and Hot spots over time."""
