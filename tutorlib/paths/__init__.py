"""Gates as weighted automata, and amplitudes as sums over their paths (chapter 06).

>>> from tutorlib import Circuit
>>> for path in paths(Circuit(1).h(0).h(0), "1"):
...     print(path)
0 → 0 → 1 weighs 1/2
0 → 1 → 1 weighs -1/2
"""

from tutorlib.paths.automaton import edges
from tutorlib.paths.listing import Path, path_sum, paths
from tutorlib.paths.size import count_paths

__all__ = ["Path", "count_paths", "edges", "path_sum", "paths"]
