"""The served app, above the pages: its server, its header, and getting it ready."""
