from collections.abc import Sequence

from evobfs.base._cells import Cells

class TooManyCells(Exception): ...

class Splitter:
    line: int
    position: int
    def __init__(self, delimiter: bytes, line: int) -> None: ...
    def feed(self, block: bytes | memoryview, final: bool) -> None: ...
    def record(self) -> list[str] | None: ...
    def split(
        self,
        picked: Sequence[int],
        names: Sequence[bytes] | None,
        width: int,
        time: int,
        clock_follows: bool,
        most: int,
    ) -> tuple[list[Cells], memoryview, memoryview]: ...
