"""The one cache of the model: it remembers the result of a function for each row of its input."""

import contextlib
import hashlib
import os
import sqlite3
import zlib
from collections.abc import Callable, Hashable, Iterator
from dataclasses import dataclass, field
from functools import cache
from importlib.metadata import version
from pathlib import Path
from typing import Any, Generic, TypeVar
from weakref import WeakSet

import numpy as np
from platformdirs import user_cache_path

from geoptima.arrays import Array
from geoptima.records import Record, is_per_row, leaves, merge, take, unique_rows

Inputs = TypeVar("Inputs", bound=Record)
Result = TypeVar("Result")

_MOST_BYTES = 120_000_000  # of one cache in memory; it is emptied when it would hold more
_BYTES_PER_ROW, _BYTES_PER_BLOCK = 200, 10_000  # of keys and Python objects, beside the results' own arrays
_ROW_BITS = 32
_KEYS_PER_QUERY = 500
_LOCK_WAIT_SECONDS = 2.0
_CACHES: WeakSet["Cache[Any, Any]"] = WeakSet()


def cache_folder() -> Path:
    """Return the folder that holds results on disk. Deleting it costs only time."""
    return Path(os.environ.get("GEOPTIMA_CACHE") or user_cache_path("geoptima"))


def clear_memory() -> None:
    """Empty every cache's memory, as in a new process. What is on disk stays."""
    for one in _CACHES:
        one.clear()


def key_values(inputs: Record) -> list[Any]:
    """Return the values that make up the cache key of an input object, which are all that it holds."""
    return leaves(inputs)


@dataclass
class _Results:
    """The results for inputs that differ only in their arrays, kept in the blocks in which they were computed."""

    blocks: list[Any] = field(default_factory=list)
    places: dict[bytes, int] = field(default_factory=dict)
    """By row key: the block's number, shifted left by `_ROW_BITS`, plus the row within that block."""

    def add(self, keys: list[bytes], block: Any) -> None:
        self.blocks.append(block)
        first = (len(self.blocks) - 1) << _ROW_BITS
        self.places.update(zip(keys, range(first, first + len(keys)), strict=True))

    def gather(self, places: Array) -> tuple[Any, Array]:
        """Return a block that holds the results at some places, and their rows in it. Mostly nothing is copied."""
        numbers, rows = places >> _ROW_BITS, places & ((1 << _ROW_BITS) - 1)
        if (numbers == numbers[0]).all():
            return self.blocks[numbers[0]], rows
        parts = [
            (own := np.flatnonzero(numbers == number), take(self.blocks[number], rows[own]))
            for number in np.flatnonzero(np.bincount(numbers))
        ]
        return merge(parts, len(places)), np.arange(len(places))


class Cache(Generic[Inputs, Result]):
    """A decorator for `function(inputs, count)`, whose result has one entry for each of the `count` rows of `inputs`.

    The key of a row is the whole input object at that row. The function is given nothing else, so it cannot depend
    on a value that is missing from the key. It is called only for unique rows that the cache has not seen.
    """

    def __init__(self, function: Callable[[Inputs, int], Result]) -> None:
        self.function, self.__doc__ = function, function.__doc__
        self.clear()
        _CACHES.add(self)

    def clear(self) -> None:
        """Forget every result in memory."""
        self._results: dict[Hashable, _Results] = {}
        self._bytes = 0

    def __call__(self, inputs: Inputs, count: int) -> Result:
        return take(*self.lookup(inputs, count))

    def lookup(self, inputs: Inputs, count: int) -> tuple[Result, Array]:
        """Return some results, which must not be changed, and the row among them that each row of `inputs` has."""
        values = key_values(inputs)
        columns = [value for value in values if type(value) is np.ndarray and value.ndim]
        shared = tuple(
            [(... if value.ndim else value.item()) if type(value) is np.ndarray else value for value in values]
        )
        results = self._results.setdefault(shared, _Results())
        rows, inverse = unique_rows(columns, count)
        keys = _row_keys([column[rows] for column in columns], len(rows))
        missing = [at for at, key in enumerate(keys) if key not in results.places]
        if missing and self._bytes > _MOST_BYTES:  # not sooner, or a result might be dropped just before it is reused
            self.clear()
            results, missing = self._results.setdefault(shared, _Results()), list(range(len(keys)))
        if missing:
            block = self.function(inputs.take(rows[missing]), len(missing))
            results.add([keys[at] for at in missing], block)
            held = sum(value.nbytes for value in leaves(block) if is_per_row(value))
            self._bytes += held + _BYTES_PER_ROW * len(missing) + _BYTES_PER_BLOCK
        block, block_rows = results.gather(np.array([results.places[key] for key in keys]))
        return block, block_rows[inverse]


