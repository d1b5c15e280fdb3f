"""From a sweep through a circular pair's engagement to its factors, peaks and curves."""

from collections.abc import Sequence

import numpy as np

from gearfem.common.arrays import Flags, Floats
from gearfem.geometry.gear import Gear
from gearfem.geometry.unit_loads import unit_load, unit_pressure
from gearfem.postproc.results.fem import (
    EdgeContact,
    FemResult,
    MeshSizes,
    OnPath,
    Peak,
    Peaks,
    Position,
    Sizing,
    TransmissionError,
)
from gearfem.solver.contact.patches import CORNERS, OF_FACE
from gearfem.solver.engagement import Engagement
from gearfem.solver.pair_model import PairModel
from gearfem.solver.rim_stress import rim_extremes
from gearfem.solver.sweep import Progress, Sweep, extended

_HARMONICS = 3
_RIM_POSITIONS = 16


def positions_of(model: PairModel, solved: Sweep) -> list[Position]:
    error = _transmission_error(model, model.exact.solve(solved.positions) if model.contact.proud else solved)
    edge = solved.patches.corners[:, solved.patches.followed].any(axis=(1, 2))
    normal_force = 1000 * model.design.torque / model.pair.pinion.base_radius
    columns = (
        solved.positions,
        solved.load_share,
        np.maximum(solved.pressure_off_edge, solved.tip_pressure.max(axis=1)),
        solved.root_stress,
        error,
        edge,
    )
    return [
        Position(
            roll_length=roll,
            load_share=min(share, 1.0),
            contact_pressure=None if at_edge else pressure,
            pressure_off_edge=None if at_edge and not pressure else pressure,
            root_stress=tuple(stresses),
            transmission_error=micrometres,
            mesh_stiffness=normal_force / micrometres,
            edge_contact=at_edge,
        )
        for roll, share, pressure, stresses, micrometres, at_edge in zip(
            *(column.tolist() for column in columns), strict=True
        )
    ]


def fem_result(engagement: Engagement, progress: Progress | None = None) -> FemResult:
    """Peaks and means come from the engagement's sweeps alone, so the listed positions cannot move them."""
    model, searched, exact = engagement.model, engagement.followed, engagement.exact
    *positions, pitch_point = _listed_positions(engagement, progress)
    first, second = searched.root_stress.max(axis=0).tolist()
    pressure, pressure_at = pressure_peak(model, searched, True)
    rated, rated_at = pressure_peak(model, searched, model.rated(searched))
    tips = [_largest(model, searched, searched.on_tips[..., side]) for side in (0, 1)]
    edges = _edge_contacts(model, searched)
    per_stress, per_pressure = (
        unit_load(model.pair, model.design.torque),
        unit_pressure(model.pair, model.design.torque),
    )
    error = _transmission_error(model, exact)
    cycle = _over_cycle(model, exact, error)
    amplitudes = 2 * np.abs(np.fft.rfft(cycle)[1 : _HARMONICS + 1]) / len(cycle)
    ripple = np.ptp(error[model.between(exact.positions, *model.pair.cycle)])
    rims = [_rim_factors(model, searched, side) for side in (0, 1)]
    return FemResult(
        Y_U=(first / per_stress, second / per_stress),
        Z_U=pressure and pressure / per_pressure,
        Z_U_rated=rated and rated / per_pressure,
        root_stress=(first, second),
        contact_pressure=pressure,
        rated_contact_pressure=rated,
        on_path=_rated_factors(model, engagement.on_path),
        tip_pressure=(tips[0][0], tips[1][0]),
        peak_load_share=min(float(searched.load_share.max()), 1.0),
        edge_contact=bool(edges),
        edge_contacts=edges,
        transmission_error=TransmissionError(float(cycle.mean()), float(ripple), tuple(amplitudes.tolist())),
        mean_mesh_stiffness=float(
            (1000 * model.design.torque / model.pair.pinion.base_radius / cycle).mean()
        ),
        face_load_factor=face_load_factor(model, exact) if model.solid else None,
        peaks=Peaks(
            (_root_peak(model, searched, 0), _root_peak(model, searched, 1)),
            pressure_at,
            rated_at,
            (tips[0][1], tips[1][1]),
        ),
        mesh=_mesh_sizes(model),
        positions=tuple(positions),
        pitch_point=pitch_point,
        sizing=sizing(model, (searched, engagement.on_path), [tensile or 0.0 for tensile, _ in rims]),
        tension_beside_contact=tuple(searched.beside_contact.max(axis=0).tolist()) if model.solid else None,
        Y_U_tensile=(rims[0][0], rims[1][0]),
        Y_U_compressive=(rims[0][1], rims[1][1]),
    )


