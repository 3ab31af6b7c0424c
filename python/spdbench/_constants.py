"""Finds constants of the user's own modules that are no longer what their files say.

A worker imports those files anew, so it would compute something else than the notebook does.
"""
from __future__ import annotations

import ast
import sys
from collections import Counter
from enum import Enum
from pathlib import Path
from typing import Any, Container, Iterator

from ._errors import InputError

LITERALS = (bool, int, float, str, tuple, list, dict, type(None))
MUTATORS = {"add", "append", "clear", "extend", "insert", "pop", "remove", "setdefault", "sort", "update"}


def require_unchanged(packages: Container[str]) -> None:
    for name, module in list(sys.modules.items()):
        if name.partition(".")[0] not in packages or not (getattr(module, "__file__", None) or "").endswith(".py"):
            continue
        try:
            tree = ast.parse(Path(str(module.__file__)).read_bytes())
        except (OSError, SyntaxError, ValueError):
            continue
        for constant, written, now in _constants(tree.body, module, name, _writes(tree)):
            if isinstance(now, LITERALS) and repr(written) != repr(now):
                raise InputError(
                    f"{constant} is {now!r:.60} here, and {written!r:.60} in its file, which is what a worker would "
                    "use. Make it a parameter of the estimator; or, if you have edited the file, reload the module.")


def _constants(body: list[ast.stmt], owner: object, path: str, writes: Counter[str]) -> Iterator[tuple[str, Any, Any]]:
    """Each public name that is given a literal, and that the module's own code never changes."""
    for statement in body:
        if isinstance(statement, ast.ClassDef) and not statement.decorator_list:
            defined = getattr(owner, statement.name, None)
            if isinstance(defined, type) and not issubclass(defined, (Enum, tuple)):
                yield from _constants(statement.body, defined, f"{path}.{statement.name}", writes)
        elif isinstance(statement, (ast.Assign, ast.AnnAssign)) and statement.value is not None:
            target = statement.targets[0] if isinstance(statement, ast.Assign) else statement.target
            if not isinstance(target, ast.Name) or target.id.startswith("_") or writes[target.id] > 1:
                continue
            try:
                written = ast.literal_eval(statement.value)
            except (ValueError, TypeError):
                continue
            # An empty container is there to be filled, and a set's text has no fixed order.
            if written not in ([], {}) and not isinstance(written, set) and target.id in vars(owner):
                yield f"{path}.{target.id}", written, vars(owner)[target.id]


def _writes(tree: ast.Module) -> Counter[str]:
    """How many places of a module assign to each name, or change what it holds."""
    writes: Counter[str] = Counter()
    for node in ast.walk(tree):
        if isinstance(node, ast.alias):
            writes[node.asname or node.name] += 1
        elif isinstance(node, ast.Attribute) and node.attr in MUTATORS:
            writes[_name_of(node.value)] += 1
        elif isinstance(node, (ast.Name, ast.Attribute, ast.Subscript)) and not isinstance(node.ctx, ast.Load):
            writes[_name_of(node)] += 1
    return writes


def _name_of(node: ast.expr) -> str:
    if isinstance(node, ast.Subscript):
        return _name_of(node.value)
    return node.id if isinstance(node, ast.Name) else node.attr if isinstance(node, ast.Attribute) else ""
