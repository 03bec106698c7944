"""The server trusts nothing from a page: what one may send, and the gate that holds it to that."""