def sizing(model: PairModel, sweeps: Sequence[Sweep], tensile: Sequence[float] = (0.0, 0.0)) -> Sizing:
    """`tensile` holds the factors of other fillets, which a thin rim may pull harder."""
    peaks = (pressure_peak(model, each, model.within(each, model.pair.sized_stretch))[0] for each in sweeps)
    pressure = max(filter(None, peaks), default=None)
    per_stress, per_pressure = (unit(model.pair, model.design.torque) for unit in (unit_load, unit_pressure))
    roots = [per_stress * np.array(tensile), *(solved.root_stress.max(axis=0) for solved in sweeps)]
    first, second = np.max(roots, axis=0).tolist()
    factors = first / per_stress, second / per_stress
    return Sizing(factors, pressure and pressure / per_pressure, (first, second), pressure)


def _rim_factors(model: PairModel, solved: Sweep, side: int) -> tuple[float | None, float | None]:
    """Over the cycle, or with a pitch error over the proud pair's whole engagement."""
    if not model.pair.gears[side].flexing_rim:
        return None, None
    inside = np.flatnonzero(model.between(solved.positions, *model.pair.cycle) | bool(model.contact.proud))
    if model.solid:  # its stresses change smoothly, and each position is dear
        inside = inside[np.unique(np.linspace(0, len(inside) - 1, _RIM_POSITIONS).round().astype(int))]
    tension, compression = rim_extremes(model.contact, solved.patches.pick(inside), side)
    per_stress = unit_load(model.pair, model.design.torque)
    return max(tension, float(solved.root_stress[:, side].max())) / per_stress, compression / per_stress


def _rated_factors(model: PairModel, solved: Sweep) -> OnPath:
    first, second = solved.root_stress.max(axis=0).tolist()
    rated = pressure_peak(model, solved, model.rated(solved))[0]
    per_stress, per_pressure = (unit(model.pair, model.design.torque) for unit in (unit_load, unit_pressure))
    return OnPath(
        (first / per_stress, second / per_stress), rated and rated / per_pressure, (first, second), rated
    )


def _listed_positions(engagement: Engagement, progress: Progress | None) -> list[Position]:
    """The case's even positions and then the pitch point, solving only those that the search has not."""
    model, solved, pair = engagement.model, engagement.followed, engagement.model.pair
    rolls = np.append(np.linspace(*engagement.touch, model.design.case.model.positions), pair.pitch_roll)
    solved = extended(model.contact, solved, rolls, progress)
    return positions_of(model, solved.pick(np.abs(rolls[:, None] - solved.positions).argmin(axis=1)))


def _transmission_error(model: PairModel, solved: Sweep) -> Floats:
    return 1000 * model.pair.pinion.base_radius * solved.patches.rotation


def _over_cycle(model: PairModel, solved: Sweep, values: Floats) -> Floats:
    """A curve at even steps over the cycle."""
    start, end = model.pair.cycle
    return np.asarray(
        np.interp(start + (end - start) * (np.arange(512) + 0.5) / 512, solved.positions, values)
    )


