"""Many positions of one contact, with the followed pair's stresses and the search for their peaks."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace

import numpy as np

from gearfem.common.arrays import Flags, Floats, Indices
from gearfem.common.cores import side_by_side
from gearfem.solver.contact.patches import Patches, concatenate
from gearfem.solver.contact.periodic import SAME_POSITION, repeated
from gearfem.solver.contact.problem import Contact
from gearfem.solver.peaks import Sought, next_positions
from gearfem.solver.root_stress import fillet_stress

# A face's pressure is followed if it has been seen to reach this share of the highest.
_RIVAL = 0.8

Progress = Callable[[int], None]


@dataclass(frozen=True, eq=False)
class Sweep:
    """Arrays run by position first.

    `root_stress` is in MPa for pinion and wheel, and `root_sample` is where it lies, as a flat index
    into `fillet_stress`. `peak_pressure` is the followed pair's in each slice, NaN at a corner.
    `shares` are the patches' shares of the load, by tooth pair and slice. `beside_contact` is the largest
    stress on the part of each fillet that is too near the contact to count as root stress.
    """

    patches: Patches
    root_stress: Floats
    root_sample: Indices
    peak_pressure: Floats
    shares: Floats
    beside_contact: Floats

    @property
    def positions(self) -> Floats:
        return self.patches.positions

    @property
    def load_share(self) -> Floats:
        """Of the followed pair."""
        return np.asarray(self.shares[:, self.patches.followed].sum(axis=-1))

    @property
    def pressure(self) -> Floats:
        """On the involutes: `peak_pressure`, but NaN on a tip rounding too."""
        return np.where(
            self.patches.rounded[:, self.patches.followed].any(axis=-1), np.nan, self.peak_pressure
        )

    @property
    def on_tips(self) -> Floats:
        """`peak_pressure` on the pinion's and on the wheel's tip rounding, along a new axis; elsewhere 0."""
        return self.patches.rounded[:, self.patches.followed] * self.peak_pressure[..., None]

    @property
    def tip_pressure(self) -> Floats:
        """The largest of all slices' `on_tips`."""
        return np.asarray(np.fmax.reduce(self.on_tips, axis=1, initial=0.0))

    @property
    def pressure_off_edge(self) -> Floats:
        """The followed pair's largest pressure in MPa away from corners and tip roundings, or 0."""
        return np.asarray(np.fmax.reduce(self.pressure, axis=-1, initial=0.0))

    def pick(self, which: Indices | Flags) -> "Sweep":
        """Some of the positions."""
        return Sweep(self.patches.pick(which), *(array[which] for array in list(vars(self).values())[1:]))

    def merged(self, other: "Sweep") -> "Sweep":
        """Both sweeps in one, by rising position."""
        arrays = list(zip(vars(self).values(), vars(other).values(), strict=True))[1:]
        both = Sweep(concatenate([self.patches, other.patches]), *map(np.concatenate, arrays))
        return both.pick(np.argsort(both.positions, kind="stable"))


def counting(say: Callable[[str], None]) -> Progress:
    """Progress that says how many positions are solved so far."""
    total = 0

    def count(more: int) -> None:
        nonlocal total
        total += more
        say(f"solving contact: {total} positions")

    return count


def sweep(contact: Contact, positions: Floats, progress: Progress | None = None) -> Sweep:
    return _with_stresses(contact, contact.solve(positions, progress))


def extended(contact: Contact, solved: Sweep | None, positions: Floats, progress: Progress | None) -> Sweep:
    """With those of the `positions` that it lacks.

    If the contact repeats, each solve also gives those whole pitches away.
    """
    if solved:
        apart = np.abs(positions[:, None] - solved.positions).min(axis=1)
        positions = positions[apart > SAME_POSITION * np.ptp(solved.positions)]
        if not len(positions):
            return solved
    if contact.period is None:
        patches = contact.solve(positions, progress)
    else:
        patches = repeated(contact, positions, solved.positions if solved else positions[:0], progress)
    more = _with_stresses(contact, patches)
    if contact.slices.solid:  # a solid's cells would take hundreds of megabytes
        more = replace(more, patches=patches.lumped)
    return solved.merged(more) if solved else more.pick(np.argsort(more.positions, kind="stable"))


def _with_stresses(contact: Contact, patches: Patches) -> Sweep:
    def peaks_of(side: int) -> tuple[Floats, Indices, Floats]:
        stress, hidden = fillet_stress(contact, patches, side)
        root = np.where(hidden, -1, stress).reshape(len(stress), -1)
        # Past the ends of the common face, the axial polynomials only echo the contact's field.
        common = np.abs(contact.gears[side].fillet.heights) <= contact.slices.widths.sum() / 2
        return root.max(axis=1), root.argmax(axis=1), (stress * (hidden & common)).max(axis=(1, 2))

    of_gears = side_by_side(peaks_of, (0, 1), worth_it=contact.slices.solid)
    peaks, samples, beside = (np.stack(both, axis=1) for both in zip(*of_gears, strict=True))
    forces = patches.line_loads.sum(axis=-1) * contact.slices.widths
    shares = forces / forces.sum(axis=(1, 2), keepdims=True)
    return Sweep(patches, peaks, samples, patches.peak_pressures(), shares, beside)


def stress_goals(solved: Sweep, tolerance: float, faces: Sequence[int] = (0, -1)) -> list[Sought]:
    """Both root stresses and the pressures, each to within a share of its peak.

    `faces` are the outermost slices whose pressure counts.
    """
    pressure = solved.pressure_off_edge
    curves = [(curve, tolerance) for curve in solved.root_stress.T]
    curves += [(curve, 3 * tolerance) for curve in solved.tip_pressure.T]
    if solved.pressure.shape[1] == 1:
        curves.append((pressure, tolerance))
    else:
        # The pressure steps each time that a slice leaves an edge, and chasing every step gains
        # nothing. The highest step is at a face, so follow those two slices closely.
        at_faces = np.nan_to_num(solved.pressure[:, faces]).T
        curves += [(face, tolerance) for face in at_faces if face.max() > _RIVAL * pressure.max()]
        curves.append((pressure, 5 * tolerance))
    return [
        Sought(solved.positions, curve, share * curve.max()) for curve, share in curves if curve.max() > 0
    ]


def search_peaks(
    contact: Contact,
    solved: Sweep,
    goals: Callable[[Sweep], Sequence[Sought]],
    progress: Progress | None = None,
) -> Sweep:
    """Add positions to a sweep of rising ones until each goal's peak is known to its tolerance."""
    finest = 1e-5 * float(np.ptp(solved.positions))
    # A plane position costs less than a round's overhead, and a solid one much more.
    rounds, most_parts = (5, 3) if contact.slices.solid else (6, 12)
    for _ in range(rounds):
        positions = next_positions(goals(solved), finest, most_parts)
        if not len(positions):
            break
        solved = extended(contact, solved, positions, progress)
    return solved
