import asyncio

import pytest


async def wait_until(condition):
    async with asyncio.timeout(120):
        while not condition():
            await asyncio.sleep(0.005)


@pytest.fixture
def until():
    return wait_until
