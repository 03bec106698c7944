"""Bytes: archives, encodings, the limits, and the decoders' process."""
