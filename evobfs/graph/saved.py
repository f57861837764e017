"""Save a graph as an Arrow IPC file, and map one back into memory. docs/saved-graphs.md gives the format."""

import json
import mmap
import re
import struct
import zlib
from collections.abc import Callable
from functools import partial
from typing import IO, Any

import pyarrow as pa

from evobfs import __version__
from evobfs.base import limits
from evobfs.base.arrays import from_arrow, packed, text_array, to_arrow
from evobfs.base.threads import in_threads
from evobfs.errors import InputError, UsageError
from evobfs.graph import _check
from evobfs.graph.model import EvolvingGraph, Tally
from evobfs.times.axis import Times
from evobfs.times.calendar import END_SECOND, FIRST_SECOND
from evobfs.times.notation import Notation
from evobfs.times.spans import parse_span

VERSION = 1
_SEAL = re.compile(rb"evobfs graph, version (\d{1,9}), checksum ([0-9a-f]{8})")
_SEAL_WITHIN = 4096
_PIECE = 1 << 22
_LISTS = ["snapshot_start", "node_of", "edge_start", "edge_target"]


def save_graph(graph: EvolvingGraph, tally: Tally, file: IO[bytes], threads: int) -> None:
    """`file` is a new, real file that is open for reading too."""
    times = graph.times
    about = {
        "written_by": f"evobfs {__version__}",
        "directed": graph.directed,
        "times": {key: getattr(times, key) for key in ("kind", "scale", "zoned", "notation", "bucket")},
        "tally": tally._asdict(),
        "reading": graph.reading,
        "options": graph.options,
    }
    arrays = {"names": graph.names, "times": times.ticks}
    arrays |= {name: to_arrow(getattr(graph, name)) for name in _LISTS}
    columns = {
        "seal": text_array([f"evobfs graph, version {VERSION}, checksum 00000000"]),
        "about": text_array([json.dumps(about)]),
    }
    for name, values in arrays.items():
        columns[name] = pa.LargeListArray.from_arrays(to_arrow(packed("q", [0, len(values)])), values)
    batch = pa.RecordBatch.from_arrays(list(columns.values()), list(columns))
    with pa.ipc.new_file(file, batch.schema, options=pa.ipc.IpcWriteOptions(use_threads=False)) as writer:
        writer.write_batch(batch)
    file.flush()
    data = _mapped(file)
    seal = _SEAL.search(data, 0, _SEAL_WITHIN)
    assert seal is not None
    file.seek(seal.start(2))
    file.write(_checksum(data, seal, threads))


def open_graph(file: IO[bytes], name: str, threads: int) -> EvolvingGraph:
    data = _mapped(file)
    seal = _SEAL.search(data, 0, _SEAL_WITHIN)
    remedy = "Make it again from the edge list, with evobfs index."
    if seal is None:
        raise InputError(
            f"{name} is an Arrow or Feather file, but no saved graph, or a damaged one.\n"
            "Save an edge list as Parquet or CSV; make a saved graph with evobfs index."
        )
    if int(seal[1]) > VERSION:
        raise InputError(
            f"{name} is a saved graph of format version {int(seal[1])}, newer than this evobfs reads "
            f"({VERSION}).\nUpgrade evobfs, or index the edge list again."
        )
    if _checksum(data, seal, threads) != seal[2]:
        raise InputError(f"{name} is a saved graph that is cut short or damaged.\n{remedy}")
    try:
        graph = _unpacked(data)
        sound = _is_sound(graph, threads)
    except MemoryError:
        raise
    except (
        pa.ArrowException,
        UsageError,
        OSError,
        ValueError,
        TypeError,
        LookupError,
        AttributeError,
        RecursionError,
    ):
        sound = False
    if not sound:
        raise InputError(f"{name} is damaged: its arrays do not form a graph.\n{remedy}")
    return graph


