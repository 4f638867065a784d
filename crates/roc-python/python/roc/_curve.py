"""An algebraic function, and what can be computed about it as a whole."""

import math
import os
import sys
from collections.abc import Mapping
from collections.abc import Set as AbstractSet
from dataclasses import replace
from typing import Any, Literal, SupportsIndex

from ._branch import Branch, Branches, LimitingPoint, read_branches
from ._errors import InputError, Undecided
from ._files import Plot
from ._numbers import Json
from ._points import Monodromy, Singularities, SingularPoint, read_monodromy, read_singularities
from ._problem import check_symbols, read_source
from ._setting import MAX_DIGITS, Setting, one_of, whole
from ._spelling import Speller, is_row, library

_INFINITIES = ("inf", "oo", "zoo", "+Infinity", "Infinity")
_LEAST_LISTED = 3
_LONGEST_REPR = 200


def _seconds(timeout: float | None) -> float | None:
    if timeout is None or timeout in (0, math.inf):
        return None
    if isinstance(timeout, str) or not timeout > 0:
        raise InputError("`timeout` must be a number of seconds; None or 0 sets no limit")
    return float(timeout) if timeout < sys.float_info.max else None


def _cache(cache: bool | str | os.PathLike[str]) -> bool | str:
    if cache is True:
        cache = os.environ.get("ROC_CACHE_DIR") or True
    return os.path.abspath(cache) if cache and cache is not True else bool(cache)


def _cache_limit() -> int:
    text = os.environ.get("ROC_CACHE_LIMIT") or str(Setting.cache_limit)
    return whole("ROC_CACHE_LIMIT", int(text) if text.isdecimal() else -1, 0, 2**32 - 1)


def _variables(variables: Any) -> tuple[str, str] | None:
    if variables is None:
        return None
    if isinstance(variables, AbstractSet):
        raise InputError("the order of `variables` matters, so give a pair and not a set")
    names = variables.replace(",", " ").split() if isinstance(variables, str) else variables
    match [name if isinstance(name, str) else Speller().name(name) for name in names]:
        case [independent, dependent]:
            return independent, dependent
    raise InputError("`variables` must be two names: first the independent, then the dependent one")


def _symbols(speller: Speller, variables: Any) -> tuple[tuple[str, Any], ...]:
    """The SymPy symbols of a problem and of its `variables`, each with its name."""
    named = variables if isinstance(variables, list | tuple) else ()
    given = (*named, *speller.symbols.values())
    symbols = (own for own in given if library(own) == "sympy" and own.is_Symbol is True)
    return tuple((speller.name(own), own) for own in symbols)


