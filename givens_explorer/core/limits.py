"""The size limit. It imports nothing, since the command's help shows it."""

MAX_DIMENSION = 8192
