"""A second copy of `core` that computes as NumPy 1 does on Windows, where the default integer has 32 bits.

Its source is rewritten on import. Every call that would return the default integer returns int32, and every sum and
product of int32 is checked against 64 bits, so that an overflow raises at once and does not exhaust memory.
"""

import ast
import importlib.machinery
import importlib.util
import operator
import sys

import numpy as np
from helpers import ROOT

PACKAGE = "narrow_core"
# These give the default integer unless they are given a wider one. Indices and counts have 64 bits on Windows too.
MAKERS = {"arange", "array", "asarray", "full", "indices", "tile", "where", "permutation", "choice", "concatenate"}
ADDERS = {"sum", "cumsum", "prod", "cumprod", "reduce", "reduceat", "accumulate"}
OPERATORS = {ast.Add: "add", ast.Mult: "mul", ast.LShift: "lshift", ast.Pow: "pow", ast.Sub: "sub"}


def has_type(value, kind):
    if isinstance(value, (list, tuple)):
        return any(has_type(item, kind) for item in value[:8])
    return value is kind or (not isinstance(value, type) and getattr(value, "dtype", None) == kind)


def narrowed(wide):
    narrow = wide.astype(np.int32)
    if not np.array_equal(narrow, wide):
        raise OverflowError("this overflows a 32-bit integer")
    return narrow


def call(function, *given, **named):
    name = getattr(function, "__name__", "")
    if name == "astype" and given[0] is int:
        return narrowed(function(np.int64))
    if named.get("dtype") is int:
        return narrowed(function(*given, **named))
    result = function(*given, **named)
    inputs = [*given, *named.values(), getattr(function, "__self__", None)]
    if name in MAKERS | ADDERS and isinstance(result, (np.ndarray, np.generic)) and result.dtype == np.int64:
        too_large = name in MAKERS and np.abs(result).max(initial=0) >= 2**31  # then NumPy widens by itself
        if not (too_large or any(has_type(value, np.int64) for value in inputs)):
            return narrowed(result)
    return result


def operate(name, left, right):
    result = getattr(operator, name)(left, right)
    if isinstance(result, (np.ndarray, np.generic)) and result.dtype == np.int32:
        narrowed(getattr(operator, name)(np.asarray(left, np.int64), np.asarray(right, np.int64)))
    return result


class Rewriter(ast.NodeTransformer):
    def visit_Call(self, node):
        self.generic_visit(node)
        if not isinstance(node.func, ast.Attribute):
            return node
        return ast.Call(ast.Name("_narrow_call", ast.Load()), [node.func, *node.args], node.keywords)

    def visit_BinOp(self, node):
        self.generic_visit(node)
        if type(node.op) not in OPERATORS:
            return node
        operands = [ast.Constant(OPERATORS[type(node.op)]), node.left, node.right]
        return ast.Call(ast.Name("_narrow_operate", ast.Load()), operands, [])


def execute(source, name, namespace):
    namespace.update(_narrow_call=call, _narrow_operate=operate)
    exec(compile(ast.fix_missing_locations(Rewriter().visit(ast.parse(source))), name, "exec"), namespace)


class Loader(importlib.machinery.SourceFileLoader):
    def exec_module(self, module):
        execute(self.get_source(self.name), self.path, vars(module))


class Finder:
    @staticmethod
    def find_spec(name, path=None, target=None):
        package, *parts = name.split(".")
        if package != PACKAGE:
            return None
        file = ROOT.joinpath("core", *parts)
        file = file / "__init__.py" if file.is_dir() else file.with_suffix(".py")
        return importlib.util.spec_from_file_location(name, file, loader=Loader(name, str(file)))


def narrow_core():
    if Finder not in sys.meta_path:
        sys.meta_path.insert(0, Finder)
    return importlib.import_module(PACKAGE)