def face_load_factor(model: PairModel, solved: Sweep) -> float:
    """The largest load per unit width over the mean, summed over the teeth and averaged over a cycle."""
    intensity = solved.shares.sum(axis=1) / model.contact.slices.shares
    counted = ~solved.patches.corners[..., OF_FACE].any(axis=(0, 1, 3))
    means = np.array([_over_cycle(model, solved, column).mean() for column in intensity.T[counted]])
    best = int(means.argmax())
    if best in (0, len(means) - 1):
        return float(means[best])
    # The hump where an end relief starts is narrow, and its top lies between two slices.
    z = model.contact.slices.z[counted]
    bend, slope, top = np.polyfit(z[best - 1 : best + 2] - z[best], means[best - 1 : best + 2], 2)
    return float(top - slope**2 / (4 * bend))


def _peak(model: PairModel, gear: Gear, roll: float, point: complex, z: float) -> Peak:
    radius, height = float(gear.normal_module * abs(point)), float(gear.normal_module * z)
    above_root = abs(radius - abs(gear.root_radius))
    return Peak(
        float(roll), None if gear.is_rack else 2 * radius, height if model.solid else None, above_root
    )


def _root_peak(model: PairModel, solved: Sweep, side: int) -> Peak:
    best, fillet = solved.root_stress[:, side].argmax(), model.contact.gears[side].fillet
    point, height = divmod(solved.root_sample[best, side], len(fillet.heights))
    return _peak(
        model, model.pair.gears[side], solved.positions[best], fillet.points[point], fillet.heights[height]
    )


def pressure_peak(model: PairModel, solved: Sweep, counted: Flags | bool) -> tuple[float | None, Peak | None]:
    return _largest(model, solved, np.where(counted, solved.pressure, 0))


def _largest(model: PairModel, solved: Sweep, pressure: Floats) -> tuple[float | None, Peak | None]:
    """Of the followed pair's pressures, by position and slice."""
    pressure = np.nan_to_num(pressure)
    best, slice_ = divmod(int(pressure.argmax()), pressure.shape[1])
    if not pressure[best, slice_]:
        return None, None
    patches, flank = solved.patches, model.contact.gears[0].sector.mesh(0).tooth.flank
    cell = patches.line_loads[best, patches.followed, slice_].argmax()
    point = flank.at(
        np.clip(patches.heights[best, 0, patches.followed, slice_, [cell]], 0, 1) * flank.length
    )[0]
    place = _peak(model, model.pair.pinion, solved.positions[best], point[0], model.contact.slices.z[slice_])
    return float(pressure[best, slice_]), place


def _edge_contacts(model: PairModel, solved: Sweep) -> tuple[EdgeContact, ...]:
    """Every pair counts: the followed one's neighbours show what it meets outside its own range."""
    patches, found = solved.patches, []
    offsets = model.pair.base_pitch * (np.arange(patches.corners.shape[1]) - patches.followed)
    rolls = solved.positions[:, None] + offsets
    for index, corner in enumerate(CORNERS):
        shares = (solved.shares * patches.corners[..., index]).sum(axis=-1)
        if shares.any():
            seen = rolls[shares > 0]
            found.append(EdgeContact(corner, (float(seen.min()), float(seen.max())), float(shares.max())))
    return tuple(found)


def _mesh_sizes(model: PairModel) -> MeshSizes:
    first, second = (gear.sector for gear in model.contact.gears)
    resolution = model.contact.resolution
    return MeshSizes(
        kind=first.body.kind,
        level=model.design.case.model.mesh,
        sector_teeth=(first.count, second.count),
        bore_diameter=(2 * model.pair.pinion.bore_radius, 2 * model.pair.wheel.bore_radius),
        elements=(first.elements, second.elements),
        unknowns=(first.unknowns, second.unknowns),
        fillet_size=resolution.sizes.fillet,
        flank_size=resolution.sizes.flank,
        contact_cells=resolution.cells,
        slices=len(model.contact.slices.z),
        axial_functions=(first.body.functions, second.body.functions),
    )
