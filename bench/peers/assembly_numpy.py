"""The stiffness matrix of linear elements on a cube of tetrahedra, by vectorised NumPy. Its answer is the trace."""
import itertools
import sys
import time

import numpy as np
from scipy.sparse import coo_matrix

n = int(sys.argv[1])
side = np.linspace(0, 1, n + 1)
points = np.stack([axis.ravel() for axis in np.meshgrid(side, side, side, indexing="ij")])
corners = np.arange((n + 1) ** 3, dtype=np.int32).reshape((n + 1,) * 3)[:-1, :-1, :-1].ravel()
strides = [1, n + 1, (n + 1) ** 2]
cells = np.hstack([np.cumsum([0, *path], dtype=np.int32)[:, None] + corners for path in itertools.permutations(strides)])

start = time.perf_counter()
a, b, c = (points[:, cells[k]] - points[:, cells[0]] for k in (1, 2, 3))
normals = [np.cross(b, c, axis=0), np.cross(c, a, axis=0), np.cross(a, b, axis=0)]
weight = 1 / (6 * np.abs(np.einsum("ij,ij->j", a, normals[0])))
normals.insert(0, -sum(normals))
local = np.empty((4, 4, cells.shape[1]))
for i in range(4):
    for j in range(i, 4):
        local[i, j] = local[j, i] = weight * np.einsum("ij,ij->j", normals[i], normals[j])
rows, columns = np.repeat(cells, 4, axis=0).ravel(), np.tile(cells, (4, 1)).ravel()
stiffness = coo_matrix((local.ravel(), (rows, columns))).tocsr()
print(f"seconds {time.perf_counter() - start:.3f} max_u {stiffness.diagonal().sum():.10f}")
