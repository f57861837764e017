import pyarrow as pa

NUMBER: int
POINT: int
COMMA: int
POINT_OR_GROUP: int
COMMA_OR_GROUP: int
HUGE: int
ZONED: int
UNZONED: int
CLOCK: int
DAY_FIRST: int
MONTH_FIRST: int
DAY_OR_MONTH: int
SHORT_YEAR: int
YEAR_OR_DAY: int
YEAR_LAST: int
UNEVEN: int
EMPTY: int
BAD_TIME: int
TOO_SHORT: int
OPEN_QUOTE: int
BAD_BYTES: int
LONG_NAME: int
HIDES_ROWS: int
UNREADABLE: int
SKIPPED: int

class Cells:
    def __init__(self, data: memoryview, starts: memoryview, ends: memoryview) -> None: ...
    def __len__(self) -> int: ...
    def __getitem__(self, index: int) -> str: ...
    def to_arrow(self) -> pa.Array: ...
    def to_list(self) -> list[str]: ...

def repeated(text: str, count: int) -> Cells: ...
def from_strings(values: pa.Array) -> Cells: ...
def screen(cells: Cells, traits: memoryview, undecoded: bool) -> None: ...
def survey(traits: memoryview) -> dict[int, tuple[int, int]]: ...
