from givens_explorer.readers import Options, read


def read_any(file, *, name=None, **keywords):
    """With no `kind`, only an orthogonal table is a matrix."""
    return read(file, Options(**keywords), name)
