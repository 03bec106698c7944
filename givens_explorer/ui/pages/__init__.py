"""The pages: each works served or as the last line of a notebook cell."""
