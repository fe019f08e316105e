"""Read a typed formula into a sympy expression. The text is never evaluated as Python."""

import math
import re
from collections.abc import Callable
from fractions import Fraction
from itertools import pairwise

import sympy
from sympy import Expr, Symbol

from .printing import formula_text
from .tokens import Token, problem, tokenize

MAX_NESTING = 20
MAX_EXPONENT = 100
MAX_DIGITS = 300  # of any number, so that it fits in a float

_RENAMED = {
    "ln": sympy.log, "abs": sympy.Abs, "fabs": sympy.Abs,
    "arcsin": sympy.asin, "arccos": sympy.acos, "arctan": sympy.atan,
    "log2": lambda u: sympy.log(u, 2), "log10": lambda u: sympy.log(u, 10), "√": sympy.sqrt,
    "log1p": lambda u: _applied(sympy.log, 1 + u),
}  # fmt: skip
_EXTREMES = {"max": sympy.Max, "maximum": sympy.Max, "min": sympy.Min, "minimum": sympy.Min}


def parse(text: str) -> tuple[Expr, tuple[Symbol, ...]]:
    """The expression, and its variables in order."""
    tokens = tokenize(text)
    declared = []
    equals = next((i for i, token in enumerate(tokens) if token.kind == "="), None)
    if equals is not None:
        declared, tokens = _heading(tokens[:equals], tokens[equals]), tokens[equals + 1 :]
    expression = _Parser(tokens).formula()
    used = {token.text: token for token in tokens if token.kind == "variable"}
    in_order = sorted(used, key=natural_order)
    names = []
    for name in declared:  # the x of f(x) may stand for x1, x2, …
        entries = [entry for entry in in_order if entry.rstrip("0123456789") == name and entry not in declared]
        names += entries if entries and name not in used else [name]
    for name, token in used.items():
        if declared and name not in names:
            raise problem(f"{name} is not among the variables {', '.join(declared)}", token.position)
    _refuse_doubtful_names(text, tokens, declared)
    return expression, tuple(sympy.Symbol(name, real=True) for name in names or in_order)


def natural_order(name: str) -> list[int | str]:
    return [int(part) if part.isdecimal() else part for part in re.split(r"_?(\d+)", name)]


def _refuse_doubtful_names(text: str, tokens: list[Token], declared: list[str]) -> None:
    """Is a(x + 1) a function? Is x2, or x12, a square that was flattened in pasting? A heading settles either."""
    uses = [(token, after) for token, after in pairwise(tokens) if token.kind == "variable"]
    names = {token.text for token, _ in uses}
    alone = {token.text for token, after in uses if after.kind != "("}
    raised = {token.text for token, after in uses if after.kind == "^"}
    like_powers = {name for name in names - raised - set(declared) if name[-1] in "23456789" and name in text}
    any_is_numbered = any(name[-1].isdigit() for name in names - like_powers)
    for token, _ in uses:
        name, stem, digit = token.text, token.text[:-1], token.text[-1]
        if not declared and name not in alone and name[0] not in "xyzuvwt":
            raise problem(f"unknown function {name!r}; to multiply, write {name}*(...)", token.position)
        if name in like_powers:
            is_in_a_list = any_is_numbered if stem.isalpha() else f"{stem}{int(digit) - 1}" in names
            if not is_in_a_list:
                raise _two_ways(f"{stem}^{digit}", re.sub(r"(?=\d)", "_", name, count=1), token)


def _two_ways(one: str, other: str, token: Token) -> ValueError:
    return problem(f"this can be read in two ways; write {one}, or else {other}", token.position)


def _factor_text(factor: Expr) -> str:
    return f"({formula_text(factor)})" if factor.is_Add or factor.is_Mul else formula_text(factor)


def _heading(tokens: list[Token], equals: Token) -> list[str]:
    """The variables in "f(x, y) =", or none for a bare "f =" or "y ="."""
    shape = "".join("v" if token.kind == "variable" else token.kind for token in tokens)
    names = [token.text for token in tokens[2::2]]
    if not re.fullmatch(r"constant|v(\(v(,v)*\))?", shape) or len(set(names)) < len(names):
        raise problem("only a heading such as f(x, y) may come before '='", equals.position)
    return names


