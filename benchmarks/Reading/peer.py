"""Reads every MAT file under a folder with h5py. Prints the number of matrices and the seconds that the loop took."""
import pathlib
import sys
import time

import h5py

paths = sorted(pathlib.Path(sys.argv[1]).glob("*/*/*.mat"))
with h5py.File(paths[0], "r") as file:
    variable = next(iter(file))

start = time.perf_counter()
matrices = []
for path in paths:
    with h5py.File(path, "r") as file:
        matrices.append(file[variable][()])
print(len(matrices), time.perf_counter() - start)
