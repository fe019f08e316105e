"""Of the cells above a cell, pick the statements that can affect it.

Every lesson opens with a figure, so without this a line of NumPy would wait for matplotlib to load and draw.
A statement is kept if it touches a variable that the cell uses, or that another kept statement does.
"""

import ast
import re
import symtable
from collections.abc import Collection, Sequence
from dataclasses import dataclass

SEE_EVERYTHING = {"dir", "eval", "exec", "globals", "locals", "vars"}


@dataclass(eq=False)
class Statement:
    cell: int
    node: ast.stmt
    names: set[str]  # the global ones that running it binds or reads
    body: set[str]  # of a function: those that a call of it uses

    @property
    def defines(self) -> set[str]:
        """An import or a function changes nothing, so it matters only if one of these names is used."""
        if isinstance(self.node, ast.FunctionDef) and not _runs_its_function(self.node):
            return {self.node.name}
        return self.names if self.is_an_import else set()

    @property
    def is_an_import(self) -> bool:
        return isinstance(self.node, ast.Import | ast.ImportFrom)


def statements(source: str, cell: int) -> list[Statement]:
    found = []
    for node in ast.parse(source, f"<cell {cell}>").body:
        table = symtable.symtable(ast.unparse(node), f"<cell {cell}>", "exec")
        names, inner = set(table.get_identifiers()), _globals_within(table)
        if isinstance(node, ast.FunctionDef) and not _runs_its_function(node):
            found.append(Statement(cell, node, names, inner))
        else:
            found.append(Statement(cell, node, names | inner, set()))
    return found


def _runs_its_function(node: ast.FunctionDef) -> bool:
    """A figure is drawn only when it is shown, and a cache calls nothing. Any other decorator might."""
    harmless = ("gd.live", "cache", "lru_cache")
    return not all(ast.unparse(decorator).partition("(")[0] in harmless for decorator in node.decorator_list)


def _globals_within(table: symtable.SymbolTable) -> set[str]:
    names = set()
    for child in table.get_children():
        names |= {symbol.get_name() for symbol in child.get_symbols() if symbol.is_global()} | _globals_within(child)
    return names


def needed(everything: Sequence[Statement], whole_cells: Collection[int]) -> list[Statement]:
    """In order. Every statement of `whole_cells` is among them."""
    imports = [statement for statement in everything if statement.is_an_import]
    variables = {name for s in everything if not s.is_an_import for name in _bound_by(s.node)}
    libraries = {name for s in imports if "gdlib" not in ast.unparse(s.node) for name in s.names}
    touched = {statement: _with_calls(statement.names, everything) for statement in everything}

    def may_set_up_a_library(statement: Statement) -> bool:
        """Such as np.set_printoptions(...) or np.random.seed(...). gdlib has no settings."""
        if isinstance(statement.node, ast.ImportFrom):
            return statement.node.names[0].name == "*"
        first_word = re.split(r"\W", ast.unparse(statement.node))[0]
        return first_word in libraries

    kept = {statement for statement in everything if statement.cell in whole_cells or may_set_up_a_library(statement)}
    while True:
        used = _with_calls({name for statement in kept for name in statement.names | statement.body}, everything)
        if used & SEE_EVERYTHING:
            return list(everything)
        more = {s for s in everything if s.defines & used}
        more |= {s for s in everything if not s.defines and touched[s] & used & variables}
        if more <= kept:
            return [statement for statement in everything if statement in kept]
        kept |= more


def _with_calls(names: set[str], everything: Sequence[Statement]) -> set[str]:
    """These names, and those that the functions among them use."""
    functions = [(s.node.name, s.body) for s in everything if isinstance(s.node, ast.FunctionDef)]
    while more := {used for name, body in functions if name in names for used in body} - names:
        names = names | more
    return names


def _bound_by(node: ast.stmt) -> set[str]:
    table = symtable.symtable(ast.unparse(node), "<statement>", "exec")
    return {symbol.get_name() for symbol in table.get_symbols() if symbol.is_local() or symbol.is_declared_global()}
