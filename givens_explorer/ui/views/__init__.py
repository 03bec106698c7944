"""The pictures and controls that pages are made of."""
