"""Catch a float in a formula. Arb would take it for exact, and give a tight, wrong ball.

A copy of the function is compiled with each of its expressions watched, and is run for that alone:
its result is thrown away. The functions and properties of the same file that it uses are watched
too. Code that ran earlier, code in other files and code without a source file are not seen.
"""

import ast
import inspect
from collections.abc import Callable
from contextlib import suppress
from functools import cache
from types import CellType, CodeType, FunctionType, MethodType
from typing import Any

_WATCH, _READ = "_watch_for_floats_", "_read_attribute_"
_WATCHED = (ast.Constant, ast.Name, ast.Attribute, ast.Subscript, ast.BinOp, ast.Call)


class FloatFound(TypeError):
    """An expression of a formula has a float for its value."""


def refuse_floats(function: Callable[..., object], *arguments: object) -> None:
    """Raise `FloatFound` if this call would compute a float on its way."""
    code = getattr(function, "__code__", None)
    if code is None:
        return
    try:
        _Watcher(code.co_filename).follow(function)(*arguments)
    except FloatFound:
        raise
    except Exception as error:
        function(*arguments)  # a fault of the author's own is raised here, with its traceback
        raise TypeError(
            f"{code.co_filename}, line {code.co_firstlineno}: cannot be searched for floats"
            f" ({error}); write it with plain `def`s and no names like __private"
        ) from None


class _Watcher:
    def __init__(self, file: str) -> None:
        self.file = file

    def watch(self, value: object, line: int, text: str) -> Any:
        if isinstance(value, float | complex):
            raise FloatFound(
                f"{self.file}, line {line}: `{text}` is the float {value!r}, which is not exact;"
                " write constants like fmpq(1, 3) or arb.pi()"
            )
        return self.follow(value)

    def read(self, owner: object, name: str) -> object:
        descriptor = getattr(type(owner), name, None)
        if isinstance(descriptor, property):
            return self.follow(descriptor.fget)(owner)
        return getattr(owner, name)

    def follow(self, value: Any) -> Any:
        """The watched copy of a function of this file; any other value as it is."""
        if isinstance(value, MethodType):
            return MethodType(self.follow(value.__func__), value.__self__)
        if not isinstance(value, FunctionType) or value.__code__.co_filename != self.file:
            return value
        if value.__code__.co_name == "<lambda>":
            raise TypeError("it uses a lambda from outside its own body")
        code = _watched_code(value.__code__, self.file)
        if code is None:
            return value
        cells = dict(zip(value.__code__.co_freevars, value.__closure__ or (), strict=True))
        cells |= {_WATCH: CellType(self.watch), _READ: CellType(self.read)}
        closure = tuple(cells[name] for name in code.co_freevars)
        copy = FunctionType(code, value.__globals__, None, value.__defaults__, closure)
        copy.__kwdefaults__ = value.__kwdefaults__
        return copy


class _AddWatches(ast.NodeTransformer):
    def visit(self, node: ast.AST) -> Any:
        if isinstance(node, ast.pattern | ast.JoinedStr):
            return node  # these admit no call in the place of a constant
        is_read = isinstance(getattr(node, "ctx", ast.Load()), ast.Load)
        if not (isinstance(node, _WATCHED) and is_read):
            return self.generic_visit(node)
        place: list[ast.expr] = [ast.Constant(node.lineno), ast.Constant(ast.unparse(node))]
        self.generic_visit(node)
        if isinstance(node, ast.Attribute):
            node = _call(_READ, node.value, ast.Constant(node.attr))
        return _call(_WATCH, node, *place)


def _call(name: str, *arguments: ast.expr) -> ast.Call:
    return ast.Call(ast.Name(name, ast.Load()), list(arguments), [])


@cache
def _watched_code(code: CodeType, file: str) -> CodeType | None:
    """`file` keys the memo, as equal code objects may come from different files."""
    with suppress(OSError, SyntaxError):
        lines, first = inspect.getsourcelines(code)
        # Nested in a function, the definition keeps its free variables and its indentation.
        header = f"def outer({', '.join((_WATCH, _READ, *code.co_freevars))}):\n"
        indented = lines[0][0].isspace()
        module: Any = ast.parse(header * indented + "".join(lines))
        definition = module.body[0].body[0] if indented else module.body[0]
        if isinstance(definition, ast.FunctionDef) and definition.name == code.co_name:
            ast.increment_lineno(definition, first - 1 - indented)
            definition.body = [_AddWatches().visit(statement) for statement in definition.body]
            module = ast.parse(header + " pass")
            module.body[0].body = [definition]
            compiled = compile(ast.fix_missing_locations(module), "<watched>", "exec")
            return _inner_code(_inner_code(compiled, "outer"), code.co_name)
    return None


def _inner_code(code: CodeType, name: str) -> CodeType:
    return next(c for c in code.co_consts if isinstance(c, CodeType) and c.co_name == name)
