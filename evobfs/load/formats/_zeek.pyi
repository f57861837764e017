from evobfs.base._cells import Cells

def split(
    lines: bytes, positions: list[int], *, optional: int, width: int, separator: int, unset: bytes, empty: bytes
) -> tuple[list[Cells], memoryview]: ...
