import pyarrow as pa

from evobfs.base._cells import Cells

class NameTable:
    def intern(self, cells: Cells, numbers: memoryview) -> None: ...
    def release(self) -> pa.Array: ...