def _mapped(file: IO[bytes]) -> memoryview:
    try:
        return memoryview(mmap.mmap(file.fileno(), 0, access=mmap.ACCESS_READ))
    except OSError:  # some file systems cannot map
        file.seek(0)
        return memoryview(file.read())


def _checksum(data: memoryview, seal: re.Match[bytes], threads: int) -> bytes:
    """Covers every byte but its own eight. It is taken in pieces so that threads can share the work."""
    pieces = [
        data[: seal.start(2)],
        *(data[at : at + _PIECE] for at in range(seal.end(2), len(data), _PIECE)),
    ]
    sums = in_threads(zlib.crc32, pieces, threads if len(pieces) > 2 else 1)
    return b"%08x" % zlib.crc32(struct.pack(f"<{len(pieces)}I", *sums))


def _unpacked(data: memoryview) -> EvolvingGraph:
    reader = pa.ipc.open_file(pa.py_buffer(data), options=pa.ipc.IpcReadOptions(use_threads=False))
    batch = reader.get_batch(0)
    batch.validate(full=True)

    def array(name: str, *types: pa.DataType) -> pa.Array:
        values = batch[name][0].values
        if values.null_count or (types and values.type not in types) or len(values) > limits.ITEMS + 1:
            raise ValueError(name)
        return values

    about = json.loads(batch["about"][0].as_py())
    reading, options = dict(about["reading"]), dict(about["options"])
    plain = all(isinstance(value, str | bool | None) or 0 <= value + 0 < 2**63 for value in reading.values())
    tally = Tally(**about["tally"])
    if not plain or not all(type(count) is int and 0 <= count <= limits.ITEMS for count in tally):
        raise ValueError("about")
    snapshot_start, node_of, edge_start, edge_target = (from_arrow(array(name, pa.int32()), "i") for name in _LISTS)
    return EvolvingGraph(
        array("names", pa.large_string()),
        Times(array("times"), **about["times"]),
        snapshot_start,
        node_of,
        edge_start,
        edge_target,
        bool(about["directed"]),
        tally,
        reading | {"format": "saved graph"},
        options,
    )


def _is_sound(graph: EvolvingGraph, threads: int) -> bool:
    """The checksum finds accidents. This keeps a file that was made to pass it from crashing a kernel."""
    starts, edges, snapshots = graph.snapshot_start, graph.edge_start, len(graph.times)
    if (len(starts), starts[0], starts[-1]) != (snapshots + 1, 0, len(graph.node_of)):
        return False
    if (len(edges), edges[0], edges[-1]) != (len(graph.node_of) + 1, 0, len(graph.edge_target)):
        return False

    def all_hold(*checks: Callable[[], Any]) -> bool:
        return all(list(in_threads(lambda check: check(), checks, threads)))

    adjacency = graph.adjacency(False)
    parts = [(snapshots * part // threads, snapshots * (part + 1) // threads) for part in range(threads)]
    return (
        all_hold(
            partial(_check.rises, edges, False),
            partial(_check.rises, starts, True),
            partial(_times_are_sound, graph.times),
        )
        and all_hold(*(partial(_check.snapshots_are_sound, adjacency, *part) for part in parts))
        and _check.every_node_is_active(adjacency)
    )


def _times_are_sound(times: Times) -> bool:
    Notation(times.notation)
    if times.bucket is not None and not any(parse_span(times.bucket, "--bucket")[:2]):
        return False
    if times.kind == "label":
        return bool(times.ticks.type == pa.large_string())
    scales = {
        "number": range(limits.TIME_DIGITS + 1 if times.is_wide else 39),
        "date": [0],
        "datetime": [0, 3, 6, 9],
    }
    if type(times.scale) is not int or times.scale not in scales[times.kind]:
        return False
    if times.is_wide:
        return times.kind == "number"
    if times.ticks.type != pa.int64() or not _check.rises(from_arrow(times.ticks, "q"), True):
        return False
    in_calendar = not len(times) or FIRST_SECOND <= times.value(0) <= times.value(len(times) - 1) < END_SECOND
    return times.kind == "number" or in_calendar
