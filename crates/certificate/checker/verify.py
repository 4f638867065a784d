"""Check a certificate of radii of convergence, as docs/certificates.md defines it.

`python3 verify.py FILE` exits with 0 if every claim follows from the file, 1 if one does not or
stays undecided, 2 if the file is no certificate, and 3 if python-flint is missing.

This checker shares no code with roc. Every decision is exact, or is a comparison of Arb balls,
which is true only if it holds for all their members: `not a < b` never stands for `a >= b`.
"""

import json
import re
import sys
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import contextmanager, suppress
from functools import partial, reduce
from io import BytesIO
from itertools import combinations, groupby, pairwise, zip_longest
from types import NoneType
from typing import Any, Literal, NamedTuple, NewType, TypeVar, get_args, get_origin

try:
    from flint import acb, acb_poly, arb, arb_poly, ctx, fmpq, fmpq_mpoly_ctx, fmpz
    from flint import fmpq_mpoly as Poly
except ImportError:
    print("python-flint is missing: pip install 'python-flint>=0.9'", file=sys.stderr)
    sys.exit(3)

PROVED, NOT_PROVED, NO_CERTIFICATE = 0, 1, 2
MAGIC, VERSION, KIND, CHECKSUM_BYTES = b"\x89ROC\r\n\x1a\n", 1, "certificate", 32
SWEEP, COVER, REDUCTION = METHODS = "sweep", "cover", "reduction"
POLE, BRANCH_POINT, INFINITE = "pole", "branch-point", "inf"
DYADIC = re.compile(r"(-?[0-9]+)\*2\^([-+]?[0-9]{1,18})")
DECIMAL = re.compile(r"(-?[0-9]+)(?:\.([0-9]+))?(?:[eE]([-+]?[0-9]{1,18}))?")

# Limits that keep time and memory bounded. What needs more is not proved.
MAX_FILE_BYTES, MAX_DEGREE, MAX_ORDER, NEWTON_STEPS = 1 << 30, 1000, 100, 12
MAX_PRODUCT_BITS, MAX_EXACT_BITS = 1 << 29, 1 << 33  # One product; all the exact ones together.
MAX_HEAD_BITS, MAX_STEP_BITS = 1 << 35, 1 << 32  # All the products of one expansion.
MIN_BITS, MAX_BITS = 128, 1 << 17  # The ends of the precision ladder.
MAX_STATED_BITS = 1 << 20  # The format's limit on a field `bits`.
MAX_HINT, GUARD_BITS = 512, 64  # Above MAX_HINT the ladder finds the precision itself.
SETTLED_BITS = 10  # A bound that is this accurate does not fail because of rounding.
TUBE_FACTORS = (8, 2)  # The tube's radius r, in units of |q F0|.
MAX_EXPONENT, MAX_CUTS, SQUARES_PER_PATCH = 1 << 20, 1 << 13, 1 << 14  # Of a cover.
MAX_COVER_BITS = 1 << 16  # The length of an exact distance.
CRITICAL_SHARE = 4  # A junction's critical point is within its spread over this.
SHOWN_DIGITS, SHOWN_TERMS, SHOWN_CHARACTERS = 10, 4, 200
SHOWN_SLACK = 1.001  # Covers the rounding of a bound to the digits shown.

RING = fmpq_mpoly_ctx.get(("z", "w", "I"), "lex")  # A Poly is kept reduced modulo I^2 + 1.
Z, W, UNIT = RING.gens()
ZERO, ONE = RING.constant(0), RING.constant(1)
T = TypeVar("T")
exact_bits_spent = 0


class UnprovedError(Exception):
    """A condition is false, or stays undecided. A malformed file raises ValueError instead."""


def expect(condition: bool, message: str) -> None:
    if not condition:
        raise ValueError(message)


def require(condition: bool | None, message: str) -> None:
    proved(condition or None, message)


def proved(answer: T | None, message: str) -> T:
    if answer is None:
        raise UnprovedError(message)
    return answer


@contextmanager
def inside(place: str) -> Iterator[None]:
    try:
        yield
    except UnprovedError as error:
        raise UnprovedError(f"{place}: {error}") from None


def quoted(text: str) -> str:
    return ascii(text[:SHOWN_CHARACTERS]) + ("..." if len(text) > SHOWN_CHARACTERS else "")


# Exact polynomials over the Gaussian rationals
def times(a: Poly, b: Poly) -> Poly:
    """The product, whose size is charged first: a short file can describe a vast polynomial."""
    global exact_bits_spent
    dz, dw, di = (int(i + j) + 1 for i, j in zip(a.degrees(), b.degrees()))
    height = sum(max((x.height_bits() for x in p.coeffs()), default=0) for p in (a, b))
    size = min(len(a) * len(b), abs(dz * dw * di)) * (height + GUARD_BITS)
    exact_bits_spent += size
    require(size <= MAX_PRODUCT_BITS and exact_bits_spent <= MAX_EXACT_BITS, "too much algebra")
    return a * b % (UNIT * UNIT + 1)


