from typing import NamedTuple

class Struct(NamedTuple):
    booleans: dict[int, bool]
    int32s: dict[int, int]
    structs: dict[int, Struct]

def varint(data: memoryview) -> tuple[int, int]: ...
def read_struct(data: memoryview) -> tuple[Struct, int]: ...
