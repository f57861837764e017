"""Random small graphs with a root, a target and rules, for holding each command to reference.py."""

import reference
from hypothesis import strategies as st
from support import csv_of, flags, graphs, on

RULES = st.fixed_dictionaries(
    {
        "strict": st.booleans(),
        "max_wait": st.sampled_from([None, None, 0, 1, 2, 3, 6]),
        "max_hops": st.sampled_from([None, None, None, 0, 1, 2, 3]),
    }
)


class Scenario:
    def __init__(self, draw, most_rows):
        self.rows = draw(graphs(most_rows))
        self.undirected, backward = draw(st.booleans()), draw(st.booleans())
        self.graph = reference.Graph(self.rows, self.undirected, backward)
        self.text, self.options = csv_of(self.rows), flags(undirected=self.undirected, backward=backward)
        self.root = self.graph.first_active(draw(st.sampled_from(self.graph.nodes)))
        self.start = [self.root[0]]
        if draw(st.booleans()):
            self.root = draw(st.sampled_from(self.graph.actives))
            self.start = [self.root[0], f"--at={self.root[1]}"]
        self.end = draw(st.sampled_from(self.graph.actives))

    def __repr__(self):
        return f"{self.rows} {self.start} {self.options} {self.end}"

    def run(self, command, *args):
        return on(self.text, command, *self.start, *args, *self.options, "--json")


@st.composite
def scenarios(draw, most_rows=14):
    return Scenario(draw, most_rows)


def diamonds(number):
    return [
        edge for i in range(number) for m in "pq" for edge in ((f"n{i}", f"{m}{i}", 1), (f"{m}{i}", f"n{i + 1}", 1))
    ]