class _Parser:
    """Recursive descent: a sum of products of signed powers of atoms."""

    def __init__(self, tokens: list[Token]) -> None:
        self.tokens, self.at, self.depth, self.in_bars = tokens, 0, 0, False

    @property
    def next(self) -> Token:
        return self.tokens[self.at]

    def take(self, *kinds: str) -> Token | None:
        if self.next.kind not in kinds:
            return None
        self.at += 1
        return self.tokens[self.at - 1]

    def unexpected(self, wanted: str) -> ValueError:
        token = self.next
        if token.kind == ",":
            return problem(
                "unexpected comma: write decimals with a point, as in 0.5; only max and min take several values",
                token.position,
            )
        if token.kind == "end":
            after = f" after {self.tokens[self.at - 1].text!r}" if self.at else ""
            return problem(f"the formula ends{after}, where {wanted} should follow", token.position)
        return problem(f"expected {wanted}, but found {token.text!r}", token.position)

    def formula(self) -> Expr:
        result = self.sum()
        if self.next.kind != "end":
            raise self.unexpected("an operator or the end")
        return _checked(result, self.tokens[0])

    def sum(self) -> Expr:
        terms = [self.product()]
        while self.next.kind in ("+", "-"):
            terms.append(self.product())
        return sympy.Add(*terms)

    def product(self) -> Expr:
        result = self.signed()
        while True:
            if sign := self.take("*"):
                result = _checked(result * self.signed(), sign)
            elif sign := self.take("/"):
                divisor = self.signed()
                result = _checked(result / divisor, sign)
                is_coefficient = result.is_number and self.next.text != "pi"  # as in 1/2x
                if self.at_a_factor() and not is_coefficient:
                    below, beside = _factor_text(divisor), _factor_text(self.power())
                    raise _two_ways(f".../({below}*{beside})", f".../{below}*{beside}", sign)
            elif self.at_a_factor():
                self.refuse_ambiguous_factor()
                result *= self.power()
            else:
                return result

    def at_a_factor(self) -> bool:
        opens_bars = self.next.kind == "|" and not self.in_bars
        return opens_bars or self.next.kind in ("number", "variable", "constant", "function", "fraction", "(")

    def ahead(self, pattern: str) -> bool:
        """Whether the kinds of the coming tokens, joined, begin with this regular expression."""
        return bool(re.match(pattern, "".join(token.kind for token in self.tokens[self.at :])))

    def refuse_ambiguous_factor(self) -> None:
        before = self.tokens[self.at - 1]
        if self.next.kind == "number" and before.kind in ("number", "variable"):
            raise self.unexpected("an operator")
        if self.next.text.isdigit() and before.kind in (")", "|"):  # a superscript, once pasted
            raise _two_ways(f"^{self.next.text}", f"*{self.next.text}", self.next)
        if self.ahead(r"\|[-+]"):
            raise problem("these bars can be read in two ways; write abs(...) for the inner ones", self.next.position)
        whole = before.kind == "number" and (self.at < 2 or self.tokens[self.at - 2].kind != "^")
        if whole and self.ahead(r"fraction(number|\(number\)){2}"):
            raise problem("this may be a mixed number; write a decimal, or else use *", before.position)
        if before.kind == "variable" and self.ahead(r"\(number\)"):
            raise problem(f"write {before.text}1 for a numbered variable, or use * to multiply", before.position)

    def signed(self) -> Expr:
        sign = 1
        while token := self.take("+", "-"):
            sign *= -1 if token.kind == "-" else 1
        return sign * self.power()

    def power(self) -> Expr:
        self.depth += 1
        if self.depth > MAX_NESTING + 1:
            raise problem(f"the formula is nested more than {MAX_NESTING} levels deep", self.next.position)
        result = self.atom()
        if sign := self.take("^"):
            if self.ahead(r"\+|-[-+]|\([-+]\)"):
                raise _two_ways("u⁺ as max(u, 0) and u⁻ as max(-u, 0)", "a power such as u^2 or u^(-2)", sign)
            is_signed = self.next.kind == "-"
            base, exponent = result, self.signed()
            result, bare = _raised(base, exponent, sign), self.tokens[self.at - 1].kind != ")"
            takes_a_factor = base.is_number and self.next.kind == "variable" and self.touches()  # e^2x
            takes_a_divisor = (is_signed or exponent == 1) and self.ahead("/number")  # x^1/2
            if bare and (takes_a_factor or takes_a_divisor):
                raise self.two_ends(f"{_factor_text(base)}^", exponent, sign)
        self.depth -= 1
        return result

    def two_ends(self, head: str, inside: Expr, token: Token) -> ValueError:
        """What comes next may belong to this argument or exponent, or stand outside it."""
        sign = self.take("+", "-", "*", "/")
        first, rest = formula_text(inside), (sign.text if sign else "*") + _factor_text(self.signed())
        return _two_ways(f"{head}({first}{rest})", f"{head}({first}){rest}", token)

    def touches(self) -> bool:
        """Whether the next token follows the last one with no space or bracket between."""
        last = self.tokens[self.at - 1]
        return last.kind != ")" and last.position + len(last.text) == self.next.position

    def atom(self) -> Expr:
        token = self.take("number", "variable", "constant", "function", "fraction", "(", "|")
        if token is None:
            raise self.unexpected("a number, a variable or a bracket")
        if token.kind == "number":
            if abs(int(token.text.lower().partition("e")[2] or 0)) > MAX_DIGITS:
                raise problem(f"the number {token.text} is too large or too small", token.position)
            return _checked(sympy.Rational(Fraction(token.text)), token)
        if token.kind == "variable":
            return sympy.Symbol(token.text, real=True)
        if token.text == "e" and self.touches() and self.ahead(r"-?(variable|\()"):  # a superscript, once pasted
            raise _two_ways("e^(...)", "(e) for the number alone", token)
        if token.kind == "constant":
            return sympy.E if token.text == "e" else sympy.pi
        if token.kind == "function":
            return self.call(token)
        if token.kind == "fraction":
            top, bottom = self.fraction_part(), self.fraction_part()
            return _checked(top / bottom, token)
        if token.kind == "|":
            return _applied(sympy.Abs, self.enclosed("|")[0])
        return self.enclosed(")")[0]

    def fraction_part(self) -> Expr:
        if self.next.kind not in ("(", "number", "variable", "constant"):
            raise self.unexpected("a part of the fraction, in braces")
        return self.atom()

    def enclosed(self, closing: str, several: bool = False) -> list[Expr]:
        outside, self.in_bars = self.in_bars, closing == "|"
        parts = [self.sum()]
        while several and self.take(","):
            parts.append(self.sum())
        if not self.take(closing):
            raise self.unexpected(f"a closing {closing!r}")
        self.in_bars = outside
        return parts

    def call(self, name: Token) -> Expr:
        exponent = self.signed() if self.take("^") else sympy.S.One  # sin^2(x)
        if exponent == -1 and name.text in ("sin", "cos", "tan"):
            name, exponent = name._replace(text=f"arc{name.text}"), sympy.S.One
        if not (exponent.is_Rational and exponent > 0):
            raise _two_ways(f"{name.text}(x)^({formula_text(exponent)})", "the formula of the inverse", name)
        parts = self.enclosed(")", several=name.text in _EXTREMES) if self.take("(") else [self.bare_argument(name)]
        if name.text in _EXTREMES:
            if len(parts) < 2:
                raise problem(f"{name.text} needs two or more values, as in max(x, 0)", name.position)
            result = _EXTREMES[name.text](*parts, evaluate=False)
        elif name.text in ("exp", "expm1"):
            result = _raised(sympy.E, parts[0], name) - (1 if name.text == "expm1" else 0)
        else:
            result = _checked(_applied(_RENAMED.get(name.text) or getattr(sympy, name.text), parts[0]), name)
        return result if exponent == 1 else _raised(result, exponent, name)

    def bare_argument(self, name: Token) -> Expr:
        """The 2x of sin 2x. With no bracket to end it, it is taken only where every reader would end it alike."""
        is_root = name.text in ("√", "sqrt")
        if self.touches() and self.ahead(r"number(variable|\()") and not is_root:  # sin2x may have been sin²x
            raise problem(f"put the whole argument of {name.text} in brackets, and any power after them", name.position)
        argument = self.power()
        while (self.next.kind == "variable" or self.next.text == "pi") and not is_root:
            is_coefficient = argument.is_number and not name.text.startswith("l")  # sin 2 x, but not ln 2 x
            if not (self.touches() or is_coefficient):
                break
            argument *= self.power()
        if self.ahead("[-+]"):  # log 1 + x, or √x² + y² that has lost its bar
            is_clear = argument != 1 and not (is_root and (self.touches() or argument.is_Pow))
        elif self.ahead("[*/]?function"):  # sin x cos x, but not sin 2√x
            is_clear = not argument.is_number
        elif self.ahead("/"):  # sin x/x, since nobody means sin(x/x)
            is_clear = self.tokens[self.at + 1].text == str(argument)
        elif self.ahead(r"\*"):  # √2*x and sin x * y, but not sin 2*x
            is_clear = is_root or not (argument.is_number or self.touches())
        else:
            is_clear = not self.at_a_factor()
        if not is_clear:
            raise self.two_ends(name.text, argument, name)
        return argument


