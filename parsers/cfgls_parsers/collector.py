"""Keeping Python's cycle collector out of the engines."""

import gc
from collections.abc import Iterator
from contextlib import contextmanager


@contextmanager
def collector_paused() -> Iterator[None]:
    """A chart is many small objects that all die together, by reference counting.

    Left on, the collector walks them again and again while they grow, for up to half the time of a parse.
    """
    was_enabled = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if was_enabled:
            gc.enable()
