"""Converts the matrices of other libraries to arrays or lists of rows, with the same entries."""

import numbers
import sys
from importlib import import_module
from typing import Any

from . import _roc
from ._errors import InputError, LimitError
from ._spelling import library

# A double represents every integer up to this size exactly.
_EXACT_IN_DOUBLES = 2**53


def has_two_axes(x: Any) -> bool:
    """Whether `x` is a matrix of NumPy, SciPy, pandas, SymPy, Sage or the like."""
    return len(getattr(x, "shape", ())) == 2 or hasattr(x, "nrows")


def dense(name: str, matrix: Any) -> Any:
    """Converts a matrix to dense form. Its size is checked before any entry is allocated."""
    shape = matrix.shape if hasattr(matrix, "shape") else (matrix.nrows(), matrix.ncols())
    most = _roc.MAX_MATRIX_SIZE
    if any(isinstance(length, numbers.Integral) and int(length) > most for length in shape):
        raise LimitError(f"{name} is {shape[0]} by {shape[1]}, past the limit of {most} by {most}")
    if (masked := sys.modules.get("numpy.ma")) and masked.is_masked(matrix):
        raise InputError(f"{name} is a masked array: fill it first")
    if library(matrix) == "pandas":
        return _of_frame(name, matrix)
    if library(matrix) == "numpy":
        return import_module("numpy").asarray(matrix)
    return matrix.toarray() if hasattr(matrix, "toarray") else matrix


def _of_frame(name: str, frame: Any) -> Any:
    """Converts a frame to an array, or to rows if a common column type would change an entry."""
    if frame.empty or frame.isna().to_numpy().any():
        raise InputError(f"{name} has missing entries: give each a value")
    rows, labels = list(frame.index), list(frame.columns)
    if len(rows) != len(labels):
        shape = f"{len(rows)} by {len(labels)}"
        raise InputError(f"{name} is {shape}: give a square frame, with any labels as its index")
    if rows != labels and set(rows) == set(labels):
        raise InputError(f"{name} has its rows and its columns in different orders: sort both")
    columns = [column.to_numpy() for _, column in frame.items()]
    array = import_module("numpy").column_stack(columns)

    def is_kept(column: Any) -> bool:
        is_whole = column.dtype.kind in "iu"
        is_small = is_whole and all(abs(int(x)) <= _EXACT_IN_DOUBLES for x in column)
        return bool(column.dtype == array.dtype or is_small)

    return array if all(map(is_kept, columns)) else list(zip(*columns, strict=True))
