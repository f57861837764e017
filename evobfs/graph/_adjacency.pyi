def count_rows(
    sources: memoryview,
    targets: memoryview,
    time_of_row: memoryview,
    same_as: memoryview | None,
    times: int,
    names: int,
) -> tuple[memoryview, memoryview, int, int, int]: ...
def close_up(ticks: memoryview, per_time: memoryview) -> int: ...
def group_rows(
    sources: memoryview,
    targets: memoryview,
    time_of_row: memoryview,
    ranks: memoryview,
    per_time: memoryview,
    total: int,
    bits: int,
    both_ways: bool,
) -> tuple[memoryview, memoryview]: ...
def measure(pairs: memoryview, row_start: memoryview, node_count: int, bits: int) -> tuple[int, int]: ...
def fill(
    pairs: memoryview,
    starts: memoryview,
    last_row: int,
    node_count: int,
    bits: int,
    active: int,
    edge: int,
    node_of_array: memoryview,
    edge_start_array: memoryview,
    edge_target_array: memoryview,
) -> None: ...
