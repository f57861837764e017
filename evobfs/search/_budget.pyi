from array import array
from decimal import Decimal

class TooMuch(Exception): ...

class Ledger:
    counts: list[Decimal]
    actives: array[int]
    steps: array[int]
    longest: int
    time: int
    tangle: int
    def __init__(self, work_limit: int, held_limit: int) -> None: ...
