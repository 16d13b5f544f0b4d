"""The types of answers."""

from collections.abc import Iterator
from typing import Any, ClassVar, Self, TypeAlias

import numpy as np
from numpy.typing import NDArray

# Each is an array for arrays of queries, and a NumPy scalar for one query. Any stands for the
# scalar, so that a type checker does not make callers rule it out.
Bools: TypeAlias = NDArray[np.bool_] | Any
Counts: TypeAlias = NDArray[np.intp] | Any
Floats: TypeAlias = NDArray[np.float64] | Any
Ids: TypeAlias = NDArray[np.uint64] | Any
Indices: TypeAlias = NDArray[np.int32] | Any
Locations: TypeAlias = NDArray[np.uint8] | Any


def _field(name: str) -> property:
    return property(lambda record: record.array[name][()])


class Record:
    """One answer with named fields, or an array of them.

    Each field is a view into `array`, the structured array that the library wrote. Indexing and
    iteration choose among the answers. A record is true if any answer in it was found.
    """

    dtype: ClassVar[np.dtype[np.void]]

    def __init_subclass__(cls) -> None:
        for name in cls.dtype.names or ():
            setattr(cls, name, _field(name))

    def __init__(self, array: NDArray[np.void]) -> None:
        if array.dtype != self.dtype:
            raise TypeError(f"the array's type is not {type(self).__name__}.dtype")
        self.array = array

    @property
    def found(self) -> Bools:
        """Whether each is an answer, and not a miss."""
        return np.ones(self.array.shape, np.bool_)[()]

    def __bool__(self) -> bool:
        return bool(np.any(self.found))

    def __len__(self) -> int:
        return len(self.array)

    def __getitem__(self, index: Any) -> Self:
        return type(self)(np.asarray(self.array[index]))

    def __iter__(self) -> Iterator[Self]:
        return (self[index] for index in range(len(self)))

    def __repr__(self) -> str:
        names = (name for name in self.dtype.names or () if name != "reserved")
        fields = ", ".join(f"{name}={getattr(self, name)}" for name in names)
        return f"{type(self).__name__}({fields})"
