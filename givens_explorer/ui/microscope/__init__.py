"""The Microscope: one rotation at a time, by hand."""
