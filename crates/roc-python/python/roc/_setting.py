"""Everything that an answer depends on, and the single call into the compiled module."""

import json
import operator
import os
import sys
import warnings
from dataclasses import dataclass, field, replace
from types import FrameType
from typing import Any, SupportsIndex

from . import _roc
from ._errors import InputError, Note
from ._numbers import Json
from ._problem import Source

MAX_DIGITS = 100_000
_PACKAGE = os.path.dirname(__file__)


def whole(name: str, value: SupportsIndex, least: int, most: int) -> int:
    """Checks that an argument is an integer in a range, and returns it."""
    try:
        number = operator.index(value)
    except TypeError:
        raise InputError(f"`{name}` must be an integer, not {value!r:.40}") from None
    if not least <= number <= most:
        raise InputError(f"`{name}` must be an integer from {least} to {most}")
    return number


def one_of(name: str, value: str, *choices: str) -> str:
    """Checks that an argument is one of the `choices`, and returns it."""
    if value not in choices:
        raise InputError(f"`{name}` must be one of {', '.join(choices)}; not {value!r:.40}")
    return value


def warn(note: str) -> None:
    """Issues a note as a warning that points to the user's own line of code."""
    level = 1
    frame: FrameType | None = sys._getframe()
    while frame and frame.f_code.co_filename.startswith(_PACKAGE):
        level, frame = level + 1, frame.f_back
    warnings.warn(note, Note, stacklevel=level)


@dataclass(frozen=True)
class Setting:
    """A problem with its options, a centre, and optionally a branch."""

    source: Source
    variables: tuple[str, str] | None = None
    parameters: tuple[tuple[str, str], ...] = ()
    egf: bool = False
    at: str = "0"
    branch: str | None = None
    method: str = "certified"
    digits: int = 15
    timeout: float | None = 600.0
    max_precision: int = 1 << 20
    cache: bool | str = False
    cache_limit: int = 1024
    skip_remarks: bool = False
    # The user's own SymPy symbols, by the names that they were read as.
    symbols: tuple[tuple[str, Any], ...] = field(default=(), compare=False)
    # The notes that have been issued. All settings of one curve share this list.
    notes: list[str] = field(default_factory=list, compare=False)

    def with_digits(self, digits: SupportsIndex | None) -> "Setting":
        """A copy with this number of digits, or the setting itself if `digits` is None."""
        return (
            self if digits is None else replace(self, digits=whole("digits", digits, 1, MAX_DIGITS))
        )

    def is_same_problem(self, other: "Setting") -> bool:
        """Whether both settings have the same curve, whatever their options."""
        own = self.source, self.variables, self.parameters
        return own == (other.source, other.variables, other.parameters)

    def note(self, notes: list[str]) -> None:
        """Issues a warning for each note that has not been issued before."""
        for note in notes:
            if note not in self.notes:
                self.notes.append(note)
                warn(note)

    def call(self, name: str, **question: Any) -> Any:
        """Sends a request to the compiled module, and returns its reply."""
        request = vars(self) | {"source": None, "symbols": None, "text": self.source.text}
        text = json.dumps(request | {"question": {"name": name, **question}})
        return json.loads(_roc.ask(text, list(self.source.files)))

    def ask(self, name: str, **question: Any) -> Json:
        """Requests an answer, and issues its notes as warnings before returning it."""
        answer: Json = self.call(name, **question)
        self.note(answer["notes"] + answer["shown"]["notes"])
        return answer
