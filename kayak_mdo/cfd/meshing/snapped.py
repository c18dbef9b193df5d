"""Mesh the water round any shape, with few cells.

Waves want cells that are long, level and thin, but snappyHexMesh fits a surface well only with cubes. So the
hull is meshed in a space where every cell near it is a unit cube, and the points are then carried back to
metres, one axis at a time. Columns of cells far from the hull are twice as long and wide, but no layer is
ever split, so still water lies exactly on cell faces.
"""

import shutil
from dataclasses import dataclass
from pathlib import Path

import numpy as np

from kayak_mdo.cfd.foam.files import Entries, read_points, replace_points, write_dictionary
from kayak_mdo.cfd.foam.openfoam import OpenFoam
from kayak_mdo.cfd.meshing.fittings import with_holes
from kayak_mdo.cfd.meshing.geometry import write_surface
from kayak_mdo.cfd.meshing.spacing import ABOVE, AHEAD, ASIDE, ASTERN, FIRST_LAYER, GridSpacing, height_zones
from kayak_mdo.cfd.runs import Fittings
from kayak_mdo.core.dual import Array


@dataclass(frozen=True)
class Layout:
    """The three axes, and the two corners, in metres, of the box of smaller cells."""

    spacings: tuple[GridSpacing, GridSpacing, GridSpacing]
    near: Array
    first_layer: float

    def to_cells(self, points: Array) -> Array:
        return np.stack(
            [spacing.to_cells(points[..., i]) for i, spacing in enumerate(self.spacings)], axis=-1
        )

    def to_metres(self, points: Array) -> Array:
        return np.stack(
            [spacing.to_metres(points[..., i]) for i, spacing in enumerate(self.spacings)], axis=-1
        )


def tank_layout(
    triangles: Array, length: float, fineness: float, wave_height: float | None, fittings: Fittings | None
) -> Layout:
    """Cells to suit a hull, and waves that reach `wave_height` above and below still water.

    With no waves, the tank ends at the waterplane.
    """
    corners = triangles.reshape(-1, 3)
    wet = corners[corners[:, 2] <= (wave_height or 0.0) + 1e-9]
    (stern, _, keel), (bow, side, _) = wet.min(axis=0), wet.max(axis=0)
    along, across = length / 48, min(length / 100, side / 5)
    ends = [(end - 0.02 * length, end + 0.02 * length, 0.65 * along, 0.1) for end in (stern, bow)]
    x_zones = [(stern - 0.1 * length, bow, along, 0.16), *((*end[:3], 0.2) for end in ends)]
    x_zones += [
        (x - size, x + size, length / 150, 0.3) for x, _, size, _ in (fittings.holes if fittings else ())
    ]
    y_zones = [(0.0, side, across, 0.16), (0.0, 0.0, 0.35 * across, 0.25)]
    z_zones = height_zones(length, keel, wave_height)
    spacings = (
        GridSpacing.spaced(stern - ASTERN * length, bow + AHEAD * length, x_zones, fineness, 2),
        GridSpacing.spaced(0.0, ASIDE * length, y_zones, fineness, 2),
        GridSpacing.spaced(
            keel - ASIDE * length, ABOVE * length if wave_height else 0.0, z_zones, fineness, 1
        ),
    )
    # Columns that are already split cannot be refined where they meet the others, so ribs lie well inside.
    below = 0.2 * length if fittings and fittings.ribs else 0.07 * length
    near = [
        [stern - 0.2 * length, -1.0, keel - below],
        [bow + 0.08 * length, side + 0.12 * length, length],
    ]
    return Layout(spacings, np.array(near), FIRST_LAYER * length)


def write_snapped_mesh(
    foam: OpenFoam, case: Path, triangles: Array, fittings: Fittings, layout: Layout, *, waves: bool
) -> None:
    """Mesh the port side of the tank outside these triangles."""
    system = case / "system"
    surface = case / "constant" / "triSurface" / "hull.stl"
    write_surface(surface, layout.to_cells(triangles))
    fitted, boxes = with_holes(triangles, fittings)
    low, high = np.round([spacing.cells[[0, -1]] for spacing in layout.spacings]).T
    write_dictionary(system / "blockMeshDict", _block(low, high, waves))
    box = " ".join(f"({x:g} {y:g} {z:g})" for x, y, z in layout.to_cells(layout.near))
    near = {"name": "near", "type": "cellSet", "action": "new", "source": "boxToCell", "box": box}
    write_dictionary(system / "topoSetDict", {"actions": [near]})
    write_dictionary(system / "refineMeshDict", _SPLIT_COLUMNS)
    write_dictionary(system / "surfaceFeatureExtractDict", _EDGES)
    snapping = _snapping(
        low + 0.37, layout.first_layer, [(layout.to_cells(box), level) for box, level in boxes]
    )
    write_dictionary(system / "snappyHexMeshDict", snapping)
    foam.run(case, "blockMesh")
    foam.run(case, "topoSet")
    foam.run(case, "refineMesh", "-overwrite")
    # The edges are the bare hull's. Cutting holes leaves seams that would pass for edges too.
    foam.run(case, "surfaceFeatureExtract")
    write_surface(surface, layout.to_cells(fitted))
    foam.run(case, "snappyHexMesh", "-overwrite")
    points = case / "constant" / "polyMesh" / "points"
    replace_points(points, layout.to_metres(read_points(points)))
    # Layers are added in metres, where they stand square to the hull.
    layering = {
        "castellatedMesh": False,
        "snap": False,
        "addLayers": True,
        "meshQualityControls": _LAYER_QUALITY,
    }
    write_dictionary(system / "snappyHexMeshDict", {**snapping, **layering})
    foam.run(case, "snappyHexMesh", "-overwrite")
    shutil.rmtree(case / "0", ignore_errors=True)
    foam.run(case, "renumberMesh", "-overwrite")


