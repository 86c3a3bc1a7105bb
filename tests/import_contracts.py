"""Contracts for import-linter, whose own kinds can't match a leading underscore."""

import ast
from collections import defaultdict
from pathlib import Path

from importlinter import Contract, ContractCheck, output

ROOT = Path(__file__).parent.parent
# These are public, in spite of their underscore.
_NAMED_TUPLE = ("_asdict", "_fields", "_make", "_replace")


class PrivateModules(Contract):
    """`a.b._c` may be imported from inside `a.b` alone."""

    def check(self, graph, verbose):
        breaches = [
            f"{importer} imports {module}"
            for module in sorted(graph.modules)
            for importer in sorted(graph.find_modules_that_directly_import(module))
            if not f"{importer}.".startswith(_owner(module))
        ]
        return ContractCheck(kept=not breaches, metadata={"breaches": breaches})

    def render_broken_contract(self, check):
        for breach in check.metadata["breaches"]:
            output.print_error(breach)


def _owner(module):
    package, private, _ = module.rpartition("._")
    return f"{package}." if private else ""


class PrivateAttributes(Contract):
    """`thing._name` may be used only in a package that defines `_name`.

    Ruff's SLF001 would also forbid it between the modules of one package.
    """

    def check(self, graph, verbose):
        defined, used = defaultdict(set), []
        for root in self.session_options["root_packages"]:
            for path in sorted((ROOT / root).rglob("*.py")):
                place = path.relative_to(ROOT)
                for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
                    for name in _members(node):
                        defined[name].add(place.parts[:2])
                    if _is_private_use(node):
                        used.append((place, node))
        breaches = [
            f"{place}:{node.lineno} uses {node.attr}"
            for place, node in used
            if node.attr in defined and place.parts[:2] not in defined[node.attr]
        ]
        return ContractCheck(kept=not breaches, metadata={"breaches": breaches})

    render_broken_contract = PrivateModules.render_broken_contract


def _members(node):
    """The methods, fields and attributes that a node defines."""
    if isinstance(node, ast.Attribute) and isinstance(node.ctx, ast.Store) and _is_own(node):
        yield node.attr
    for member in node.body if isinstance(node, ast.ClassDef) else ():
        if isinstance(member, ast.FunctionDef):
            yield member.name
        elif isinstance(member, ast.AnnAssign):
            yield ast.unparse(member.target)
        elif isinstance(member, ast.Assign):
            yield from map(ast.unparse, member.targets)


def _is_own(attribute):
    return ast.unparse(attribute.value) in ("self", "cls", "super()")


def _is_private_use(node):
    if not isinstance(node, ast.Attribute) or node.attr.endswith("__") or node.attr in _NAMED_TUPLE:
        return False
    return node.attr.startswith("_") and not _is_own(node)
