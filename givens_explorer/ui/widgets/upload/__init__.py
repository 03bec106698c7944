"""A visitor's file: its way to the server, its reading, and the form that says how it was read."""
