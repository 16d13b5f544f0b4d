"""Exact geometric search for NumPy. Arrays are read where they lie, without copies.

The library is the file that POLYLOC_LIBRARY names, or else the one inside this package, or else
the one that the system finds.

>>> Polygon([(0, 0), (4, 0), (0, 4)]).contains([1, 3], [1, 3])
array([ True, False])
"""

from . import constants as _constants
from ._declarations import *
from ._handle import Options as Options
from ._handle import SavedInfo as SavedInfo
from ._handle import inspect_saved as inspect_saved
from ._library import Error as Error
from ._mesh import Diagram as Diagram
from ._mesh import Mesh as Mesh
from ._mesh import sweep_locate as sweep_locate
from ._path import Path as Path
from ._point_sets import Hull as Hull
from ._point_sets import Polyhedron as Polyhedron
from ._point_sets import Range as Range
from ._point_sets import Sites as Sites
from ._record import Record as Record
from ._scene import Item as Item
from ._scene import Scene as Scene
from ._shapes import Polygon as Polygon
from ._shapes import Segments as Segments
from ._shapes import Stats as Stats
from ._shapes import rings_locate as rings_locate
from ._surface import Surface as Surface
from .constants import *
from .records import *

__version__ = f"{_constants.VERSION_MAJOR}.{_constants.VERSION_MINOR}.{_constants.VERSION_PATCH}"

# Pickles and tracebacks then name the package, and none of its private modules.
for _class in (Diagram, Hull, Mesh, Polygon, Polyhedron, Range, Sites, Segments, Surface):
    _class.__module__ = __name__
for _plain in (Error, Item, Path, SavedInfo, Scene, Stats):
    _plain.__module__ = __name__
