"""The static site: the manual, a reference, the lessons with their outputs, and a gallery."""
