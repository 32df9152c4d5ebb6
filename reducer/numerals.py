"""Exact numbers to and from text, at any length and whatever Python's own digit limit is set to."""

from __future__ import annotations

import decimal
import math
import numbers
import re
from fractions import Fraction
from typing import Any

from reducer.errors import InputError
from reducer.limits import check_bits

Rational = int | Fraction

_SHORT_DIGITS = 600
_SHORT_BITS = 1900
_FLOAT_BITS = {2: 11, 4: 24, 8: 53}
_DECIMAL = re.compile(r"([+-]?)(?=\.?[0-9])([0-9]*)(?:\.([0-9]*))?(?:[eE]([+-]?[0-9]+))?")
_RATIO = re.compile(r"([+-]?[0-9]+)/([0-9]+)")


def number_text(value: Rational) -> str:
    """`123` or `-1/2`."""
    if value.denominator != 1:
        return f"{number_text(value.numerator)}/{number_text(value.denominator)}"
    whole = value.numerator
    if whole.bit_length() <= _SHORT_BITS:
        return str(whole)
    with decimal.localcontext(prec=decimal.MAX_PREC, Emax=decimal.MAX_EMAX):
        return format(_as_decimal(whole), "f")


def decimal_text(value: Rational) -> str:
    """`0.25` where decimals end, and otherwise `1/3`."""
    places = value.denominator.bit_length() - 1
    if not places or 10**places % value.denominator:
        return number_text(value)
    digits = number_text(abs(value.numerator) * 10**places // value.denominator).zfill(places + 1)
    return f"{'-' * (value < 0)}{digits[:-places]}.{digits[-places:].rstrip('0')}"


def _as_decimal(value: int) -> decimal.Decimal:
    # Halving lets the decimal module's fast multiplication do what `str` does in quadratic time.
    if value.bit_length() <= _SHORT_BITS:
        return decimal.Decimal(value)
    half = value.bit_length() // 2
    high = value >> half
    return _as_decimal(high) * decimal.Decimal(2) ** half + _as_decimal(value - (high << half))


def parse_count(digits: str) -> int:
    """A string of decimal digits, of any length. Raises ValueError on anything else."""
    if not (digits.isascii() and digits.isdigit()):
        raise ValueError("not a whole number")
    if len(digits) <= _SHORT_DIGITS:
        return int(digits)
    half = len(digits) // 2
    scale: int = 10**half
    return parse_count(digits[:-half]) * scale + parse_count(digits[-half:])


def parse_number(text: str) -> Rational:
    """An integer, `p/q` or a decimal, exactly. Raises ValueError, or LimitError past the digit limit."""
    check_bits(len(text) * 3321 // 1000)
    if ratio := _RATIO.fullmatch(text):
        denominator = parse_count(ratio[2])
        if denominator == 0:
            raise ValueError("division by zero")
        return simplest(Fraction(parse_number(ratio[1]), denominator))
    parts = _DECIMAL.fullmatch(text)
    if not parts:
        raise ValueError("not a number")
    sign, whole, decimals, exponent = parts.groups("")
    shift = (int(parse_number(exponent)) if exponent else 0) - len(decimals)
    check_bits(abs(shift) * 3321 // 1000)
    value = parse_count(whole + decimals) * (-1 if sign == "-" else 1)
    scale: int = 10 ** abs(shift)
    return value * scale if shift >= 0 else simplest(Fraction(value, scale))


def exact_number(value: Any) -> Rational:
    """A caller's number. A float is read as it prints, where it still tells whole numbers apart."""
    if isinstance(value, numbers.Integral) or type(value).__name__ in ("bool", "bool_"):
        return int(value)
    if isinstance(value, Fraction):
        return simplest(value)
    try:
        number = parse_number(str(value))
    except ValueError:
        raise InputError(f"{str(value)[:40]!r} is not a finite number") from None
    if isinstance(value, numbers.Real):
        digits = _FLOAT_BITS.get(getattr(value, "itemsize", 8), _FLOAT_BITS[8])
        if abs(float(value)) >= 2**digits:
            raise InputError(f"the float {value} is too large to be exact; give integers, with dtype=object")
    return number


def simplest(value: Rational) -> Rational:
    """The value as an int where it is one."""
    return value.numerator if value.denominator == 1 else value


def product(factors: list[int]) -> int:
    """In a balanced tree, since a count can have millions of factors."""
    while len(factors) > 1:
        factors = [math.prod(factors[start : start + 2]) for start in range(0, len(factors), 2)]
    return math.prod(factors)
