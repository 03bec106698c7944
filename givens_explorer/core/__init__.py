"""The values that users hold, their checks and storage, and the measures."""
