"""A contract for import-linter, whose own kinds can't match a leading underscore."""

from importlinter import Contract, ContractCheck, output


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
