"""3MF, PLY, glTF, DXF, IGES and Rhino files of one hull, 4 × 0.6 × 0.25 m, which tapers as a parabola."""

import json
import zipfile
from importlib.util import find_spec
from itertools import pairwise

import ezdxf
import numpy as np
import pytest
import trimesh
from pytest import approx

from kayak_mdo import InputError, read_hull
from kayak_mdo.formats import isolated
from kayak_mdo.formats.reading.parse import cad, dxf, rhino
from kayak_mdo.formats.reading.parse.meshes import scenes
from kayak_mdo.formats.volumes import displaced

CHINED = [(0, 0), (0.24, 0.05), (0.3, 0.25)]
needs_cad = pytest.mark.skipif(not find_spec("OCP"), reason="Needs the cad extra.")


@pytest.fixture(autouse=True)
def in_this_process(monkeypatch, request):
    """A process for each file would take ten times as long. The slow tests use real ones."""
    if not request.node.get_closest_marker("slow"):
        for parser in (cad, dxf, rhino, scenes):
            monkeypatch.setattr(parser, "run_isolated", lambda work, *words, failure: work(*words))


def is_the_hull(reading, rel=0.004):
    hull = reading.hull
    assert (hull.length, hull.beam, hull.depth) == approx((4, 0.6, 0.25), abs=2e-3)
    assert displaced(hull, 0.25) == approx(0.12 * 8 / 3, rel=rel)
    assert not any("no unit" in text for text in reading.warnings)
    return True


def mesh_of(triangles):
    return trimesh.Trimesh(triangles.reshape(-1, 3), np.arange(3 * len(triangles)).reshape(-1, 3))


@pytest.fixture
def triangles(make):
    return make.both_sides(make.tapered(CHINED))


def test_a_3mf_in_inches_with_its_sides_placed_by_the_build(make, tmp_path):
    side = mesh_of(make.skin(make.tapered(CHINED)) / 0.0254)
    vertices = "".join('<vertex x="{}" y="{}" z="{}"/>'.format(*point) for point in side.vertices)
    faces = "".join('<triangle v1="{}" v2="{}" v3="{}"/>'.format(*face) for face in side.faces)
    items = "".join(f'<item objectid="1" transform="1 0 0 0 {y} 0 0 0 1 9 9 0"/>' for y in (1, -1))
    with zipfile.ZipFile(tmp_path / "hull.zip", "w") as package:
        package.writestr(
            "3D/3dmodel.model",
            '<model unit="inch" xmlns="http://schemas.microsoft.com/3dmanufacturing/core/2015/02"><resources>'
            f'<object id="1"><mesh><vertices>{vertices}</vertices><triangles>{faces}</triangles></mesh>'
            f"</object></resources><build>{items}</build></model>",
        )
    reading = read_hull(tmp_path / "hull.zip")
    assert is_the_hull(reading) and "3MF mesh" in reading.summary and "both sides" in reading.summary


@pytest.mark.parametrize("encoding", ["ascii", "binary"])
def test_ply(triangles, tmp_path, encoding):
    mesh_of(triangles).export(path := tmp_path / "hull.ply", encoding=encoding)
    assert is_the_hull(read_hull(path, units="m"))
    if encoding == "ascii":
        path.write_text(path.read_text().replace("\n", "\r"), "utf-16")
        assert is_the_hull(read_hull(path, units="m"))


def test_a_ply_of_points_alone(make, tmp_path):
    fine = np.column_stack([np.interp(np.linspace(0, 2, 13), range(3), one) for one in np.transpose(CHINED)])
    trimesh.PointCloud(make.tapered(fine).reshape(-1, 3)).export(path := tmp_path / "scan.ply")
    assert is_the_hull(read_hull(path, units="m"))


def test_gltf_has_y_up_and_metres_and_places_its_nodes(triangles, tmp_path):
    scene = trimesh.Scene()
    scene.add_geometry(mesh_of(100 * triangles[..., [0, 2, 1]]), transform=np.diag([0.01, 0.01, 0.01, 1]))
    scene.export(tmp_path / "hull.glb")
    for name, data in trimesh.exchange.gltf.export_gltf(scene).items():
        (tmp_path / name).write_bytes(data)
    for name in ("hull.glb", "model.gltf"):
        reading = read_hull(tmp_path / name, bow="high")
        assert is_the_hull(reading) and "y up" in reading.summary and reading.warnings == []


