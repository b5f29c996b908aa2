"""Loading cached kernels without preparing numba's compiler. This is the only use of numba's internals.

Before numba looks into its cache it imports and registers every function that it can compile, and scipy.linalg with
them: a third of a run's time. Cached machine code needs none of that, only numba's memory manager. A compilation
prepares the compiler for itself, so it works as ever afterwards.
"""

from contextlib import suppress
from typing import Any

import numba
from numba.core.caching import FunctionCache

# If a release needed more for cached code, LLVM would end the process and not raise. So later ones load in numba's
# own way until tests/test_compiling.py has passed with them.
OLDEST, NEWEST = (0, 60), (0, 68)


class _QuickCache(FunctionCache):  # type: ignore[misc]
    def load_overload(self, signature: Any, context: Any) -> Any:
        with suppress(Exception):  # numba's own way, below, meets a real fault again and reports it
            from numba.core.runtime import rtsys

            rtsys.initialize(context)
            if loaded := self._load_overload(signature, context):
                return loaded
        return super().load_overload(signature, context)


def enable_caching(compiled: Any) -> None:
    """Raises RuntimeError if there is no folder to write to."""
    if OLDEST <= numba.version_info.short <= NEWEST:
        compiled._cache = _QuickCache(compiled.py_func)
    else:
        compiled.enable_caching()
