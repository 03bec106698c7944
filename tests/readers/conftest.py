import pytest

from givens_explorer.core.errors import collect_notes


@pytest.fixture(autouse=True)
def notes():
    """The repairs that were reported during the test."""
    with collect_notes() as gathered:
        yield gathered
