"""The parts of `benchmarks.race`. Each `by_*` module is one tool's way to answer a task."""
