"""Records that kernels change in place, declared once as classes.

mypy checks a kernel against the class, and the kernel is given an element of an array of `dtype_of` that class.
"""

from typing import TypeAlias, get_args

import numpy as np
from numpy.typing import NDArray

Real: TypeAlias = np.float32
Reals: TypeAlias = NDArray[np.float32]
Records: TypeAlias = NDArray[np.void]
Number: TypeAlias = float | np.float32  # what a caller may give for a Real


def dtype_of(record: type) -> np.dtype[np.void]:
    """The structured type with the class's fields, those of its bases first.

    A field is `Real`, `int`, `bool`, or an array that is `Annotated` with its shape.
    """
    declared = (field for kind in reversed(record.__mro__[:-1]) for field in kind.__annotations__.items())
    return np.dtype([(name, _field_type(annotation)) for name, annotation in declared], align=True)


def _field_type(annotation: type) -> np.dtype[np.generic]:
    if not get_args(annotation):
        return np.dtype(annotation)
    array, *shape = get_args(annotation)
    _, dtype = get_args(array)
    (scalar,) = get_args(dtype)
    return np.dtype((scalar, tuple(shape)))