def _plain(value: Any) -> Any:
    return value.item() if isinstance(value, np.ndarray | np.generic) else value


def _row_keys(columns: list[Any], count: int) -> list[bytes]:
    table = np.zeros((count, len(columns) + 1))
    for at, column in enumerate(columns):
        table[:, at] = column
    table += 0.0  # so that -0 and 0 have the same bytes
    return table.view(f"V{table.itemsize * table.shape[1]}").ravel().tolist()


def kept_on_disk(function: Callable[[Inputs, int], Array]) -> Callable[[Inputs, int], Array]:
    """Decorate a slow function for a `Cache`, so that each row of its result, a matrix of floats, outlasts the process.

    The key is again the whole input object. The function, and all that it calls, must lie in the folders that
    `_source_digest` reads. A file that is damaged, locked or unwritable costs only time.
    """

    def read_or_compute(inputs: Inputs, count: int) -> Array:
        values = [_plain(value) if not is_per_row(value) else value for value in key_values(inputs)]
        is_number = [is_per_row(value) or type(value) in (int, float) for value in values]
        words = repr([0.0 if number else value for value, number in zip(values, is_number, strict=True)]).encode()
        numbers = [value for value, number in zip(values, is_number, strict=True) if number]
        keys = [hashlib.blake2b(words + row, digest_size=16).digest() for row in _row_keys(numbers, count)]
        path = cache_folder() / f"{function.__name__}-{_source_digest()}.sqlite"
        found = _read(path, keys)
        missing = np.array([at for at, key in enumerate(keys) if key not in found], dtype=np.intp)
        if len(missing):
            fresh = dict(zip((keys[at] for at in missing), function(inputs.take(missing), len(missing)), strict=True))
            _write(path, fresh)
            found |= fresh
        return np.array([found[key] for key in keys])

    read_or_compute.__doc__ = function.__doc__
    return read_or_compute


@cache
def _source_digest() -> str:
    """Return a digest of the code behind the results on disk, so that no edit or upgrade meets stale ones."""
    root, digest = Path(__file__).parent, hashlib.blake2b(version("CoolProp").encode(), digest_size=8)
    for folder in ("physics", "costs", "cycles"):
        for path in sorted((root / folder).rglob("*.py")):
            digest.update(path.read_bytes())
    return digest.hexdigest()


@contextlib.contextmanager
def _database(path: Path) -> Iterator[sqlite3.Connection]:
    path.parent.mkdir(parents=True, exist_ok=True)
    try:
        with contextlib.closing(sqlite3.connect(path, timeout=_LOCK_WAIT_SECONDS)) as database, database:
            database.execute("PRAGMA synchronous = OFF")  # a crash can only damage the file, and that is detected
            database.execute("CREATE TABLE IF NOT EXISTS results (key BLOB PRIMARY KEY, height, numbers, checksum)")
            yield database
    except sqlite3.DatabaseError as error:
        if getattr(error, "sqlite_errorcode", 0) & 0xFF in (sqlite3.SQLITE_CORRUPT, sqlite3.SQLITE_NOTADB):
            path.unlink()
        raise


def _checksum(key: bytes, height: int, numbers: bytes) -> int:
    return zlib.crc32(repr((key, height)).encode() + numbers)


def _read(path: Path, keys: list[bytes]) -> dict[bytes, Array]:
    found = {}
    with contextlib.suppress(OSError, sqlite3.Error), _database(path) as database:
        for start in range(0, len(keys), _KEYS_PER_QUERY):
            wanted = keys[start : start + _KEYS_PER_QUERY]
            query = f"SELECT * FROM results WHERE key IN ({','.join('?' * len(wanted))})"
            for key, height, numbers, checksum in database.execute(query, wanted):
                if isinstance(numbers, bytes) and checksum == _checksum(key, height, numbers):
                    found[key] = np.frombuffer(numbers).reshape(height, -1)
    return found


def _write(path: Path, results: dict[bytes, Array]) -> None:
    rows = [(key, len(matrix), matrix.tobytes()) for key, matrix in results.items()]
    with contextlib.suppress(OSError, sqlite3.Error), _database(path) as database:
        database.executemany("REPLACE INTO results VALUES (?, ?, ?, ?)", [(*row, _checksum(*row)) for row in rows])
