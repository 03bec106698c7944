"""A contract for `lint-imports`. Its own for circles misses one through a folder's `__init__`."""

import networkx as nx
from importlinter import Contract, ContractCheck, output


class NoCircles(Contract):
    def check(self, graph, verbose):
        imports = nx.DiGraph(
            (module, imported)
            for module in sorted(graph.modules)
            for imported in graph.find_modules_directly_imported_by(module)
        )
        knots = [knot for knot in nx.strongly_connected_components(imports) if len(knot) > 1]
        circles = [nx.find_cycle(imports.subgraph(knot)) for knot in knots]
        return ContractCheck(kept=not circles, metadata={"circles": circles})

    def render_broken_contract(self, check):
        for circle in check.metadata["circles"]:
            for module, imported in circle:
                output.print_error(f"{module} -> {imported}", bold=False)
            output.new_line()