class Curve:
    """An algebraic function, from a formula, an equation, a system or a matrix.

    >>> Curve("w^3 - w + z").branches()[1].exact_radius
    '2*sqrt(3)/9'

    Args:
        problem: Any text that the `roc` command reads, or the `Path` of a file that holds it;
            an expression, equation, list of equations or matrix of SymPy or Sage; or the matrix H0
            of a pencil.
        pencil: V and optionally M, in det(H0 + z*V - w*M) = 0. The matrices are NumPy arrays,
            pandas frames, other matrices of numbers, or the `Path`s of matrix files.
        variables: The independent and the dependent variable, if the problem leaves that open.
        parameters: An algebraic number for each other symbol.
        egf: Whether the function is an exponential generating function.
        skip_remarks: Whether to skip text that is not understood, with a `Note`, instead of
            refusing it.
        digits: The number of correct significant digits of every enclosure.
        method: "certified" and "local" prove each radius, the latter without finding all singular
            points. "paper" is the paper's numerical method, which proves nothing.
        timeout: The time in seconds after which a call raises `Undecided`. None or 0 sets no limit.
        max_precision: The working precision in bits beyond which a call raises `Undecided`.
        cache: The folder of the cache. True selects that of the `roc` command, and False disables
            caching.

    Raises:
        InputError: The problem cannot be read, or is ambiguous.
    """

    def __init__(
        self,
        problem: Any,
        *pencil: Any,
        variables: Any = None,
        parameters: Mapping[Any, Any] | None = None,
        egf: bool = False,
        skip_remarks: bool = False,
        digits: SupportsIndex = 15,
        method: Literal["certified", "local", "paper"] = "certified",
        timeout: float | None = 600,
        max_precision: SupportsIndex = 1 << 20,
        cache: bool | str | os.PathLike[str] = True,
    ) -> None:
        speller, names = Speller(), _variables(variables)
        source = read_source((problem, *pencil), names, speller)
        values = {
            name if isinstance(name, str) else speller.name(name): speller.scalar(value)
            for name, value in dict(parameters or {}).items()
        }
        self._setting = Setting(
            source,
            names,
            tuple(values.items()),
            egf=bool(egf),
            skip_remarks=bool(skip_remarks),
            method=one_of("method", method, "certified", "local", "paper"),
            digits=whole("digits", digits, 1, MAX_DIGITS),
            timeout=_seconds(timeout),
            max_precision=whole("max_precision", max_precision, 53, 1 << 26),
            cache=_cache(cache),
            cache_limit=_cache_limit(),
            symbols=_symbols(speller, variables),
        )
        self._subject: Json | None = None
        # Parsing is quick, and the timeout is meant for the computations that follow it.
        statements, centre = replace(self._setting, timeout=None).call("read")
        check_symbols(speller, statements, list(values))
        self._setting = replace(self._setting, at=centre or "0")
        self._setting.note(speller.notes)

    def _about(self) -> Json:
        if self._subject is None:
            self._subject = self._setting.ask("subject")
        return self._subject

    @property
    def polynomial(self) -> str:
        """The polynomial to which the problem was reduced, for the centre that it states."""
        return str(self._about()["curve"])

    @property
    def variables(self) -> tuple[str, str]:
        """The independent and the dependent variable."""
        names = self._about()["variables"]
        return names["independent"], names["dependent"]

    @property
    def understood(self) -> tuple[str, ...]:
        """The statements of the problem as they were read. A plain polynomial has none."""
        return tuple(self._about().get("understood", ()))

    @property
    def notes(self) -> tuple[str, ...]:
        """All remarks so far on the input and the answers. Each was also issued as a `Note`."""
        self._about()
        return tuple(self._setting.notes)

    def _at(self, at: Any, digits: SupportsIndex | None) -> Setting:
        if at is None:
            return self._setting.with_digits(digits)
        if isinstance(at, SingularPoint | LimitingPoint):
            if not at._setting.is_same_problem(self._setting):
                raise InputError("this point belongs to another curve: give the centre as a number")
            if at.name is None:
                raise InputError(
                    "this point cannot be used as a centre: take it from `singularities()`"
                )
            at = at.name
        elif not isinstance(at, int) and str(at) in _INFINITIES:
            at = "inf"
        return replace(self._setting.with_digits(digits), at=Speller().scalar(at))

    def branches(self, at: Any = None, *, digits: SupportsIndex | None = None) -> Branches:
        """Every branch that the problem describes, with its radius.

        Args:
            at: The centre: an algebraic number, `math.inf`, or a singular point of this curve. By
                default it is the one that the problem states, or else 0.

        Raises:
            Undecided: Some radius could not be decided. The exception holds the branches that
                were decided, and lower bounds for the others.
        """
        setting = self._at(at, digits)
        return read_branches(setting, setting.ask("radius", exact=False))

    def branch(
        self,
        which: Any = None,
        at: Any = None,
        *,
        near: Any = None,
        digits: SupportsIndex | None = None,
    ) -> Branch:
        """One branch. Its radius is computed on first use, and nothing is computed for the rest.

        Args:
            which: Its label, as in `"w1.2"`; its first terms, as an expression or a list of three
                or more coefficients; or its value at the centre, to the last decimal given. A
                formula has only one branch, and needs none of these.
            at: The centre, as for `branches`.
            near: In place of `which`, the branch whose value at the centre is nearest to this.
        """
        setting = replace(self._at(at, digits), branch=_selector(which, near))
        found = setting.ask("series", terms=1, exact=False)["branches"]
        if len(found) > 1:
            labels = ", ".join(own["label"] for own in found)
            raise InputError(f"there are {len(found)} branches, so select one: {labels}")
        label = found[0]["label"]
        return Branch(replace(setting, branch=setting.branch or label), found[0], has_radius=False)

    def singularities(
        self, at: Any = None, *, digits: SupportsIndex | None = None
    ) -> Singularities:
        """The singular points of the polynomial, in order of distance from the centre `at`."""
        setting = self._at(at, digits)
        answer = setting.ask("singularities")
        points = read_singularities(setting, answer)
        if undecided := answer["shown"]["undecided"]:
            raise Undecided(undecided, tuple(points))
        return points

    def monodromy(self, *, digits: SupportsIndex | None = None) -> Monodromy:
        """The permutations of the sheets, the components, and the genus of each."""
        return read_monodromy(self._setting.with_digits(digits).ask("monodromy"))

    def plot(
        self,
        kind: Literal["plane", "polygon", "growth", "sums"] = "plane",
        at: Any = None,
        *,
        branch: Any = None,
        scale: Literal["auto", "linear", "log"] = "auto",
        max_terms: SupportsIndex = 2048,
    ) -> Plot:
        """A picture, of all branches or of one.

        Args:
            kind: The singular points and circles of convergence; the Newton polygons; the sizes of
                the coefficients; or the partial sums.
            branch: The branch to draw, selected as by the argument `which` of the method `branch`.
            scale: The scale on which the plane shows the distance from the centre.
            max_terms: The largest number of terms that "growth" and "sums" may use.
        """
        answer = replace(self._at(at, None), branch=_selector(branch, None)).ask(
            "plot",
            kind=one_of("kind", kind, "plane", "polygon", "growth", "sums"),
            scale=one_of("scale", scale, "auto", "linear", "log"),
            max_terms=whole("max_terms", max_terms, 1, 1_000_000),
        )
        shown = answer["shown"]
        if shown["undecided"]:
            settled = (Plot(shown["file"], answer["certified"]),) if shown["file"] else ()
            raise Undecided(shown["undecided"], settled)
        return Plot(shown["file"], answer["certified"])

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Curve) and self._setting == other._setting

    def __hash__(self) -> int:
        return hash(self._setting)

    def __repr__(self) -> str:
        source = self._setting.source
        text = source.text or ", ".join(name for name, _ in source.files)
        text = text if len(text) <= _LONGEST_REPR else f"{text[:_LONGEST_REPR]}..."
        values = "".join(f", {name} = {value}" for name, value in self._setting.parameters)
        return f"<Curve {text}{values}>"


def _selector(which: Any, near: Any) -> str | None:
    """The text that selects a branch."""
    if near is not None:
        if which is not None:
            raise InputError("give `which` or `near`, not both")
        return f"~{Speller().text(near)}"
    if is_row(which) and len(which) < _LEAST_LISTED:
        raise InputError(f"a list of first terms needs at least {_LEAST_LISTED} entries")
    if isinstance(which, str) and which.strip() in ("", "all"):
        raise InputError("select a single branch; `Curve(curve.polynomial)` has all the conjugates")
    return None if which is None else Speller().text(which)
