"""The menu and the explorer panel. Only `plugin` imports this."""
