"""Converts the arguments of `Curve` to the text or the files of a problem."""

import io
import numbers
import os
import re
from dataclasses import dataclass
from importlib import import_module
from pathlib import Path
from typing import Any

from . import _roc
from ._errors import InputError
from ._matrices import dense, has_two_axes
from ._spelling import Speller, is_row, library

_PENCIL = ("H0", "V", "M")
# NumPy's codes for the kinds of array that hold numbers and can be passed as a .npy file.
_NUMERIC_KINDS = "biufc"


@dataclass(frozen=True)
class Source:
    """A problem as text, or as the name and contents of each of its files."""

    text: str | None = None
    files: tuple[tuple[str, bytes], ...] = ()


def read_source(
    parts: tuple[Any, ...], variables: tuple[str, str] | None, speller: Speller
) -> Source:
    """The problem that the positional arguments of `Curve` state."""
    if len(parts) == 1 and _is_pencil(parts[0]):
        parts = tuple(parts[0])
    if len(parts) > 1:
        return _pencil(parts, variables, speller)
    (problem,) = parts
    if isinstance(problem, os.PathLike):
        return Source(files=(_file(problem),))
    if isinstance(problem, list | tuple) and not any(map(is_row, problem)):
        if problem and all(isinstance(own, numbers.Number) for own in problem):
            raise InputError(
                "first terms do not determine a function: give its formula or equation"
            )
        return Source(", ".join(map(speller.text, problem)))
    text = speller.text(dense("the matrix", problem) if has_two_axes(problem) else problem)
    is_formula = not isinstance(problem, str) and not re.search(r"[=\[]", text)
    if is_formula and len(speller.symbols) == 1 and variables is None:
        return Source(f"{'y' if 'w' in speller.symbols else 'w'} = {text}")
    return Source(text)


def check_symbols(speller: Speller, statements: list[str], parameters: list[str]) -> None:
    """Refuses a problem in which a symbol, such as `i` or `xy`, was parsed as something else."""
    words = {*re.findall(r"[A-Za-z]\w*", " ".join(statements)), *parameters} - {"I"}
    for name in speller.symbols:
        if name not in words:
            raise InputError(f"the symbol `{name}` would not be read as a symbol: rename it")


def _is_matrix(x: Any) -> bool:
    if isinstance(x, list | tuple):
        return bool(x) and all(map(is_row, x))
    return isinstance(x, os.PathLike) or has_two_axes(x)


def _is_pencil(x: Any) -> bool:
    return is_row(x) and len(x) > 1 and all(map(_is_matrix, x))


def _file(path: os.PathLike[str]) -> tuple[str, bytes]:
    """Reads a file, up to one byte beyond the size limit, which is enough to have it refused."""
    with Path(path).open("rb") as file:
        return os.fsdecode(path), file.read(_roc.MAX_MATRIX_BYTES + 1)


def _dense(name: str, matrix: Any) -> Any:
    if not _is_matrix(matrix):
        raise InputError(f"{name} of the pencil is not a matrix or the path of one")
    return dense(name, matrix) if has_two_axes(matrix) else matrix


def _pencil(parts: tuple[Any, ...], variables: tuple[str, str] | None, speller: Speller) -> Source:
    if len(parts) > len(_PENCIL):
        raise InputError("a pencil must have two or three matrices")
    matrices = [_dense(name, part) for name, part in zip(_PENCIL, parts, strict=False)]
    files = [_stored(name, matrix) for name, matrix in zip(_PENCIL, matrices, strict=False)]
    if None not in files:
        return Source(files=tuple(filter(None, files)))
    if any(isinstance(matrix, os.PathLike) for matrix in matrices):
        raise InputError("if one matrix is a file, the others must be files or numeric arrays")
    h0, v, *m = map(speller.text, matrices)
    if speller.symbols:
        raise InputError("a pencil must have numeric entries: pass a symbolic matrix on its own")
    z, w = variables or ("z", "w")
    size = h0.count("[") - 1
    return Source(f"det({h0} + {z}*{v} - {w}*{m[0] if m else f'eye({size})'}) = 0")


def _stored(name: str, matrix: Any) -> tuple[str, bytes] | None:
    """The name and the contents of a file for a path or a numeric array, and otherwise None."""
    if isinstance(matrix, os.PathLike):
        return _file(matrix)
    if library(matrix) != "numpy" or matrix.dtype.kind not in _NUMERIC_KINDS:
        return None
    contents = io.BytesIO()
    import_module("numpy").save(contents, matrix, allow_pickle=False)
    return name, contents.getvalue()
