"""The solid on stages as people build them: how far refinement moves it, and its shaft beside ISO's."""

import math
from typing import Any

import numpy as np

from gearfem import analyze

STAGES = 20
# Teeth, helix angle, face width, bearing span, offset, diameter and arrangement.
SHAFTS = [
    (23, 81, 12, 70, 130, 0, 50, "a"),
    (23, 81, 12, 60, 220, 50, 50, "a"),
    (27, 61, 15, 40, 120, 45, 55, "c"),
]


def stage(seed: int) -> dict[str, Any]:
    """A helical steel stage with a wider pinion. Odd seeds have reliefs, crowning and a misalignment."""
    draw = np.random.default_rng(seed)
    module, teeth = float(draw.choice([1.5, 2, 3, 4, 6, 10])), int(draw.integers(17, 36))
    helix, load = float(draw.uniform(8, 30)), float(draw.uniform(40, 140))
    width = round(float(draw.uniform(0.5, 1.1)) * teeth * module / math.cos(math.radians(helix)), 1)
    pinion: dict[str, Any] = {
        "teeth": teeth,
        "profile_shift": float(draw.uniform(0.1, 0.45)),
        "face_width": round(width + float(draw.uniform(0.7, 2.5)) * module, 1),
    }
    wheel: dict[str, Any] = {
        "teeth": round(teeth * float(draw.uniform(1.5, 5))),
        "profile_shift": float(draw.uniform(-0.3, 0.2)),
    }
    case = {"normal_module": module, "helix_angle": helix, "face_width": width, "load": {"unit_load": load}}
    if seed % 2:
        deflection = load * module / 18  # in µm, at a usual mesh stiffness
        relief = {"amount": deflection * draw.uniform(0.8, 1.6), "length": module * draw.uniform(0.6, 1.6)}
        pinion |= {"tip_relief": relief, "lead_crowning": deflection * draw.uniform(0.2, 0.9)}
        wheel |= {"tip_relief": relief}
        case["misalignment"] = deflection * draw.uniform(-0.8, 0.8)
    return case | {"pinion": pinion, "wheel": wheel}


def settling() -> None:
    print("seed  Y_U1 %  Y_U2 %  Z_U_rated %  face load factor")
    moves = []
    for seed in range(STAGES):
        normal, fine = (analyze(stage(seed), set={"model.mesh": mesh}).fem for mesh in ("normal", "fine"))
        assert normal and fine and normal.face_load_factor and fine.face_load_factor
        before, after = (np.array([*each.Y_U, each.Z_U_rated]) for each in (normal, fine))
        moves.append([*100 * (after / before - 1), fine.face_load_factor - normal.face_load_factor])
        print("{:4} {:+7.2f} {:+7.2f} {:+12.2f} {:+17.3f}".format(seed, *moves[-1]), flush=True)
    print("most {:7.2f} {:7.2f} {:12.2f} {:17.3f}".format(*np.abs(moves).max(axis=0)))


def shaft() -> None:
    """ISO's factor is that of deflection alone, as the model's helices are perfect."""
    print("pair, face, span, offset, arrangement   solved   ISO 6336-1")
    for first, second, helix, width, span, offset, diameter, arrangement in SHAFTS:
        mounting = {"bearing_span": span, "pinion_offset": offset, "diameter": diameter}
        case = {"normal_module": 3, "helix_angle": helix, "face_width": width, "load": {"unit_load": 76}}
        case |= {"pinion": {"teeth": first, "profile_shift": 0.3}, "wheel": {"teeth": second}}
        fem = analyze(case | {"shaft": mounting | {"arrangement": arrangement}}).to_dict()["fem"]
        title = f"{first}/{second}, {width}, {span}, {offset}, {arrangement}"
        print(f"{title:38} {fem['face_load_factor']:7.2f} {fem['matching_factors']['K_Hbeta']:12.2f}")
