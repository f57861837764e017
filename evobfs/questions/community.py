"""The paper's community: all that is influenced by what influenced the root."""

from evobfs.base._vectors import filled, gather, positions_except, scatter
from evobfs.base.arrays import look_up, text_array
from evobfs.base.results import Columns, Result, in_batches
from evobfs.base.wording import plural
from evobfs.graph.lookup import find_root
from evobfs.graph.model import UNREACHED, EvolvingGraph
from evobfs.search import sweep

_ROLES = ["peer", "influencer", "root"]


def community(graph: EvolvingGraph, node: str, *, at: str | None = None) -> Result:
    root = find_root(graph, node, at, last=True)
    behind = sweep.distances(graph.adjacency(True), root)
    members = sweep.first_reached(graph.adjacency(False), behind)
    role_of = filled(len(graph.names), _ROLES.index("peer"))
    scatter(role_of, gather(graph.node_of, positions_except(behind, UNREACHED)), _ROLES.index("influencer"))
    role_of[graph.node_of[root]] = _ROLES.index("root")
    roles, role_names = gather(role_of, gather(graph.node_of, members)), text_array(_ROLES)

    def columns(rows: slice) -> Columns:
        return graph.columns(members[rows]) | {"role": look_up(roles[rows], role_names)}

    def summary() -> str:
        influencers = len(positions_except(roles, _ROLES.index("peer"))) - 1
        peers = len(members) - 1 - influencers
        return f"{graph.describe(root)} has {plural(influencers, 'influencer')} and {plural(peers, 'peer')}."

    return Result(in_batches(len(members), columns), len(members), summary)
