from evobfs.base._cells import Cells
from evobfs.times.notation import Notation, Stamps

def parse(cells: Cells, notation: Notation, row_traits: memoryview, stamps: Stamps) -> None: ...
def adopt(
    values: memoryview,
    validity: memoryview | None,
    offset: int,
    decimals: int,
    found: int,
    row_traits: memoryview,
    stamps: Stamps,
) -> None: ...
def refine(nanoseconds: memoryview, stamps: Stamps) -> None: ...
