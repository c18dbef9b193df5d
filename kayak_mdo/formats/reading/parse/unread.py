"""Formats that are known but not read, each with what to export in its place."""

from typing import NoReturn

from kayak_mdo.formats.reading.parse.file import File

_MESH = "Export the hull as STL or OBJ."
_SURFACE = "Export the hull as STEP, IGES or STL."
_TABLE = "Copy its table of offsets into a spreadsheet, and save that as CSV."
_KNOWN = (
    # The name, the advice, the endings, and how such a file starts.
    ("an AutoCAD drawing", f"{_SURFACE[:-1]}, or as a DXF with 3D curves.", ".dwg", ("ac10",)),
    ("a SketchUp model", _MESH, ".skp", ()),
    ("a Fusion model", _SURFACE, ".f3d .f3z", ()),
    ("a Blender model", _MESH, ".blend", ("blender-v", "blender_v")),
    ("a SolidWorks model", _SURFACE, ".sldprt .sldasm", ()),
    ("a FreeCAD model", _SURFACE, ".fcstd", ()),
    ("a CAD program's own model", _SURFACE, ".ipt .iam .catpart .prt .x_t .x_b .sat .brep", ()),
    ("an OpenSCAD script", _MESH, ".scad", ()),
    ("a Grasshopper definition", "Bake the hull, and save it as .3dm.", ".gh .ghx", ()),
    ("a Maxsurf design", _SURFACE, ".msd", ()),
    ("a MultiSurf model", _SURFACE, ".ms2", ()),
    ("a KayakFoundry design", "Export its offsets as text.", ".yak", ()),
    ("a GHS geometry file", _MESH, ".gf .gf1", ()),
    ("a FREE!ship part or exchange file", "Open it in FREE!ship, and save it as .fbm.", ".part .fef", ()),
    ("a surfboard design", _SURFACE, ".s3d .s3dx .brd", ()),
    ("an AMF mesh", _MESH, ".amf", ()),
    ("a VRML scene", _MESH, ".wrl .vrml .x3d", ("#vrml",)),
    ("a 3D scene", _MESH, ".fbx .dae .3ds .max .usd .usdz .vtk .vtp", ("kaydara fbx",)),
    ("a PDF document", _TABLE, ".pdf", ("%pdf-",)),
    ("a word processor's document", _TABLE, ".doc .docx .odt .rtf", ("{\\rtf",)),
    ("a Numbers spreadsheet", "Export it as CSV or xlsx.", ".numbers", ()),
    (
        "a picture",
        "Type its offsets into a table.",
        ".png .jpg .jpeg .gif .tif .tiff .bmp .svg",
        ("\x89png",),
    ),
    ("an archive", "Unpack it, and name the hull's file.", ".zip .gz .7z .rar .tar", ("\x1f\x8b",)),
    ("an XML file", "Export the hull as a table of offsets, or as STL.", ".xml", ()),
)


def recognises(file: File) -> bool:
    return _problem(file) is not None


def parse(file: File) -> NoReturn:
    raise file.record.error(str(_problem(file)))


def _problem(file: File) -> str | None:
    for name, advice, endings, starts in _KNOWN:
        if file.suffix in endings.split() or file.head[:100].lstrip().startswith(starts):
            return f"this is {name}, which is not read. {advice}"
    return None
