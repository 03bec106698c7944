"""The paper's figures, as a page and as an HTML report."""
