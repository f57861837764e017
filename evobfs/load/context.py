"""What the readers of one input's part files share."""

from evobfs.base.monitor import Monitor
from evobfs.base.options import ReadOptions
from evobfs.load.formats.binary_names import BinaryNames
from evobfs.load.info import InputInfo
from evobfs.load.notes import Notes
from evobfs.load.selection import ColumnSelector
from evobfs.times.notation import Notation


class LoadContext:
    def __init__(self, options: ReadOptions, monitor: Monitor, files: int) -> None:
        self.options = options
        self.notation = Notation(options.time_format)
        self.monitor = monitor
        self.notes = Notes(monitor)
        self.info = InputInfo(files=files)
        self.selector = ColumnSelector(options, self.info, monitor, self.notation)
        self.binary_names = BinaryNames()
        self.json_keys: list[bytes] = []  # of the first part
