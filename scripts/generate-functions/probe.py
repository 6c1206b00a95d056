"""Prints, as JSON, the call that each of PySpark's Connect functions makes. The argument is PySpark's folder.

Importing those functions needs gRPC, so their definitions are run among stand-ins that only record.
"""

from __future__ import annotations

import ast
import decimal
import inspect
import json
import sys
from pathlib import Path
from types import SimpleNamespace
from typing import Any, Callable

# Each parameter is given its own name as text, but for those that refuse text.
NUMBERS = {"numBits": 256, "frequency": 7}


class Column:
    """One argument or one call, as plain data."""

    def __init__(self, **facts: Any) -> None:
        self.facts = facts
        self._expr = self


class DeprecatedError(Exception):
    pass


class WithoutImports(ast.NodeTransformer):
    def visit_ImportFrom(self, node: ast.ImportFrom) -> ast.AST:
        return ast.copy_location(ast.Pass(), node)


def call(name: str, args: list[Column], is_distinct: bool = False) -> Column:
    return Column(calls=name, distinct=is_distinct, args=[arg.facts for arg in args])


def lit(value: Any) -> Column:
    if isinstance(value, Column):
        return value
    return Column(value=int(value) if isinstance(value, decimal.Decimal) else value)


def warn(*_: Any) -> None:
    raise DeprecatedError


STAND_INS = {
    "Column": Column,
    "ConnectColumn": lambda expression: expression,
    "UnresolvedFunction": call,
    "_enum_to_value": lambda value: value,
    "_invoke_function": lambda name, *args: call(name, list(args)),
    "_options_to_col": lambda options: Column(options=options),
    "cast": lambda _, value: value,
    "column": lambda name: Column(column=name),
    "decimal": decimal,
    "lit": lit,
    "py_random": SimpleNamespace(randint=lambda *_: Column(seed=True)),
    "sys": sys,
    "warnings": SimpleNamespace(warn=warn),
}


def definitions(path: Path) -> dict[str, ast.FunctionDef]:
    """The last definition of each name, which follows its overloads, and the second names of some."""
    found: dict[str, ast.FunctionDef] = {}
    for node in ast.parse(path.read_text(encoding="utf-8")).body:
        if isinstance(node, ast.FunctionDef):
            found[node.name] = node
        elif isinstance(node, ast.Assign) and isinstance(node.value, ast.Name) and node.value.id in found:
            found[ast.unparse(node.targets[0])] = found[node.value.id]
    return found


def probe(function: Callable[..., Column]) -> dict[str, Any]:
    """The function's parameters, and its call for each number of arguments that it accepts."""
    parameters = [p for p in inspect.signature(function).parameters.values() if p.kind != p.KEYWORD_ONLY]
    variadic = any(p.kind == p.VAR_POSITIONAL for p in parameters)
    names = [p.name for p in parameters]
    samples = [NUMBERS.get(name, name) for name in names + names[-1:] * variadic]
    forms = []
    for count in range(len(samples) + 1):
        try:
            forms.append({"given": samples[:count], **function(*samples[:count]).facts})
        except DeprecatedError:
            return {"deprecated": True}
        except (TypeError, NameError, AttributeError):
            continue
    return {"parameters": names, "variadic": variadic, "forms": forms}


def main(home: Path) -> None:
    connect = definitions(home / "sql/connect/functions/builtin.py")
    classic = definitions(home / "sql/functions/builtin.py")
    scope: dict[str, Any] = {}
    for node in connect.values():
        node.decorator_list = []
        node.args.defaults = [d if not isinstance(d, ast.Call) else ast.Constant(None) for d in node.args.defaults]
        source = ast.unparse(WithoutImports().visit(node))
        exec(f"from __future__ import annotations\n{source}", scope)
    functions = {name: scope[node.name] for name, node in connect.items() if not name.startswith("_")}
    scope.update(STAND_INS)
    docs = {name: ast.get_docstring(classic.get(name, connect[name])) or "" for name in functions}
    json.dump({name: {"doc": docs[name], **probe(function)} for name, function in functions.items()}, sys.stdout)


if __name__ == "__main__":
    main(Path(sys.argv[1]))
