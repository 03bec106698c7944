"""What stands for a page where there is no kernel: in an exported notebook, and on the site.

A *still* is an HTML document of its own, shown in a frame. That of the Race is a saved race.
"""