@pytest.mark.parametrize(
    ("content", "words"),
    [
        ({"buffers": [{"uri": "../outside.bin"}]}, "not beside it"),
        ({"buffers": [{"uri": "lost.bin"}]}, r"lost\.bin"),
        ({"extensionsRequired": ["KHR_draco_mesh_compression"]}, "without compression"),
    ],
)
def test_a_gltf_that_cannot_be_read_says_why(tmp_path, content, words):
    (tmp_path / "outside.bin").write_bytes(bytes(12))
    (tmp_path / "in").mkdir()
    (path := tmp_path / "in" / "hull.gltf").write_text(json.dumps({"asset": {"version": "2.0"}, **content}))
    with pytest.raises(InputError, match=words):
        read_hull(path)


@pytest.mark.slow
@pytest.mark.parametrize("name", ["hull.ply", "text.ply", "hull.glb", "hull.3mf"])
def test_a_scene_that_is_cut_short_is_refused(triangles, tmp_path, name):
    assert scenes.run_isolated is isolated.run_isolated
    mesh_of(triangles).export(path := tmp_path / name, **({"encoding": "ascii"} if "text" in name else {}))
    path.write_bytes(path.read_bytes()[: -path.stat().st_size // 8])
    with pytest.raises(InputError, match=f"{name}: .*damaged"):
        read_hull(path)


def lines_plan(make):
    """Stations of both sides, and the lengthwise lines of one."""
    grid = make.tapered(CHINED, 21)
    return [np.vstack([row[:0:-1] * [1, -1, 1], row]) for row in grid[1:-1]], list(grid.swapaxes(0, 1))


@pytest.mark.parametrize(("axes", "shift"), [([0, 1, 2], 0), ([0, 2, 1], 0), ([1, 0, 2], 5000)])
@pytest.mark.parametrize("entity", ["polyline", "line", "spline"])
def test_a_dxf_lines_plan(make, tmp_path, axes, shift, entity):
    drawing = ezdxf.new(units=4)
    drawing.layers.add("old").off()
    space = drawing.modelspace()
    stations, lines = lines_plan(make)
    for curve in [*stations, *lines]:
        points = 1000 * curve[:, axes] + shift
        if entity == "line":
            for start, end in pairwise(points):
                space.add_line(start, end)
        else:
            space.add_polyline3d(points) if entity == "polyline" else space.add_open_spline(points, degree=1)
    space.add_line((-900, 0, 0), (9000, 0, 0), {"layer": "old"})
    space.add_line((-900, 0, 0), (9000, 0, 0), {"layer": "Grid"})
    space.add_text("Lines")
    drawing.saveas(tmp_path / "lines.dxf", fmt="bin" if shift else "asc")
    assert is_the_hull(read_hull(tmp_path / "lines.dxf"), rel=0.01)


def test_a_dxf_of_keel_chine_and_sheer(make, tmp_path):
    drawing = ezdxf.new(units=6)
    for line in lines_plan(make)[1]:
        drawing.modelspace().add_spline(line)
    drawing.saveas(tmp_path / "lines.dxf")
    assert is_the_hull(read_hull(tmp_path / "lines.dxf"))


def test_a_dxf_mesh_in_a_block_and_a_flat_drawing(triangles, tmp_path):
    drawing = ezdxf.new(units=6)
    drawing.modelspace().add_lwpolyline([(0, 0), (2, 0.3), (4, 0)])
    drawing.saveas(tmp_path / "flat.dxf")
    with pytest.raises(InputError, match="flat drawing"):
        read_hull(tmp_path / "flat.dxf")
    block = drawing.blocks.new("hull")
    for corners in triangles:
        block.add_3dface(corners / 2)
    drawing.modelspace().add_blockref("hull", (1, 2, 3)).set_scale(2)
    drawing.saveas(tmp_path / "mesh.dxf")
    assert is_the_hull(read_hull(tmp_path / "mesh.dxf"))


def write_iges(path, entities):
    """In millimetres. Each entity is a list of its type and its parameters."""
    about = (
        "1H,,1H;,1Ha,1Ha,1Ha,1Ha,32,38,6,308,15,1Ha,1.,2,2HMM,1,0.1,",
        "13H250101.000000,0.01,5000.,1Ha,1Ha,10,0;",
    )
    directory, parameters = [], []
    for entity in entities:
        texts = [
            ",".join(f"{value:.8g}" for value in entity[i : i + 4]) + "," for i in range(0, len(entity), 4)
        ]
        texts[-1] = texts[-1][:-1] + ";"
        directory.append(f"{entity[0]:8}{len(parameters) + 1:8}{f'{0:8}' * 6}00000000")
        parameters += [f"{text:64}{len(directory):8}" for text in texts]
        directory.append(f"{entity[0]:8}{0:8}{0:8}{len(texts):8}{0:8}")
    sections = {"S": [""], "G": about, "D": directory, "P": parameters}
    sections["T"] = ["".join(f"{key}{len(lines):7}" for key, lines in sections.items())]
    path.write_text(
        "".join(f"{t:72}{key}{n + 1:7}\n" for key, ts in sections.items() for n, t in enumerate(ts))
    )
    return path


def knots(points):
    return [2, *np.linspace(2, 7, points), 7]


@needs_cad
@pytest.mark.parametrize("ending", [[], [0, 0], [0, 0, 0, 0], [2, 7, 2, 7]])
def test_iges_surfaces_with_or_without_their_range(make, tmp_path, ending):
    grid = 1000 * make.tapered(CHINED)
    start = [128, 2, 40, 1, 1, 0, 0, 1, 0, 0, *knots(3), *knots(41), *[1] * 123]
    assert is_the_hull(read_hull(write_iges(tmp_path / "hull.igs", [[*start, *grid.ravel(), *ending]])))


@needs_cad
@pytest.mark.parametrize("ending", [[], [2, 7, 0, 0, 0]])
@pytest.mark.parametrize("kinds", [[0, 1], [1]], ids=["lines plan", "chines"])
def test_iges_curves(make, tmp_path, ending, kinds):
    curves = [1000 * curve for kind in kinds for curve in lines_plan(make)[kind]]
    entities = [
        [126, len(c) - 1, 1, 0, 0, 1, 0, *knots(len(c)), *[1] * len(c), *c.ravel(), *ending] for c in curves
    ]
    assert is_the_hull(read_hull(write_iges(tmp_path / "hull.igs", entities)), rel=0.01)


def test_rhino_hides_within_blocks_and_knows_yards(triangles, tmp_path):
    rhino3dm = pytest.importorskip("rhino3dm")
    model = rhino3dm.File3dm()
    model.Settings.ModelUnitSystem = rhino3dm.UnitSystem.Yards
    meshes, attributes = [], []
    for index, length in enumerate((1.0, 1.1, 1.2)):
        layer, mesh, own = rhino3dm.Layer(), rhino3dm.Mesh(), rhino3dm.ObjectAttributes()
        layer.Name, layer.Visible = f"layer {index}", index != 1
        if index == 2:  # Shown itself, but under the hidden one.
            layer.ParentLayerId = model.Layers[1].Id
        own.LayerIndex = model.Layers.Add(layer)
        for number, corners in enumerate(triangles * [length, 1, 1] / 0.9144):
            for corner in corners:
                mesh.Vertices.Add(*corner)
            mesh.Faces.AddFace(3 * number, 3 * number + 1, 3 * number + 2)
        meshes.append(mesh)
        attributes.append(own)
    block = model.InstanceDefinitions.Add(
        "b", "", "", "", rhino3dm.Point3d(0, 0, 0), tuple(meshes), tuple(attributes)
    )
    model.Objects.AddInstanceObject(
        rhino3dm.InstanceReference(model.InstanceDefinitions[block].Id, rhino3dm.Transform(1))
    )
    model.Write(str(tmp_path / "hull.3dm"), 7)
    reading = read_hull(tmp_path / "hull.3dm")
    assert is_the_hull(reading) and "yards" in reading.summary