def _applied(function: Callable[..., Expr], argument: Expr) -> Expr:
    # Sympy simplifies as it builds, which on nested functions can take minutes.
    if argument.free_symbols and isinstance(function, sympy.FunctionClass):
        return function(argument, evaluate=False)
    return function(argument)


def _raised(base: Expr, exponent: Expr, token: Token) -> Expr:
    """base^exponent, refused before sympy can start on a number with a billion digits."""
    if exponent.is_number:
        size = abs(complex(exponent))
        if base.is_number:
            digits = size * abs(math.log10(abs(complex(base)) or 1))
            too_large = digits > MAX_DIGITS or size > 10 * MAX_DIGITS
        else:
            too_large = size > MAX_EXPONENT
        if too_large:
            limits = f"exponents go up to {MAX_EXPONENT} and numbers up to 1e{MAX_DIGITS}"
            raise problem(f"this power is too large: {limits}", token.position)
        if exponent.is_Rational and exponent.q > 1000:  # an exact root of high order is slow to simplify
            exponent = sympy.Float(exponent)
    elif base.is_number and base.is_nonpositive:
        raise problem("only a positive number can be raised to a variable power", token.position)
    elif base != sympy.E:
        return sympy.Pow(base, exponent, evaluate=False)
    elif exponent.has(sympy.log):  # exp(n·log 9) would become 9^n
        return sympy.exp(exponent, evaluate=False)
    return _checked(base**exponent, token)


def _checked(expression: Expr, token: Token) -> Expr:
    if expression.has(sympy.zoo, sympy.nan, sympy.oo, -sympy.oo):
        raise problem("this divides by zero, or is infinite", token.position)
    if any(max(abs(n.p), n.q) > 10**MAX_DIGITS for n in expression.atoms(sympy.Rational)):
        raise problem(f"a number here has more than {MAX_DIGITS} digits", token.position)
    if any(power.exp.is_Number and abs(power.exp) > MAX_EXPONENT for power in expression.atoms(sympy.Pow)):
        raise problem(f"this power is too large: exponents go up to {MAX_EXPONENT}", token.position)
    if expression.is_number:
        value = complex(expression)
        if value.imag or not abs(value) < 10.0 ** (MAX_DIGITS + 1):
            raise problem("this is not a real number of ordinary size", token.position)
    return expression
