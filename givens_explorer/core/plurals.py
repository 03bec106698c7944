"""Counts in sentences."""


def counted(number: int, noun: str) -> str:
    """
    >>> counted(1, "node"), counted(2642, "node")
    ('1 node', '2,642 nodes')
    """
    return f"{number:,} {noun}{'' if number == 1 else 's'}"