def _block(low: Array, high: Array, waves: bool) -> Entries:
    plan = [(low[0], low[1]), (high[0], low[1]), (high[0], high[1]), (low[0], high[1])]
    patches = {
        "inlet": ("patch", (1, 2, 6, 5)),
        "outlet": ("patch", (0, 4, 7, 3)),
        "centreplane": ("symmetryPlane", (0, 1, 5, 4)),
        "side": ("patch", (3, 7, 6, 2)),
        "bottom": ("patch", (0, 3, 2, 1)),
        "top": ("patch" if waves else "symmetryPlane", (4, 5, 6, 7)),
    }
    boundary = [
        item for name, (kind, face) in patches.items() for item in (name, {"type": kind, "faces": [face]})
    ]
    return {
        "vertices": [(x, y, z) for z in (low[2], high[2]) for x, y in plan],
        "blocks": ["hex", list(range(8)), (high - low) / [2, 2, 1], "simpleGrading", (1, 1, 1)],
        "boundary": boundary,
    }


_SPLIT_COLUMNS = {
    "set": "near",
    "coordinateSystem": "global",
    "globalCoeffs": {"tan1": (1, 0, 0), "tan2": (0, 1, 0)},
    "directions": ["tan1", "tan2"],
    "useHexTopology": True,
    "geometricCut": False,
    "writeMesh": False,
}
_EDGES = {
    "hull.stl": {
        "extractionMethod": "extractFromSurface",
        "extractFromSurfaceCoeffs": {"includedAngle": 150},
        "includedAngle": 150,
        "writeObj": False,
    }
}
_QUALITY = {
    "maxNonOrtho": 65,
    "maxBoundarySkewness": 20,
    "maxInternalSkewness": 4,
    "maxConcave": 80,
    "minVol": 1e-13,
    "minTetQuality": 1e-15,
    "minArea": -1,
    "minTwist": 0.02,
    "minDeterminant": 0.001,
    "minFaceWeight": 0.05,
    "minVolRatio": 0.01,
    "minTriangleTwist": -1,
    "nSmoothScale": 4,
    "errorReduction": 0.75,
}
_LAYER_QUALITY = _QUALITY | {
    "maxNonOrtho": 88,
    "minDeterminant": -1,
    "minTetQuality": -1e30,
    "maxInternalSkewness": 8,
    "minTwist": -1,
    "minFaceWeight": -1,
    "minVolRatio": -1,
    "minVol": 1e-18,
}


def _snapping(in_water: Array, first_layer: float, boxes: list[tuple[Array, int]]) -> Entries:
    shapes = {
        f"box{i}": {"type": "searchableBox", "min": box[0], "max": box[1]} for i, (box, _) in enumerate(boxes)
    }
    regions = {f"box{i}": {"mode": "inside", "levels": [(1, level)]} for i, (_, level) in enumerate(boxes)}
    return {
        "castellatedMesh": True,
        "snap": True,
        "addLayers": False,
        "geometry": {"hull.stl": {"type": "triSurfaceMesh", "name": "hull"}, **shapes},
        "castellatedMeshControls": {
            "maxLocalCells": 2_000_000,
            "maxGlobalCells": 2_000_000,
            "minRefinementCells": 0,
            "nCellsBetweenLevels": 1,
            "features": [{"file": '"hull.eMesh"', "level": 0}],
            "refinementSurfaces": {"hull": {"level": (0, 0), "patchInfo": {"type": "wall"}}},
            "resolveFeatureAngle": 45,
            "refinementRegions": regions,
            "locationInMesh": in_water,
            "allowFreeStandingZoneFaces": True,
        },
        "snapControls": {
            "nSmoothPatch": 3,
            "tolerance": 2.0,
            "nSolveIter": 15,
            "nRelaxIter": 5,
            "nFeatureSnapIter": 6,
            "implicitFeatureSnap": bool(boxes),
            "explicitFeatureSnap": True,
            "multiRegionFeatureSnap": False,
        },
        "addLayersControls": {
            "relativeSizes": False,
            "layers": {"hull": {"nSurfaceLayers": 4}},
            "expansionRatio": 1.35,
            "firstLayerThickness": first_layer,
            "minThickness": first_layer / 2,
            "nGrow": 0,
            "featureAngle": 170,
            "slipFeatureAngle": 10,
            "nRelaxIter": 5,
            "nSmoothSurfaceNormals": 1,
            "nSmoothNormals": 3,
            "nSmoothThickness": 10,
            "maxFaceThicknessRatio": 0.9,
            "maxThicknessToMedialRatio": 0.6,
            "minMedialAxisAngle": 90,
            "minMedianAxisAngle": 90,
            "nBufferCellsNoExtrude": 0,
            "nLayerIter": 30,
        },
        "meshQualityControls": _QUALITY,
        "mergeTolerance": 1e-6,
    }
