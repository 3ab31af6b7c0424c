"""Classes are names to the command, and often numbers to Python."""
from __future__ import annotations

import math
from typing import Any, Sequence


def values_of(names: Sequence[str]) -> list[Any]:
    """Whole numbers if every name spells one, else floats if every name does, else the names."""
    try:
        numbers = [float(name) for name in names]
    except ValueError:
        return list(names)
    if not all(map(math.isfinite, numbers)) or len(set(numbers)) < len(set(names)):
        return list(names)
    if all(number.is_integer() for number in numbers):
        is_plain = all(name == str(int(number)) for name, number in zip(names, numbers))
        return [int(number) for number in numbers] if is_plain else list(names)
    return numbers
