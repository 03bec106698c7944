"""Names for the types that several public functions take. Import them under TYPE_CHECKING."""

from typing import TypeAlias

import networkx as nx
import pygsp
from numpy.typing import ArrayLike
from pandas import DataFrame
from scipy.sparse import sparray, spmatrix

MatrixLike: TypeAlias = ArrayLike | sparray | spmatrix | DataFrame
GraphLike: TypeAlias = nx.Graph | pygsp.graphs.Graph | MatrixLike  # or its matrix, or its edges
