"""The exceptions and the warning of this package."""

from collections.abc import Mapping
from decimal import Decimal
from typing import Any


class RocError(Exception):
    """The base class of every exception that this package defines."""


class InputError(RocError, ValueError):
    """The problem or an argument is invalid. The message names the cause."""


class LimitError(InputError):
    """The request exceeds a documented limit."""


class InternalError(RocError):
    """A defect in this package: a consistency check failed, or the compiled code panicked."""


class Undecided(RocError):
    """The limit on time or on precision was reached before the answer was found.

    Attributes:
        settled: Those of the requested branches, points or pictures that were decided by then.
        lower_bounds: A proved lower bound on the radius of each undecided branch, by its label.
        lower_bound: A lower bound for all undecided branches, even if their labels are unknown.
    """

    def __init__(
        self,
        message: str,
        settled: tuple[Any, ...] = (),
        lower_bounds: Mapping[str, Decimal] | None = None,
        lower_bound: Decimal | None = None,
    ) -> None:
        super().__init__(message)
        self.settled = settled
        self.lower_bounds = dict(lower_bounds or {})
        self.lower_bound = min(self.lower_bounds.values(), default=lower_bound)


class Note(UserWarning):
    """A remark on how the input was read, or on what an answer leaves out."""
