"""MNE's side. `write FOLDER GRADE` generates a head; `solve FOLDER` prints seconds, and the difference from ours."""
import pathlib
import sys
import time

import mne
import numpy as np

CENTRE = np.array([0, 0, 0.04])
AXES = np.array([0.92, 1.05, 0.97])


def write(folder: pathlib.Path, grade: int) -> None:
    """Three ellipsoids, 64 electrodes near the outermost, and sources 7 mm apart."""
    ball = mne.surface._get_ico_surface(grade)
    shells = [{"rr": CENTRE + ball["rr"] * AXES * radius, "tris": ball["tris"]} for radius in (0.083, 0.089, 0.095)]
    surfaces = mne.bem._surfaces_to_bem(shells, [1, 3, 4], [0.3, 0.006, 0.3], rescale=False)
    mne.write_bem_surfaces(folder / "head-bem.fif", sorted(surfaces, key=lambda surface: -int(surface["id"])))
    mne.write_trans(folder / "head-trans.fif", mne.transforms.Transform("head", "mri"))
    mne.setup_volume_source_space(pos=7.0, sphere=(*CENTRE, 0.072), sphere_units="m").save(folder / "head-src.fif")
    cap = mne.channels.make_standard_montage("biosemi64").get_positions()["ch_pos"]
    info = mne.create_info(list(cap), 100.0, "eeg")
    positions = {name: CENTRE + position * AXES for name, position in cap.items()}
    info.set_montage(mne.channels.make_dig_montage(positions, coord_frame="head"))
    mne.io.RawArray(np.zeros((len(cap), 2)), info).save(folder / "cap_raw.fif")


def solve(folder: pathlib.Path) -> None:
    start = time.process_time()
    solution = mne.make_bem_solution(mne.read_bem_surfaces(folder / "head-bem.fif"))
    info = mne.io.read_info(folder / "cap_raw.fif")
    forward = mne.make_forward_solution(info, str(folder / "head-trans.fif"), str(folder / "head-src.fif"), solution)
    seconds = time.process_time() - start

    theirs = forward["sol"]["data"]
    ours = np.load(folder / "ours.npz")["lead_field"]
    print(seconds, np.linalg.norm(ours - theirs) / np.linalg.norm(theirs), forward["nsource"], mne.__version__)


mne.set_log_level("ERROR")
if sys.argv[1] == "write":
    write(pathlib.Path(sys.argv[2]), int(sys.argv[3]))
else:
    solve(pathlib.Path(sys.argv[2]))
