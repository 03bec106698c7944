"""What every page stands on: the app, its server, theme and address, and the workers."""
