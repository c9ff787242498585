"""Settings that all suites share."""

import os

import pytest
from hypothesis import settings

settings.register_profile("course", derandomize=True, deadline=None, database=None, max_examples=60)
settings.load_profile("course")

os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")


def pytest_collectstart(collector: pytest.Collector) -> None:
    """nbval compares a lesson's stored outputs with fresh ones. A picture counts by its alt text, not its pixels."""
    if hasattr(collector, "skip_compare"):
        collector.skip_compare += ("text/html", "stderr")