def power(base: Poly, exponent: int) -> Poly:
    if exponent <= 1:
        return base if exponent else ONE
    half = power(base, exponent // 2)
    return times(times(half, half), base) if exponent % 2 else times(half, half)


def divide(a: Poly, b: Poly) -> tuple[Poly, Poly]:
    """The quotient, and a remainder that is zero exactly if b divides a."""
    conjugate = ONE if b.degrees()[2] == 0 else b.compose(Z, W, -UNIT)
    return divmod(times(a, conjugate), times(b, conjugate))


def degree(p: Poly) -> int:
    return int(p.degrees()[0])


def leading(p: Poly) -> Poly:
    return p[degree(p), 0, 0] + p[degree(p), 0, 1] * UNIT


def integral(p: Poly) -> Poly:
    return p * reduce(fmpz.lcm, (a.q for a in p.coeffs()), fmpz(1))


def balls(p: Poly) -> acb_poly:
    """A polynomial in z over the Gaussian integers, unrounded."""
    return acb_poly([acb(p[j, 0, 0].p, p[j, 0, 1].p) for j in range(degree(p) + 1)])


def resultant(rows: list[Poly]) -> Poly:
    """The resultant of f and df/dw up to sign, by the subresultant remainder sequence."""
    a, b, g, h = rows, [row * k for k, row in enumerate(rows)][1:], ONE, ONE
    while len(b) > 1:
        drop = len(a) - len(b)
        while len(a) >= len(b):
            shifted = [ZERO] * (len(a) - len(b)) + b
            a = [times(x, b[-1]) - times(y, a[-1]) for x, y in zip(a[:-1], shifted)]
        while a and a[-1].is_zero():
            a.pop()
        divisor = times(g, power(h, drop))
        a, b, g = b, [divide(row, divisor)[0] for row in a], b[-1]
        h = divide(power(g, drop), power(h, drop - 1))[0]
    return divide(power(b[0], len(a) - 1), power(h, len(a) - 2))[0] if b else ZERO


def parse(text: str) -> Poly:
    tokens = ["", *reversed(re.findall(r"[0-9]+|\S", text))]
    symbols, complaint = {"z": Z, "w": W, "I": UNIT}, f"cannot read {quoted(text)}"

    def take(*choices: str) -> str:
        return tokens.pop() if tokens[-1] in choices else ""

    def integer() -> fmpz:
        expect(tokens[-1].isascii() and tokens[-1].isdigit(), complaint)
        return fmpz(tokens.pop())

    def factor() -> Poly:
        if sign := take("+", "-"):
            return factor() if sign == "+" else -factor()
        name = take("(", *symbols)
        value = total(")") if name == "(" else symbols[name] if name else ONE * integer()
        return power(value, int(integer())) if take("^") else value

    def product() -> Poly:
        value = factor()
        while operator := take("*", "/"):
            other = factor()
            expect(operator == "*" or other.degrees()[:2] == (0, 0), complaint)
            value = times(value, other) if operator == "*" else divide(value, other)[0]
        return value

    def total(closing: str) -> Poly:
        value = product()
        while tokens[-1] in ("+", "-"):
            value += product()
        expect(tokens.pop() == closing, complaint)
        return value

    return total("")


# The format. The fields of these classes, in their order, are the schema of both encodings.
class Real(NamedTuple):
    mantissa: fmpz
    base: int
    exponent: int

    def ball(self) -> arb:
        return arb(self.mantissa) * arb(self.base) ** self.exponent

    def exact(self) -> fmpq:
        require(abs(self.exponent) <= MAX_EXPONENT, "too large to prove")
        return self.mantissa * fmpq(self.base) ** self.exponent


class Gaussian(NamedTuple):
    re: fmpq
    im: fmpq

    def ball(self) -> acb:
        return acb(arb(self.re), arb(self.im))

    def minus(self, other: "Gaussian") -> "Gaussian":
        return Gaussian(self.re - other.re, self.im - other.im)

    def norm(self) -> fmpq:
        return self.re**2 + self.im**2


class Ball(NamedTuple):
    re: Real
    im: Real
    rad: Real

    def mid(self) -> acb:
        return acb(self.re.ball(), self.im.ball())

    def exact(self) -> Gaussian:
        return Gaussian(self.re.exact(), self.im.exact())


Exponent = NewType("Exponent", int)
Kind = Literal["pole", "branch-point"]


class Head(NamedTuple):
    cycle: int
    terms: list[tuple[Exponent, Ball]]
    start: Gaussian
    t: Ball
    error: Real
    bits: int


class Straight(NamedTuple):
    path: int


class Loop(NamedTuple):
    path: int


class Parted(NamedTuple):
    path: int
    inward: int
    modulus: Real
    bits: int


class Visit(NamedTuple):
    point: int
    landings: list[Straight | Loop | Parted]


class Step(NamedTuple):
    until: Gaussian
    w: Ball
    order: int
    bits: int


class Leg(NamedTuple):
    from_: Gaussian
    to: Gaussian
    margin: Real
    steps: list[Step]


class Path(NamedTuple):
    after: int | None
    legs: list[Leg]


class Radius(NamedTuple):
    lower: str
    upper: str


class Limit(NamedTuple):
    point: int
    kind: Kind


class Site(NamedTuple):
    kind: Kind
    z: Ball
    w: Ball
    bits: int


class Bidisc(NamedTuple):
    radius: Real
    spread: Real
    error: Real


class Junction(NamedTuple):
    site: Site
    bidisc: Bidisc


class Patch(NamedTuple):
    paths: list[int]
    junction: Junction | None


class Cover(NamedTuple):
    prefix: list[tuple[Exponent, Gaussian]]
    patches: list[Patch]


class Branch(NamedTuple):
    label: str
    radius: Radius
    limited_by: list[Limit]
    head: Head
    sheets: list[int]
    visits: list[Visit]
    paths: list[Path]


class Factor(NamedTuple):
    polynomial: list[Gaussian]
    multiplicity: int
    roots: list[Ball]


class Irrational(NamedTuple):
    polynomial: list[Gaussian]
    disc: Ball


class Divisor(NamedTuple):
    curve: Poly
    factors: list[Factor]


class Reduction(NamedTuple):
    power: int
    divisors: list[Divisor]
    divisor_of: list[int]


class Certificate(NamedTuple):
    method: str | None
    curve: Poly
    centre: Gaussian | str | Irrational
    branches: list[Branch]
    factors: list[Factor]
    covers: list[Cover]
    reduction: Reduction | None


ALTERNATIVES: dict[object, dict[str, object]] = {
    Gaussian | str | Irrational: {"point": Gaussian, "infinity": None, "root": Irrational},
    Straight | Loop | Parted: {"straight": Straight, "loop": Loop, "parted": Parted},
    Kind: {POLE: None, BRANCH_POINT: None},
}


def real(text: str) -> Real:
    if dyadic := DYADIC.fullmatch(text):
        return Real(fmpz(dyadic[1]), 2, int(dyadic[2]))
    if decimal := DECIMAL.fullmatch(text):
        whole, places, exponent = decimal.groups("")
        return Real(fmpz(whole + places), 10, int(exponent or 0) - len(places))
    raise ValueError(f"{quoted(text)} is no real number")


def gaussian(text: str) -> Gaussian:
    value = parse(text)
    expect(max(value.degrees()[:2]) <= 0, f"{quoted(text)} is no Gaussian rational")
    return Gaussian(value[0, 0, 0], value[0, 0, 1])


STRINGS: dict[object, Callable[[str], Any]] = {
    str: str,
    Real: real,
    Gaussian: gaussian,
    Poly: parse,
}


def decode(kind: Any, value: Any, name: str) -> Any:
    """The JSON value of the field `name`, as that kind of object."""
    parts, complaint = get_args(kind), f"`{name}` is missing or ill-typed"
    if kind in STRINGS:
        expect(type(value) is str, complaint)
        return STRINGS[kind](value)
    if name in ("method", "reduction") and value is ...:
        return None
    if NoneType in parts:
        return None if value is None else decode(parts[0], value, name)
    if name == "covers" and value is ...:
        return []
    if kind in (int, Exponent):
        fits = type(value) is int and value.bit_length() <= 64 and (value >= 0 or kind is Exponent)
        expect(fits, complaint)
        is_past = name == "bits" and value > MAX_STATED_BITS
        expect(not is_past, f"it asks for {value} bits, past the limit of {MAX_STATED_BITS}")
        return value
    if kind in ALTERNATIVES:
        for tag, inner in ALTERNATIVES[kind].items():
            if (type(value) is dict and list(value) == [tag]) if inner else value == tag:
                return decode(inner, value[tag], tag) if inner else tag
        raise ValueError(complaint)
    if parts:
        expect(type(value) is list and (len(parts) == 1 or len(value) == len(parts)), complaint)
        return get_origin(kind)(decode(k, x, name) for k, x in zip(parts * len(value), value))
    if kind is Radius and value == INFINITE:
        return Radius(INFINITE, INFINITE)
    expect(type(value) is dict, complaint)
    fields = {field.rstrip("_"): inner for field, inner in kind.__annotations__.items()}
    return kind(*(decode(inner, value.get(field, ...), field) for field, inner in fields.items()))


def take(stream: BytesIO, count: int) -> bytes:
    data = stream.read(min(count, MAX_FILE_BYTES))
    expect(len(data) == count, "the file is cut short")
    return data


def unpack(kind: Any, stream: BytesIO) -> Any:
    """The next value of a binary payload, as JSON would hold it."""
    if get_origin(kind) is tuple:
        return [unpack(part, stream) for part in get_args(kind)]
    if kind not in STRINGS and hasattr(kind, "_fields"):
        return {name.rstrip("_"): unpack(k, stream) for name, k in kind.__annotations__.items()}
    number = take(stream, 1)[0]  # Everything else starts with an integer.
    is_optional = NoneType in get_args(kind)
    expect(number <= (1 if is_optional else 253), "an integer is out of range")
    if number >= 251:
        number = int.from_bytes(take(stream, 2 << (number - 251)), "little")
    if kind in STRINGS:
        return take(stream, number).decode()
    if kind in ALTERNATIVES:
        expect(number < len(ALTERNATIVES[kind]), "an alternative is unknown")
        tag, inner = list(ALTERNATIVES[kind].items())[number]
        return {tag: unpack(inner, stream)} if inner else tag
    if is_optional:
        return unpack(get_args(kind)[0], stream) if number else None
    if kind is Exponent:
        return -(number + 1) // 2 if number % 2 else number // 2
    return number if kind is int else [unpack(get_args(kind)[0], stream) for _ in range(number)]


def unpack_certificate(stream: BytesIO) -> dict[str, Any]:
    """A payload without a method begins with its curve, and has covers if it does not end early."""
    kinds, first = Certificate.__annotations__, unpack(str, stream)
    method = first if first in METHODS else None
    data = {"method": method, "curve": unpack(str, stream) if method else first}
    data |= {name: unpack(kinds[name], stream) for name in ("centre", "branches", "factors")}
    if method == COVER or (not method and stream.tell() < len(stream.getbuffer())):
        data["covers"] = unpack(list[Cover], stream)
    if method == REDUCTION:
        data["reduction"] = unpack(Reduction, stream)
    return data


def unique_fields(fields: list[tuple[str, object]]) -> dict[str, object]:
    expect(len(dict(fields)) == len(fields), "a field is repeated")  # Readers could disagree.
    return dict(fields)


def read_certificate(data: bytes) -> Certificate:
    expect(len(data) <= MAX_FILE_BYTES, "it is larger than 1 GiB")
    if binary := data.startswith(MAGIC):
        stream = BytesIO(data[len(MAGIC) :])
        version = int.from_bytes(take(stream, 4), "little")
        kind = take(stream, take(stream, 1)[0]).decode()
    else:
        top = json.loads(data.decode("utf-8-sig"), object_pairs_hook=unique_fields)
        expect(type(top) is dict and top.get("format") == "roc-artifact", "it is no artifact")
        version, kind = decode(int, top.get("version"), "version"), top.get("kind")
    expect(version == VERSION, f"its version is {version}, and this checker reads {VERSION}")
    expect(kind == KIND, "it is another kind of artifact")
    if binary:
        length = int.from_bytes(take(stream, 8), "little")
        take(stream, CHECKSUM_BYTES)  # The proof does not depend on the BLAKE3 checksum.
        payload = BytesIO(take(stream, length))
        top = {"data": unpack_certificate(payload)}
        expect(not payload.read(1) and not stream.read(1), "bytes follow the last field")
    certificate: Certificate = decode(Certificate, top.get("data"), "data")
    method = certificate.method
    if method is None:
        method = COVER if certificate.covers else SWEEP
    fits = method in METHODS and (method == COVER or not certificate.covers)
    fits &= (method == REDUCTION) == (certificate.reduction is not None)
    expect(fits, "`covers` or `reduction` does not fit `method`")
    for lower, upper in (branch.radius for branch in certificate.branches):
        expect(lower != INFINITE or upper == INFINITE, "`lower` is no real number")
        for bound in {lower, upper} - {INFINITE}:
            real(bound)  # The bounds stay text, to be printed as they are.
    return certificate._replace(method=method)


# Balls, discs and roots
def decide(test: Callable[[], T | None], hint: int = 0) -> T | None:
    """The test's first answer up the precision ladder, or None if it stays undecided."""
    bits, answer = max(MIN_BITS, min(hint, MAX_HINT) + GUARD_BITS), None
    while answer is None and bits <= MAX_BITS:
        with ctx.workprec(bits):
            bits, answer = 2 * bits, test()
    return answer


def less(a: arb, b: arb) -> bool | None:
    return True if a < b else False if a >= b else None


def norm(p: acb_poly) -> arb:
    """The sum of the terms' moduli, which bounds p on the unit disc."""
    return sum(map(abs, p.coeffs()), arb(0))


def majorant(rows: Iterable[acb_poly]) -> arb_poly:
    return arb_poly([norm(row) for row in rows])


def expand(g: Sequence[acb_poly], p: acb_poly, count: int) -> list[acb_poly]:
    """`count` of F0, F1, ... in g(p + v), and then the rows of Q in the rest, v^count Q(p + v)."""
    rows = list(g)
    for low in range(count):
        for k in reversed(range(low, len(rows) - 1)):
            rows[k] = rows[k] + rows[k + 1] * p
    return rows


def afford(products: int, length: int, limit: int) -> None:
    """Give up before so many products of polynomials of this length take too long."""
    size = length * ctx.prec
    require(size <= MAX_PRODUCT_BITS and products * size <= limit, "too large to prove")


class Disc(NamedTuple):
    centre: acb
    radius: arb

    def within(self, other: "Disc") -> bool:
        return abs(self.centre - other.centre) + self.radius <= other.radius

    def apart(self, other: "Disc") -> bool:
        return abs(self.centre - other.centre) > self.radius + other.radius


def newton(p: acb_poly, guess: acb) -> Disc:
    """A closed disc that holds a root of p: there is one within degree |p/p'| of any point."""
    slope, x = p.derivative(), guess.mid()
    for left in reversed(range(NEWTON_STEPS)):
        if not (correction := p(x) / slope(x)).is_finite():
            return Disc(x, arb.pos_inf())
        if left == 0 or (x - correction).contains(x):
            break
        x = (x - correction).mid()
    return Disc(x, p.degree() * correction.abs_upper())


class Root:
    """The only root of a polynomial in the closed disc `isolating`."""

    def __init__(self, polynomial: Callable[[], acb_poly], isolating: Disc) -> None:
        self.polynomial, self.isolating = polynomial, isolating
        self.enclosure, self.bits = isolating, 0

    def disc(self) -> Disc:
        """An enclosure, narrowed as far as the working precision allows."""
        if self.bits < ctx.prec:
            self.bits, found = ctx.prec, newton(self.polynomial(), self.enclosure.centre)
            if found.radius < self.enclosure.radius and found.within(self.isolating):
                self.enclosure = found
        return self.enclosure

    def ball(self) -> acb:
        blur = arb(0, self.disc().radius.abs_upper())
        return self.enclosure.centre + acb(blur, blur)


Point = Gaussian | Root
Ends = tuple[Root, Root]


def same_root(a: Root, b: Root) -> bool:
    """Whether two roots of the same polynomial are one. Either answer is proved."""

    def test() -> bool | None:
        if a.disc().within(b.isolating) or b.disc().within(a.isolating):
            return True
        return False if a.disc().apart(b.disc()) else None

    return proved(decide(test), "two roots are proved neither the same nor different")


def reach(origin: Point, *points: Point) -> Callable[[], arb]:
    """The greatest distance of the points from the origin, at the precision of each call."""
    return lambda: reduce(arb.max, (abs(point.ball() - origin.ball()) for point in points))


def below(a: Callable[[], arb], b: Callable[[], arb]) -> bool | None:
    return decide(lambda: less(a(), b()))


def all_beyond(points: Iterable[Point], origin: Point, bound: Callable[[], arb]) -> bool:
    centre, limit = origin.ball(), bound()
    return all(abs(p.ball() - centre) > limit or below(bound, reach(origin, p)) for p in points)


# 1. The singular points
class Plane:
    """f in the centre's plane, with `rows[k]` the coefficient of w^k, and its singular points.

    For a divisor of a reduction, the variable is z^`power`.
    """

    def __init__(self, certificate: Certificate, power: int = 1) -> None:
        self.power = power
        self.points: dict[int, Root] = {}
        f, centre = integral(certificate.curve), certificate.centre
        d, self.n = degree(f), int(f.degrees()[1])
        require(self.n >= 1 and max(d, self.n) <= MAX_DEGREE, "the curve's degree is out of range")
        self.rows = [ZERO] * (self.n + 1)
        for (j, k, i), a in f.terms():
            self.rows[k] += RING.term(a, (d - j if centre == "infinity" else j, 0, i))
        self.balls = [balls(row) for row in self.rows]
        centre = Gaussian(fmpq(0), fmpq(0)) if isinstance(centre, str) else centre
        self.c: Point = centre if isinstance(centre, Gaussian) else irrational_centre(centre)

    def locate(self, certificate: Certificate) -> None:
        centre = certificate.centre
        factors = [(polynomial(factor.polynomial), factor) for factor in certificate.factors]
        check_resultant(resultant(self.rows), self.c, factors)
        self.factor_of = [p for p, factor in factors for _ in factor.roots]
        self.points = isolate([(q, x) for p, g in factors for q in [balls(p)] for x in g.roots])
        if isinstance(centre, Irrational) and isinstance(self.c, Root):
            self.drop_centre(self.c, polynomial(centre.polynomial))

    def drop_centre(self, c: Root, own: Poly) -> None:
        """A singular centre that is not found here stays among the points, and fails the head."""
        multiples = [p for p, _ in groupby(self.factor_of) if divide(p, own)[1].is_zero()]

        def by_elimination() -> int | None:
            roots = ((k, s) for k, s in self.points.items() if self.factor_of[k] in multiples)
            near = [k for k, s in roots if not c.disc().apart(s.isolating)]
            return near[0] if len(near) == 1 else None

        if multiples:
            del self.points[proved(decide(by_elimination), "the centre is not among the roots")]

    def root(self, z: Gaussian, isolating: Disc) -> Root:
        return Root(lambda: acb_poly([p(x) for x in [z.ball()] for p in self.balls]), isolating)

    def around(self, z: Point, radius: arb) -> list[acb_poly]:
        """The rows of f(z + radius x, w), so that the disc becomes |x| <= 1."""
        line = acb_poly([z.ball(), radius])
        return [row(line) for row in self.balls]


def polynomial(coefficients: list[Gaussian]) -> Poly:
    terms = {(j, 0, i): part for j, a in enumerate(coefficients) for i, part in enumerate(a)}
    return integral(RING.from_dict(dict(terms.items())))


def check_resultant(whole: Poly, c: Point, factors: list[tuple[Poly, Factor]]) -> None:
    require(not whole.is_zero(), "the resultant is zero")
    spare = degree(whole) - sum(len(factor.roots) * factor.multiplicity for _, factor in factors)
    complaint = "the factors do not multiply to the resultant"
    require(spare >= 0 and all(factor.multiplicity for _, factor in factors), complaint)
    product = power(Z - c.re - c.im * UNIT, spare) if isinstance(c, Gaussian) else ONE
    for p, factor in factors:
        require(degree(p) == len(factor.roots) > 0, "a factor's degree is not its number of roots")
        product = times(product, power(p, factor.multiplicity))
    require(times(product, leading(whole)) == times(whole, leading(product)), complaint)


def isolate(entries: list[tuple[acb_poly, Ball]]) -> dict[int, Root]:
    """Disjoint discs, each with a root of its factor and as many as its degree, hold one each."""
    with ctx.workprec(MAX_BITS):
        discs = [Disc(given.mid().mid(), arb.pos_inf()) for _, given in entries]

    def shrink(*indices: int) -> bool | None:
        for k in indices:  # The centres stay, so that pairs that were disjoint remain so.
            found, centre = newton(entries[k][0], discs[k].centre), discs[k].centre
            radius = (abs(found.centre - centre) + 2 * found.radius).upper()
            if radius < discs[k].radius:
                discs[k] = Disc(centre, radius)
        return all(discs[i].apart(discs[j]) for i, j in pairwise(indices)) or None

    for j in range(len(discs)):
        shrink(j)
        for i in (i for i in range(j) if not discs[i].apart(discs[j])):
            require(decide(partial(shrink, i, j)), f"the roots {i} and {j} are not isolated")
    return {k: Root(partial(acb_poly, p), discs[k]) for k, (p, _) in enumerate(entries)}


def irrational_centre(centre: Irrational) -> Root:
    p, radius = balls(polynomial(centre.polynomial)), centre.disc.rad

    def test() -> Root | None:
        disc = Disc(centre.disc.mid(), radius.ball())
        local = p(acb_poly([disc.centre, disc.radius]))  # It is zero if the disc is just the root.
        answer = local.degree() < 0 or less(norm(local), 2 * abs(local[1]))
        require(answer is not False, complaint)
        return Root(lambda: p, disc) if answer else None

    complaint = "the centre's disc is not proved to hold exactly one root"
    require(p.degree() >= 1 and radius.mantissa >= 0, complaint)
    return proved(decide(test), complaint)


# 2. The head
def head_dominates(plane: Plane, head: Head) -> bool | None:
    """Rouche's test on the circle t = |t0| x, |x| = 1, where a power of x clears H's pole."""
    exponents = [0, *(k for k, _ in head.terms)]
    pole, size, h = -min(exponents), reach(plane.c, head.start)(), acb_poly([])
    length = max(map(len, plane.balls)) * head.cycle + plane.n * (max(exponents) + pole)
    afford(plane.n**2, length, MAX_HEAD_BITS)
    for k, coefficient in head.terms:
        h[k + pole] += coefficient.mid() * size.root(head.cycle) ** k
    rows, gap, error = [], [acb(0)] * (head.cycle - 1), head.error.ball()
    for j, row in enumerate(plane.around(plane.c, size)):
        spread = acb_poly([x for a in row.coeffs() for x in (a, *gap)])
        rows.append(spread.left_shift(pole * (plane.n - j)))
    rows = expand(rows, h, plane.n)
    heaviest = reduce(arb.max, map(abs, rows[1].coeffs()), arb(0)) * error
    return less(majorant(rows)(error), 2 * heaviest)


def check_head(plane: Plane, head: Head) -> Root:
    """Returns the head's root."""
    clear = all_beyond(plane.points.values(), plane.c, reach(plane.c, head.start))
    require(clear, "a singular point is as near to the centre as `start`")
    return head_root(plane, head, [], partial(head_dominates, plane, head))


def head_root(
    plane: Plane,
    head: Head,
    prefix: Sequence[tuple[int, Gaussian]],
    test: Callable[[], bool | None],
) -> Root:
    """The root at `start`, once `test` shows it alone within `error` of the prefix and the terms."""

    def ratio() -> acb:
        return (head.start.ball() - plane.c.ball()) / head.t.mid() ** (plane.power * head.cycle)

    def root() -> Root | None:
        require((answer := test()) is not False, complaint)
        t0, error = head.t.mid() ** plane.power * ratio().root(head.cycle), head.error.ball()
        value = sum((a * t0**k for k, a in first_terms(head, prefix)), acb(0))
        sharp = value.rad() * 2**SETTLED_BITS < error
        return plane.root(head.start, Disc(value, error)) if answer and sharp else None

    rising = all(a < b for (a, _), (b, _) in pairwise(first_terms(head, prefix)))
    exact = all(coefficient.rad.mantissa == 0 for _, coefficient in head.terms)
    require(rising and exact, "the terms must be exact, with increasing exponents")
    require(decide(lambda: less(2 * abs(ratio() - 1), arb(1))), "`t` does not fit `start`")
    complaint = "it is not proved that exactly one root is within `error` of the terms"
    require(head.error.mantissa > 0, complaint)
    return proved(decide(root, head.bits), complaint)


def first_terms(head: Head, prefix: Sequence[tuple[int, Gaussian]]) -> list[tuple[int, acb]]:
    return [*((k, a.ball()) for k, a in prefix), *((k, a.mid()) for k, a in head.terms)]


# 3. The steps
def midpoints(p: acb_poly, length: int) -> acb_poly:
    return acb_poly([a.mid() for a in p.truncate(length).coeffs()])


def reciprocal(p: acb_poly, length: int) -> acb_poly:
    """Approximately the first terms of 1/p. Rouche's test is sound for any q."""
    q, known = acb_poly([(1 / p[0].mid()).mid()]), 1
    while known < length:
        known = min(2 * known, length)
        q = midpoints(q * (2 - (p.truncate(known) * q).truncate(known)), known)
    return q


def taylor_polynomial(g: list[acb_poly], order: int) -> acb_poly:
    """Approximately the u(x) with u(0) = 0 and g(x, u) = g(0, 0), by Newton's method."""
    u, known = acb_poly([]), 1
    while gain := min(known, order + 1 - known):
        value, slope = acb_poly([]), acb_poly([])
        for row in reversed(g[: known + gain]):
            slope = (slope * u + value).truncate(gain)
            value = (value * u + row).truncate(known + gain)
        correction = value.right_shift(known) * reciprocal(slope, gain)
        u, known = u - midpoints(correction, gain).left_shift(known), known + gain
    return u


def tube_radius(g: list[acb_poly], u: acb_poly, order: int, floor: arb) -> arb | None:
    """An r for which g(x, u(x) + v) passes Rouche's test, or None if it needs more precision."""
    # An attempt expands `kept` rows of g into `count` of the F, and bounds the rest by norms.
    # The last one expands everything, as the document does.
    cheap = {(min(k, len(g)), min(j, len(g))) for k, j in [(order + 2, 2), (2 * order + 4, 4)]}
    for kept, count in sorted({*cheap, (len(g), len(g))}):
        afford(kept * count, len(g[0]) + kept * order, MAX_STEP_BITS)
        rows, size = expand(g[:kept], u, count), norm(u)
        tail, q = majorant(g[kept:]).left_shift(kept), reciprocal(rows[1], order + 1)
        residual = norm(q * rows[0]) + norm(q) * tail(size)
        defect = norm(q * rows[1] - 1) + norm(q) * tail.derivative()(size)
        for factor in TUBE_FACTORS:
            r = (factor * residual.max(floor)).upper()
            bend = majorant(rows[2:count])(r) + r ** (count - 2) * majorant(rows[count:])(size + r)
            bend += tail.derivative().derivative()(size + r) / 2
            # residual/r is at most 1/factor. If r is 0, the inequality holds for every small r.
            if (total := arb(1) / factor + defect + norm(q) * bend * r) < 1:
                return r
        sharp = min(residual.rel_accuracy_bits(), total.rel_accuracy_bits()) > SETTLED_BITS
        if not (sharp and residual >= floor) and not (floor.is_zero() and defect > 1):
            return None
    raise UnprovedError("Rouche's theorem does not prove it")


def transposed(rows: list[acb_poly]) -> list[acb_poly]:
    columns = zip_longest(*(row.coeffs() for row in rows), fillvalue=acb(0))
    return [acb_poly(list(column)) for column in columns]


def moved(rows: list[acb_poly], w: acb) -> list[acb_poly]:
    """The rows of g(x, w + u), from those of g(x, u)."""
    return transposed([p(acb_poly([w, 1])) for p in transposed(rows)])


def try_step(plane: Plane, z: Gaussian, end: Gaussian, margin: Real, step: Step) -> Ends | None:
    """The step's root at its start and end, or None if this precision does not suffice."""
    w, order = step.w.mid(), min(step.order, MAX_ORDER)
    travel = Gaussian(end.re - z.re, end.im - z.im).ball()
    radius = (abs(travel) + margin.ball()).upper()
    afford(plane.n + order, plane.n * (max(map(len, plane.balls)) + order), MAX_STEP_BITS)
    g = moved(plane.around(z, radius), w)
    if len(g) < 2 or g[1][0].contains(0):
        return None
    u = taylor_polynomial(g, order)
    # The tube is kept wider than the rounding, so that its ends can be compared with other roots.
    r = tube_radius(g, u, order, (abs(w) + norm(u)) * arb(2) ** (GUARD_BITS // 2 - ctx.prec))
    last = w if z == end else w + u(travel / radius)
    return None if r is None else (plane.root(z, Disc(w, r)), plane.root(end, Disc(last, r)))


# 4. The paths
def check_legs(branch: Branch) -> None:
    for index, (after, legs) in enumerate(branch.paths):
        require(bool(legs), f"path {index} has no leg")
        require(after is None or after < index, f"path {index} follows no earlier path")
        start = branch.head.start if after is None else corners(branch, after)[-1]
        joined = [leg.from_ for leg in legs] == [start, *(leg.to for leg in legs[:-1])]
        require(joined, f"path {index} has a gap")
        for leg in legs:
            shares = [fmpq(0), *(step.until.re for step in leg.steps)]
            rising = all(a < b for a, b in pairwise(shares)) and shares[-1] == 1
            rising &= all(step.until.im == 0 for step in leg.steps)
            require(rising, f"in path {index}, `until` does not rise to 1")
            require(leg.margin.mantissa >= 0, f"in path {index}, a margin is negative")


def follow(plane: Plane, path: Path, root: Root) -> Root:
    """The root that the path ends on, if it starts on this one."""
    for number, (z, to, margin, steps) in enumerate(path.legs):
        start = z
        for index, step in enumerate(steps):
            end = Gaussian(*(a + step.until.re * (b - a) for a, b in zip(start, to)))
            with inside(f"leg {number}, step {index}"):
                ends = decide(partial(try_step, plane, z, end, margin, step), step.bits)
                first, last = proved(ends, "no precision proves it")
                require(same_root(first, root), "it starts on another root")
            z, root = end, last
    return root


def corners(branch: Branch, index: int) -> list[Gaussian]:
    require(index < len(branch.paths), f"there is no path {index}")
    return [branch.paths[index].legs[0].from_, *(leg.to for leg in branch.paths[index].legs)]


def way_to(branch: Branch, paths: Iterable[int | None]) -> list[Gaussian]:
    seen: dict[int, list[Gaussian]] = {}
    for index in paths:
        while index is not None and index not in seen:
            seen[index] = corners(branch, index)
            index = branch.paths[index].after
    return [branch.head.start, *(corner for path in seen.values() for corner in path)]


# 5. The cycle
def check_cycle(plane: Plane, branch: Branch, first: Branch) -> None:
    require(len(branch.sheets) == branch.head.cycle, "`sheets` does not list `cycle` paths")
    way = reach(plane.c, *way_to(branch, branch.sheets))
    require(
        all_beyond(plane.points.values(), plane.c, way), "a path to the base point goes too far out"
    )
    base = corners(first, first.sheets[0])[-1]
    require(
        all(corners(branch, k)[-1] == base for k in branch.sheets),
        "the sheets do not end over one point",
    )


# 6. The visits
def goes_once_around(loop: list[Gaussian], s: Root) -> bool | None:
    """Legs that each turn by less than pi close after 2 pi, or after 4 pi or more."""
    turns = [(b.ball() - s.ball()) / (a.ball() - s.ball()) for a, b in pairwise(loop)]
    if all(turn.imag > 0 for turn in turns):
        return less(sum((turn.arg() for turn in turns), arb(0)), 3 * arb.pi())
    return False if any(turn.imag <= 0 for turn in turns) else None


def check_approach(plane: Plane, branch: Branch, visit: Visit) -> None:
    s = proved(plane.points.get(visit.point), "it is no singular point")
    others = [plane.c, *(point for point in plane.points.values() if point is not s)]
    require(len(visit.landings) == branch.head.cycle, "there are not `cycle` landings")
    approach = corners(branch, visit.landings[0].path)[0]
    for landing in visit.landings:
        path = corners(branch, landing.path)
        inward = corners(branch, landing.inward) if isinstance(landing, Parted) else path
        require(path[0] == inward[0] == approach, "a path does not start over the approach point")
        if isinstance(landing, Straight):
            margin = branch.paths[landing.path].legs[0].margin
            require(len(path) == 2, "a straight landing is not one leg")
            require(below(reach(s, path[1]), margin.ball), "it is not within a landing's margin")
        else:
            require(all_beyond(others, s, reach(s, *path, *inward)), "a path does not stay near it")
            once = path[-1] == approach and decide(partial(goes_once_around, path, s))
            require(once, "a loop is not one closed anticlockwise turn")
    way = way_to(branch, (branch.paths[landing.path].after for landing in visit.landings))
    require(below(reach(plane.c, *way), reach(plane.c, s)), "the approach path goes too far out")


def land(plane: Plane, branch: Branch, ends: list[Ends], k: int, loop: Loop | Parted) -> str | None:
    """The kind of the sheet's singularity at the point k, or None if it is holomorphic."""
    if not same_root(*ends[loop.path]):
        return BRANCH_POINT
    s, factor = plane.points[k], plane.factor_of[k]
    d = next((j for j in range(plane.n, 0, -1) if divide(plane.rows[j], factor)[1] != ZERO), 0)
    require(decide(lambda: abs(plane.balls[d](s.ball())) > 0 or None), "d is not proved")
    if isinstance(loop, Loop):
        require(d in (0, plane.n), "a loop alone does not tell whether the sheet has a pole")
        return POLE if d == 0 else None
    (first, last), modulus = ends[loop.inward], loop.modulus
    require(same_root(first, ends[loop.path][0]), "`inward` starts on another root")

    def parts() -> bool | None:
        """On the whole disc: dominance on its circle alone would not rule out a pole."""
        rows, m = plane.around(s, reach(s, corners(branch, loop.inward)[-1])()), modulus.ball()
        return less(majorant(rows)(m), 2 * abs(rows[d][0]) * m**d)

    require(
        modulus.mantissa > 0 and decide(parts, loop.bits), "`modulus` does not separate the roots"
    )
    bounded = below(lambda: abs(last.ball()), modulus.ball)
    return None if proved(bounded, "`inward` ends too near to `modulus`") else POLE


def check_visit(plane: Plane, branch: Branch, ends: list[Ends], visit: Visit) -> str | None:
    """The kind of the visit, if it limits the branch."""
    pairs = combinations((ends[landing.path][0] for landing in visit.landings), 2)
    require(not any(same_root(a, b) for a, b in pairs), "two landings start on the same root")
    loops = (landing for landing in visit.landings if not isinstance(landing, Straight))
    kinds = {land(plane, branch, ends, visit.point, loop) for loop in loops}
    return BRANCH_POINT if BRANCH_POINT in kinds else POLE if POLE in kinds else None


# 7. The claim
def check_labels(branches: list[Branch], n: int) -> None:
    ranks = []
    for branch in branches:
        label = re.fullmatch(rf"w{branch.head.cycle}\.([1-9][0-9]{{0,17}})", branch.label)
        number = proved(label, f"the label {quoted(branch.label)} does not fit its cycle")[1]
        ranks.append((branch.head.cycle, int(number)))
    require(bool(ranks) and all(a < b for a, b in pairwise(ranks)), "the labels must be increasing")
    require(ranks[0][0] >= 1 and sum(cycle for cycle, _ in ranks) <= n, "a cycle is impossible")


def check_radius(plane: Plane, branch: Branch) -> None:
    """Checks that `radius` follows from `limited_by`, which the visits must then confirm."""
    c, (lower, upper) = plane.c, branch.radius

    def bound(text: str) -> Callable[[], arb]:
        """The bound in the variable of this plane. A negative one stays negative."""
        return lambda: (x := real(text).ball()) * abs(x) ** (plane.power - 1)

    visited, limits = [visit.point for visit in branch.visits], [k for k, _ in branch.limited_by]
    require(len(set(visited)) == len(visited), "a point is visited twice")
    require(set(visited) <= plane.points.keys(), "a visit is to no singular point")
    require(len(set(limits) & set(visited)) == len(limits), "a limit is repeated or not visited")
    require(bool(limits) == (upper != INFINITE), "`upper` does not fit `limited_by`")
    for k in limits:
        distance = reach(c, plane.points[k])
        between = below(bound(lower), distance) and below(distance, bound(upper))
        require(between, f"the distance of point {k} is not between the bounds")
    unvisited = [plane.points[k] for k in plane.points.keys() - visited]
    first = next((reach(c, plane.points[k]) for k in visited if k in limits), None)
    clear = lower != INFINITE and all_beyond(unvisited, c, first or bound(lower))
    require(clear or not unvisited, "a point that is not beyond the radius is not visited")


def check_layout(plane: Plane, branch: Branch, first: Branch) -> None:
    """The conditions that need no root of f(z, .), and so cost little."""
    with inside(f"{branch.label}: condition 7"):
        check_radius(plane, branch)
    with inside(f"{branch.label}: conditions 3 and 4"):
        check_legs(branch)
    with inside(f"{branch.label}: condition 5"):
        check_cycle(plane, branch, first)
    for visit in branch.visits:
        with inside(f"{branch.label}: condition 6: point {visit.point}"):
            check_approach(plane, branch, visit)


def check_paths(plane: Plane, branch: Branch, head: Root, sheets: list[Root]) -> list[Ends]:
    """The roots at the ends of each path, from the head's on. `sheets` gains those of this branch."""
    ends: list[Ends] = []
    for index, path in enumerate(branch.paths):
        with inside(f"{branch.label}: conditions 3 and 4: path {index}"):
            root = head if path.after is None else ends[path.after][1]
            ends.append((root, follow(plane, path, root)))
    with inside(f"{branch.label}: condition 5"):
        for _, root in (ends[index] for index in branch.sheets):
            require(not any(same_root(root, other) for other in sheets), "a sheet is repeated")
            sheets.append(root)
    return ends


def check_roots(plane: Plane, branch: Branch, sheets: list[Root]) -> None:
    """The other conditions. `sheets` has the roots of the earlier branches, and gains these."""
    with inside(f"{branch.label}: condition 2"):
        head = check_head(plane, branch.head)
    ends = check_paths(plane, branch, head, sheets)
    for visit in branch.visits:
        with inside(f"{branch.label}: conditions 6 and 7: point {visit.point}"):
            kind = check_visit(plane, branch, ends, visit)
            listed = dict(branch.limited_by).get(visit.point)
            require(kind == listed, f"`limited_by` does not fit its kind, {kind or 'holomorphic'}")


# 8. The core of a cover. From here on c is rational.
def outweighs(g: list[acb_poly], j: int, k: int, x: arb, u: arb) -> bool | None:
    """Whether the term x^j u^k outweighs all the others together, at these moduli."""
    whole = arb_poly([arb_poly([abs(a) for a in row.coeffs()])(x) for row in g])(u)
    return k < len(g) and less(whole, 2 * abs(g[k][j]) * x**j * u**k)


def regular_form(plane: Plane, c: Gaussian, head: Head, cover: Cover) -> list[acb_poly]:
    """The rows of f(c + t^cycle, prefix + t^e u), over the power of t that they share."""
    exponents = [0, *(k for k, _ in cover.prefix), last := head.terms[0][0]]
    pole, local = -min(exponents), c.re + c.im * UNIT + Z**head.cycle
    length = max(map(len, plane.balls)) * head.cycle + plane.n * (max(exponents) + pole)
    afford(plane.n**2, length, MAX_HEAD_BITS)
    terms = ((a.re + a.im * UNIT) * Z ** (k + pole) for k, a in cover.prefix)
    h, g = sum(terms, Z ** (last + pole) * W), ZERO
    for k, row in enumerate(reversed(plane.rows)):
        value = ZERO
        for j in reversed(range(degree(row) + 1)):
            value = times(value, local) + row[j, 0, 0] + row[j, 0, 1] * UNIT
        g = times(g, h) + value * Z ** (pole * k)
    rows, lowest = [acb_poly([]) for _ in plane.rows], min(j for j, _, _ in g.monoms())
    with ctx.workprec(MAX_BITS):
        for (j, k, i), a in integral(g).terms():
            rows[k][int(j - lowest)] += acb(0, a.p) if i else acb(a.p)
    return rows


def check_core(plane: Plane, c: Gaussian, head: Head, cover: Cover) -> Root:
    require(len(head.terms) == 1, "the head does not have one term")
    (exponent, coefficient), form = head.terms[0], regular_form(plane, c, head, cover)

    def test() -> bool | None:
        size = reach(c, head.start)().root(head.cycle)
        g, spread = moved(form, coefficient.mid()), head.error.ball() / size**exponent
        return outweighs(g, 0, 1, size, spread)

    return head_root(plane, head, cover.prefix, test)


# 9. The junctions
def check_junction(plane: Plane, junction: Junction) -> None:
    site, bidisc = junction

    def test() -> bool | None:
        afford(plane.n, plane.n * max(map(len, plane.balls)), MAX_STEP_BITS)
        radius, spread, error = (part.ball() for part in bidisc)
        g = plane.around(site.z.exact(), arb(1))
        if site.kind == POLE:
            answers = [outweighs(g[::-1], 0, 1, radius, spread)]
            answers += [outweighs(g[::-1], 1, 0, x, arb(0)) for x in (radius, error)]
        else:
            g = moved(g, site.w.mid())
            slope = [row * k for k, row in enumerate(g)][1:]
            answers = [outweighs(g, 0, 2, radius, spread), outweighs(slope, 0, 1, radius, spread)]
            for x in (radius, error):
                critical = spread * x / radius / CRITICAL_SHARE
                answers += [outweighs(slope, 0, 1, x, critical), outweighs(g, 1, 0, x, critical)]
        # Too few bits can make a true inequality look undecided, but never false.
        return False if False in answers else all(answers) or None

    positive = 0 < bidisc.error.exact() <= bidisc.radius.exact() and bidisc.spread.mantissa > 0
    require(positive and (site.kind != POLE or site.w.exact().norm() == 0), "it is malformed")
    require(decide(test, site.bits), "its junction does not pass the test")


def is_held(junction: Junction, root: Root) -> bool:
    """Whether a root over the junction's disc is one of its sheets. None lies on the border."""
    site, spread = junction.site, junction.bidisc.spread

    def test() -> bool | None:
        if site.kind == POLE:
            return less(1 / spread.ball(), abs(root.ball()))
        return less(abs(root.ball() - site.w.mid()), spread.ball())

    return proved(decide(test), "a sheet is neither inside nor outside the junction")


def point_of(junction: Junction) -> acb:
    """An enclosure of the junction's singular point."""
    blur = arb(0, junction.bidisc.error.ball().abs_upper())
    return junction.site.z.mid() + acb(blur, blur)


def distance(c: Gaussian, junction: Junction) -> Callable[[], arb]:
    """An enclosure of the distance from c to the junction's singular point."""
    z, error = junction.site.z.exact(), junction.bidisc.error
    return lambda: abs(z.minus(c).ball()) + arb(0, error.ball().abs_upper())


# 10. The patches
class Region(NamedTuple):
    """The offsets from c within `radius` of `middle` whose squared modulus exceeds `beyond`."""

    middle: Gaussian
    radius: fmpq
    beyond: fmpq


def extents(c: Gaussian, branch: Branch) -> list[fmpq]:
    """For each path, the greatest squared distance on the way to its end; -1 within the core."""
    core, found = branch.head.start.minus(c).norm(), list[fmpq]()
    for index, (after, _) in enumerate(branch.paths):
        own = max(corner.minus(c).norm() for corner in corners(branch, index))
        found.append(
            max(own if own > core else fmpq(-1), fmpq(-1) if after is None else found[after])
        )
    return found


def margin(branch: Branch, index: int) -> fmpq:
    return min(leg.margin.exact() for leg in branch.paths[index].legs)


def cleared(c: Gaussian, branch: Branch, extent: list[fmpq], patch: Patch) -> Region:
    """What the patch clears, if its roots and its junction bear it out."""
    require(len(patch.paths) == branch.head.cycle, "it does not have `cycle` paths")
    ends = {corners(branch, index)[-1] for index in patch.paths}
    require(len(ends) == 1, "its paths end apart")
    z, beyond = ends.pop(), max(extent[index] for index in patch.paths)
    if (junction := patch.junction) is None:
        return Region(z.minus(c), min(margin(branch, index) for index in patch.paths), beyond)
    middle, radius = junction.site.z.exact(), junction.bidisc.radius.exact()
    placed = z.minus(middle).norm() <= radius**2 < middle.minus(c).norm()
    require(placed, "its junction's disc misses it, or holds the centre")
    inner = beyond < 0 or below(lambda: arb(beyond).sqrt(), distance(c, junction))
    require(inner, "the way to its junction goes too far out")
    return Region(middle.minus(c), radius, beyond)


def check_patch(plane: Plane, branch: Branch, ends: list[Ends], patch: Patch) -> None:
    roots = [ends[index][1] for index in patch.paths]
    require(not any(same_root(a, b) for a, b in combinations(roots, 2)), "a sheet is repeated")
    if (junction := patch.junction) is None:
        return
    check_junction(plane, junction)
    passing = [k for k, root in zip(patch.paths, roots) if not is_held(junction, root)]
    require(len(passing) < len(roots), "no sheet is its junction's")
    for index in passing:
        spare = margin(branch, index) - junction.bidisc.radius.exact()
        way = corners(branch, index)[-1].minus(junction.site.z.exact())
        require(spare >= 0 and way.norm() <= spare**2, "a margin does not cover its junction")


# 11. The claim of a cover
def outer_radius(c: Gaussian, branch: Branch, cover: Cover) -> fmpq:
    """How far the patches have to reach, once the junctions are seen to fit the claim."""
    (lower, upper), limits = branch.radius, dict(branch.limited_by)
    junctions = {k: patch.junction for k, patch in enumerate(cover.patches) if patch.junction}
    require(lower != INFINITE, "a cover cannot show an infinite radius")
    require(bool(limits) == (upper != INFINITE), "`upper` does not fit `limited_by`")
    fits = all(k in junctions and junctions[k].site.kind == kind for k, kind in limits.items())
    require(fits and len(limits) == len(branch.limited_by), "a limit is not that of a junction")
    bounds = [real(lower).exact()] if not limits else []
    for k in limits:
        own = distance(c, junctions[k])
        between = below(real(lower).ball, own) and below(own, real(upper).ball)
        require(between, f"the distance of junction {k} is not between the bounds")
        with ctx.workprec(min(MAX_COVER_BITS // 4, max(MIN_BITS, junctions[k].site.bits))):
            mantissa, exponent = own().upper().man_exp()
        bounds.append(Real(mantissa, 2, int(exponent)).exact())
    outer = min(bounds)
    for k in junctions.keys() - limits.keys():
        require(below(lambda: arb(outer), distance(c, junctions[k])), f"junction {k} is not listed")
    return max(outer, fmpq(0))


def check_covered(regions: list[Region], core: fmpq, outer: fmpq) -> None:
    """Cuts the plane into squares until each is in the core, beyond `outer`, or in a region."""

    def span(x: fmpq, y: fmpq, half: fmpq) -> tuple[fmpq, fmpq]:
        """The least and the greatest squared distance from 0 of a square."""
        x, y = abs(x), abs(y)
        return max(x - half, fmpq(0)) ** 2 + max(y - half, fmpq(0)) ** 2, (x + half) ** 2 + (
            y + half
        ) ** 2

    complaint = "the patches do not cover the disc"
    sizes = [abs(own.middle.re) + abs(own.middle.im) + own.radius for own in regions]
    require(outer**2 <= core or outer <= max(sizes, default=fmpq(0)), complaint)
    numbers = [outer, core, *sizes, *(own.beyond for own in regions)]
    require(max(x.height_bits() for x in numbers) <= MAX_COVER_BITS, "too large to prove")
    side = fmpq(2) ** (outer.p.bit_length() - outer.q.bit_length() + 1)
    squares = [(fmpq(0), fmpq(0), side, 0, regions)]
    for _ in range(SQUARES_PER_PATCH * (len(regions) + 1)):
        if not squares:
            return
        x, y, half, cuts, near = squares.pop()
        least, most = span(x, y, half)
        if most <= core or least > outer**2:
            continue
        spans = [(own, span(x - own.middle.re, y - own.middle.im, half)) for own in near]
        if not any(far <= own.radius**2 and least > own.beyond for own, (_, far) in spans):
            require(cuts < MAX_CUTS and bool(near or least <= core or most > outer**2), complaint)
            near, half = [own for own, (close, _) in spans if close <= own.radius**2], half / 2
            squares += [
                (x + a, y + b, half, cuts + 1, near) for a in (-half, half) for b in (-half, half)
            ]
    raise UnprovedError(complaint)


def check_cover(
    plane: Plane, branch: Branch, cover: Cover, first: Branch, sheets: list[Root]
) -> None:
    """All the conditions on a branch that has a cover. `sheets` is as for `check_roots`."""
    c = proved(plane.c if isinstance(plane.c, Gaussian) else None, "the centre is irrational")
    with inside(f"{branch.label}: conditions 3 to 5"):
        check_legs(branch)
        check_cycle(plane, branch, first)
        extent = extents(c, branch)
        require(
            all(extent[index] < 0 for index in branch.sheets),
            "a path to the base point leaves the core",
        )
    regions = []
    for index, patch in enumerate(cover.patches):
        with inside(f"{branch.label}: condition 10: patch {index}"):
            regions.append(cleared(c, branch, extent, patch))
    with inside(f"{branch.label}: condition 11"):
        check_covered(regions, branch.head.start.minus(c).norm(), outer_radius(c, branch, cover))
    with inside(f"{branch.label}: condition 8"):
        head = check_core(plane, c, branch.head, cover)
    ends = check_paths(plane, branch, head, sheets)
    for index, patch in enumerate(cover.patches):
        with inside(f"{branch.label}: conditions 9 and 10: patch {index}"):
            check_patch(plane, branch, ends, patch)


def check_sweep(plane: Plane, branches: list[Branch]) -> None:
    """Conditions 2 to 7, for branches whose paths lie on one curve."""
    sheets: list[Root] = []
    for branch in branches:
        check_layout(plane, branch, branches[0])
    for branch in branches:
        check_roots(plane, branch, sheets)


# 12. The reduction
def quotient(rows: list[Poly], part: Plane) -> list[Poly]:
    """The exact quotient by G(z^k, w). No row of it has a higher degree than the dividend."""
    complaint = "the product of the divisors does not divide the curve"
    spare = max(map(degree, rows)) - part.power * max(map(degree, part.rows))
    require(spare >= 0 and part.n < len(rows), complaint)
    divisor = [row.compose(Z**part.power, W, UNIT) for row in part.rows]
    rest, result = list(rows), []
    for j in reversed(range(len(rows) - part.n)):
        row, remainder = divide(rest[j + part.n], divisor[-1])
        require(remainder.is_zero() and degree(row) <= spare, complaint)
        rest[j : j + len(divisor)] = [a - times(row, b) for a, b in zip(rest[j:], divisor)]
        result.append(row)
    require(all(row.is_zero() for row in rest), complaint)
    return result[::-1]


def preimages(plane: Plane, part: Plane, point: int) -> list[int]:
    """The k-th roots of a singular point of a divisor. All k are singular points of f."""
    image = proved(part.points.get(point), "a visit is to no singular point")
    left = list(plane.points)

    def by_elimination() -> list[int] | None:
        left[:] = [
            j for j in left if not abs(plane.points[j].ball() ** part.power - image.ball()) > 0
        ]
        return left if len(left) <= part.power else None

    require(len(decide(by_elimination) or []) == part.power, "a point's roots are not identified")
    return left


def on_divisor(plane: Plane, part: Plane, branch: Branch) -> Branch:
    """The branch's claims as claims about its divisor, which imply them."""
    head, k = branch.head, part.power
    check_head(plane, head)
    divides = all(exponent % k == 0 for exponent, _ in head.terms)
    require(divides and fmpz(k).gcd(head.cycle) == 1, "`power` does not fit the terms or the cycle")
    start = power(head.start.re + head.start.im * UNIT + ZERO, k)
    terms = [(Exponent(exponent // k), coefficient) for exponent, coefficient in head.terms]
    head = head._replace(terms=terms, start=Gaussian(start[0, 0, 0], start[0, 0, 1]))
    roots = {visit.point: preimages(plane, part, visit.point) for visit in branch.visits}
    kinds = dict(branch.limited_by)
    limits = [Limit(point, kinds[own[0]]) for point, own in roots.items() if own[0] in kinds]
    implied = sorted((root, kind) for point, kind in limits for root in roots[point])
    require(implied == sorted(branch.limited_by), "`limited_by` is not the roots of the limits")
    return branch._replace(head=head, limited_by=limits)


def check_reduction(plane: Plane, certificate: Certificate, reduction: Reduction) -> None:
    k, divisors, divisor_of = reduction
    centre = plane.c if isinstance(plane.c, Gaussian) else certificate.centre
    with inside("condition 12"):
        fits = len(divisor_of) == len(certificate.branches) and max(divisor_of) < len(divisors)
        require(fits, "some branch does not have a divisor")
        at_zero = isinstance(plane.c, Gaussian) and plane.c.norm() == 0
        fits = k == 1 or (at_zero and 1 < k <= max(map(degree, plane.rows)))
        require(fits and len(divisors) <= plane.n, "the reduction does not fit the curve")
        own = [certificate._replace(curve=g, centre=centre, factors=each) for g, each in divisors]
        parts = [Plane(each, k) for each in own]
        reduce(quotient, parts, plane.rows)
    for index, part in enumerate(parts):
        with inside(f"divisor {index}"):
            part.locate(own[index])
            pairs = zip(certificate.branches, divisor_of)
            check_sweep(part, [on_divisor(plane, part, each) for each, j in pairs if j == index])


def check(certificate: Certificate) -> Plane:
    with inside("condition 1"):
        plane = Plane(certificate)
    with inside("condition 7"):
        check_labels(certificate.branches, plane.n)
    if certificate.method == COVER:
        sheets: list[Root] = []
        alone = not certificate.factors and not any(own.visits for own in certificate.branches)
        alone &= len(certificate.covers) == len(certificate.branches)
        require(alone, "some branch does not have a cover alone")
        for branch, cover in zip(certificate.branches, certificate.covers):
            check_cover(plane, branch, cover, certificate.branches[0], sheets)
        return plane
    with inside("condition 1"):
        plane.locate(certificate)
    if certificate.reduction:
        check_reduction(plane, certificate, certificate.reduction)
    else:
        check_sweep(plane, certificate.branches)
    return plane


def shown(value: Callable[[], acb | arb]) -> str:
    """A few certain digits of the value, or its enclosure if no precision gives them."""

    def sharp() -> acb | None:
        x = acb(value())
        return x if x.is_finite() and x.rad() * 10 ** (SHOWN_DIGITS + 2) <= abs(x) else None

    def digits(part: arb, x: acb) -> str:
        """Arb leaves out the digits that are not certain, and writes `0e-2` if none is."""
        text = part.str(SHOWN_DIGITS, radius=False)
        matters = abs(part) * 10**SHOWN_DIGITS > abs(x) and not text.lstrip("-").startswith("0e")
        return text if matters else "0"

    if (x := decide(sharp)) is None:
        x = acb(value())
    a, b = digits(x.real, x), digits(x.imag, x)
    if a == b == "0" and not x.is_zero():
        return str(x)
    return a if b == "0" else f"({a} {'-' if b[0] == '-' else '+'} {b.lstrip('-')}*I)"


def describe_head(
    plane: Plane, head: Head, prefix: Sequence[tuple[int, Gaussian]]
) -> Iterator[str]:
    circle, local = reach(plane.c, head.start), f"t^{head.cycle}"

    def error() -> arb:
        """The head's own, and what its terms lose by being rounded or left out."""
        sizes = [abs(a) * circle().root(head.cycle) ** k for k, a in first_terms(head, prefix)]
        rounding = sum(sizes[:SHOWN_TERMS], arb(0)) * arb(10) ** (2 - SHOWN_DIGITS)
        return (head.error.ball() + rounding + sum(sizes[SHOWN_TERMS:], arb(0))) * SHOWN_SLACK

    parts = [*((k, a.ball) for k, a in prefix), *((k, a.mid) for k, a in head.terms)]
    terms = " + ".join(f"{shown(a)}*t^{k}" for k, a in parts[:SHOWN_TERMS])
    yield f"  near {terms or 0}, with {local} the local variable:"
    yield f"  within {shown(error)} on one circle, where |{local}| is about {shown(circle)}"


def report(certificate: Certificate, plane: Plane) -> Iterator[str]:
    at = "infinity, in the plane of 1/z" if certificate.centre == "infinity" else None
    yield f"proved for {quoted(str(certificate.curve))} at {at or shown(plane.c.ball)}"
    for k, (label, (lower, upper), limited_by, head, *_) in enumerate(certificate.branches):
        cover = certificate.covers[k] if certificate.covers else None
        bounds = f"above {lower}" if upper == INFINITE else f"between {lower} and {upper}"
        yield f"{label}: radius {'infinite' if lower == INFINITE else bounds}"
        nearest = ", if no other listed is nearer" if len(limited_by) > 1 else ""
        for point, kind in limited_by:
            junction = cover.patches[point].junction if cover else None
            place = partial(point_of, junction) if junction else plane.points[point].ball
            yield f"  limited by a {kind} at {shown(place)}{nearest}"
        yield from describe_head(plane, head, cover.prefix if cover else [])


def main(arguments: list[str]) -> int:
    ctx.prec = MIN_BITS
    try:
        try:
            expect(len(arguments) == 1, "usage: verify.py FILE")
            with open(arguments[0], "rb") as file:
                certificate = read_certificate(file.read(MAX_FILE_BYTES + 1))
        except (OSError, ValueError, RecursionError) as error:
            print(f"no certificate: {error}", file=sys.stderr)
            return NO_CERTIFICATE
        plane = check(certificate)
    except (UnprovedError, MemoryError) as error:
        print(f"not proved: {str(error) or 'out of memory'}", file=sys.stderr)
        return NOT_PROVED
    with suppress(BrokenPipeError):  # The exit status holds whether or not the report is read.
        print("\n".join(report(certificate, plane)), flush=True)
    return PROVED


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
