"""The server trusts nothing from a page: all that one sends passes through here first."""
