"""This module reads from a user's source code which of its definitions use which others.

It runs none of the code. The results decide how the file is imported and which function is tested.
"""

import ast
from collections import defaultdict
from collections.abc import Iterable, Iterator

_FUNCTION_NODES = (ast.FunctionDef, ast.AsyncFunctionDef)
_BLOCK_NODES = (ast.If, ast.Try, ast.With, ast.For, ast.While, ast.ExceptHandler)


class SourceOutline:
    """The top-level definitions of a file: its functions, classes and assigned names."""

    def __init__(self, source: bytes, file_name: str) -> None:
        self._tree = ast.parse(source, file_name)
        self._definitions: dict[str, list[ast.AST]] = defaultdict(list)
        for statement in _top_level_statements(self._tree):
            for name in _defined_names(statement):
                self._definitions[name].append(statement)

    def defines(self, name: str) -> bool:
        return name in self._definitions

    def function_node(self, name: str) -> ast.FunctionDef | ast.AsyncFunctionDef | None:
        """Return the last `def` statement for `name`, if there is one."""
        nodes = reversed(self._definitions.get(name, []))
        return next((node for node in nodes if isinstance(node, _FUNCTION_NODES)), None)

    def names_used_by(self, name: str) -> set[str]:
        """Return the global names that `name` uses, directly or through other definitions."""
        used: set[str] = set()
        pending = [name]
        while pending:
            for statement in self._definitions.get(pending.pop(), []):
                new_names = _global_names(statement) - used
                used |= new_names
                pending.extend(new_names)
        return used - {name}

    def is_used(self, name: str) -> bool:
        """Return whether any other definition uses `name`."""
        return any(name in self.names_used_by(other) for other in self._definitions)

    def imported_modules(self) -> set[str]:
        """Return the modules that the file imports anywhere by an absolute name."""
        return _imported_modules([self._tree])

    def modules_imported_by(self, name: str) -> set[str]:
        """Return the modules that are imported inside `name` or inside what it uses."""
        names = {name} | self.names_used_by(name)
        return _imported_modules(node for used in names for node in self._definitions.get(used, []))

    def has_relative_import(self) -> bool:
        return any(isinstance(node, ast.ImportFrom) and node.level for node in ast.walk(self._tree))


def _top_level_statements(block: ast.AST) -> Iterator[ast.AST]:
    """Yield the statements that run on import, including those inside `if`, `try` and so on."""
    for node in ast.iter_child_nodes(block):
        if isinstance(node, ast.If) and ast.unparse(node.test) == "__name__ == '__main__'":
            continue
        if isinstance(node, _BLOCK_NODES):
            yield from _top_level_statements(node)
        elif isinstance(node, ast.stmt):
            yield node


def _defined_names(statement: ast.AST) -> set[str]:
    """Return the names that a statement binds or fills, as `RULES["greedy"] = greedy` does."""
    if isinstance(statement, (*_FUNCTION_NODES, ast.ClassDef)):
        return {statement.name}
    if isinstance(statement, ast.Assign):
        targets = statement.targets
    elif isinstance(statement, ast.AnnAssign | ast.AugAssign):
        targets = [statement.target]
    else:
        return set()
    nodes = (node for target in targets for node in ast.walk(target))
    return {node.id for node in nodes if isinstance(node, ast.Name)}


def _global_names(node: ast.AST) -> set[str]:
    """Return the names that `node` reads, apart from the local variables of its functions.

    Neither a local variable `schedule` nor the attribute in `result.schedule` is a use of a
    function of that name.
    """
    if isinstance(node, ast.Name):
        return {node.id} if isinstance(node.ctx, ast.Load) else set()
    names: set[str] = set()
    for child in ast.iter_child_nodes(node):
        names |= _global_names(child)
    if isinstance(node, (*_FUNCTION_NODES, ast.Lambda)):
        names -= _local_names(node)
    return names


def _local_names(function: ast.AST) -> set[str]:
    names = set()
    for node in ast.walk(function):
        if isinstance(node, ast.arg):
            names.add(node.arg)
        elif isinstance(node, ast.Name) and isinstance(node.ctx, ast.Store):
            names.add(node.id)
        elif isinstance(node, _FUNCTION_NODES) and node is not function:
            names.add(node.name)
    return names


def _imported_modules(roots: Iterable[ast.AST]) -> set[str]:
    modules: set[str] = set()
    for root in roots:
        for node in ast.walk(root):
            if isinstance(node, ast.Import):
                modules.update(alias.name for alias in node.names)
            elif isinstance(node, ast.ImportFrom) and node.module and not node.level:
                modules.add(node.module)
    return modules
