"""Proved radii of convergence, recurrences and asymptotics of algebraic series.

>>> import roc
>>> catalan = roc.Curve("z*w^2 - w + 1").branch(1)
>>> float(catalan.radius), list(catalan.series(6))
(0.25, [1, 1, 2, 5, 14, 42])
"""

from ._asymptotics import AsymptoticPart, Asymptotics
from ._branch import Branch, Branches, LimitingPoint, Value
from ._curve import Curve
from ._errors import InputError, InternalError, LimitError, Note, RocError, Undecided
from ._files import Certificate, Plot
from ._numbers import Algebraic, Ball, Gaussian, Root
from ._points import Component, Loop, Monodromy, Singularities, SingularPoint
from ._recurrence import Equation, Recurrence, Verdict
from ._roc import __version__ as __version__
from ._series import Series

__all__ = [
    "Algebraic",
    "AsymptoticPart",
    "Asymptotics",
    "Ball",
    "Branch",
    "Branches",
    "Certificate",
    "Component",
    "Curve",
    "Equation",
    "Gaussian",
    "InputError",
    "InternalError",
    "LimitError",
    "LimitingPoint",
    "Loop",
    "Monodromy",
    "Note",
    "Plot",
    "Recurrence",
    "RocError",
    "Root",
    "Series",
    "SingularPoint",
    "Singularities",
    "Undecided",
    "Value",
    "Verdict",
]

# This makes tracebacks and pickles refer to each class by its public name.
for _name in __all__:
    globals()[_name].__module__ = __name__
