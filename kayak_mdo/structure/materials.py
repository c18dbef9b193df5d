"""What boats are made of, and how each construction uses it. docs/models/structure.md gives the sources."""

from dataclasses import dataclass, field, replace
from typing import Any

import numpy as np

from kayak_mdo.core.errors import InputError
from kayak_mdo.core.units import parse_quantity


@dataclass(frozen=True)
class Material:
    """In SI units. `stiffness` is Young's modulus along the boat, and `strength` is in bending.

    The moduli across the boat and in shear are those of an isotropic material, unless they are given. So is
    the strength across. `creep` is the share of the stiffness that is left after a year under load.
    """

    name: str
    density: Any
    stiffness: Any
    strength: Any
    stiffness_across: Any = None
    shear_stiffness: Any = None
    strength_across: Any = None
    poisson: float = 0.3
    creep: float = 1.0

    def __post_init__(self) -> None:
        isotropic = {
            "stiffness_across": lambda: self.stiffness,
            "shear_stiffness": lambda: self.stiffness / (2 + 2 * self.poisson),
            "strength_across": lambda: self.strength,
        }
        for name, usual in isotropic.items():
            if getattr(self, name) is None:
                object.__setattr__(self, name, usual())

    def scaled(self, density: Any, stiffness: Any, strength: Any) -> "Material":
        """A material like this one. Its figures across the boat keep their ratios to those along it."""
        stiffer, stronger = stiffness / self.stiffness, strength / self.strength
        return replace(
            self,
            density=density,
            stiffness=stiffness,
            strength=strength,
            stiffness_across=self.stiffness_across * stiffer,
            shear_stiffness=self.shear_stiffness * stiffer,
            strength_across=self.strength_across * stronger,
        )


@dataclass(frozen=True)
class Ply:
    """One layer of a skin. Those with no `thickness` share equally the thickness that is sized or varied."""

    material: Material
    thickness: Any = None
    on_deck: bool = True


def checked(ply: Ply) -> Ply:
    """A user's ply, with its thickness in metres."""
    if not (isinstance(ply, Ply) and isinstance(ply.material, Material)):
        raise InputError(f"A lay-up is a list of Ply(Material(…), thickness), and {ply!r} is not one.")
    material = ply.material
    for name, value in vars(material).items():
        if name not in ("name", "poisson") and not (isinstance(value, int | float) and 0 < value < 1e15):
            raise InputError(
                f"The {name} of {material.name} must be a number above 0, in SI units: {value!r}."
            )
    if material.stiffness < 1e6 or material.strength >= material.stiffness:
        raise InputError(
            f"The stiffness and strength of {material.name} must be in pascals, as in 19e9, 450e6."
        )
    if not 0 <= material.poisson < (material.stiffness / material.stiffness_across) ** 0.5:
        raise InputError(f"No material has the Poisson's ratio that {material.name} is given.")
    if ply.thickness is None:
        return ply
    thickness = parse_quantity(ply.thickness, "m", f"The thickness of {material.name}")
    if not 0 < thickness <= 0.1:
        raise InputError(
            f"A ply of {material.name} must be above 0 and at most 100 mm thick, not {thickness} m."
        )
    return replace(ply, thickness=thickness)


# Shear moduli and Poisson's ratios that the sources lack are assumptions.
OKOUME = Material("okoume plywood", 450.0, 4.0e9, 40e6, shear_stiffness=0.5e9, poisson=0.1)
# Across its grain the glass carries a strip, so the wood there is taken to stretch as far as the glass does.
CEDAR = Material("cedar strips", 358.0, 7.7e9, 51.7e6, 0.5e9, 0.66e9, strength_across=12e6)
BARE_CEDAR = replace(CEDAR, strength_across=1.5e6)
GLASS = Material("glass and resin", 1600.0, 19e9, 450e6, shear_stiffness=3e9, poisson=0.15)
# Published for cloth cured under heat, with half its volume fibre. Laid by hand, glass reaches 76% of such
# a stiffness and 80% of such a strength, and these two are taken to do the same. Aramid then breaks at 385
# MPa in tension. In compression it yields at 150, but holds together: its strength in bending is an
# assumption.
ARAMID = Material("aramid and resin", 1300.0, 23e9, 350e6, shear_stiffness=3.8e9, poisson=0.15)
CARBON = Material("carbon and resin", 1450.0, 53e9, 460e6, shear_stiffness=3.8e9, poisson=0.1)
FOAM = Material("foam core", 80.0, 92e6, 2.5e6, shear_stiffness=29e6)
# A sheet that yields forms its hinge at 1.5 times the stress at which it yields in tension.
ABS = Material("ABS", 1060.0, 2.3e9, 1.5 * 38.8e6, poisson=0.37)
POLYETHYLENE = Material("polyethylene", 945.0, 1.03e9, 1.5 * 23e6, poisson=0.42, creep=0.5)

CLOTH_SHARE = 0.5
"""Of the weight of a layer of glass and resin that is laid by hand."""
CORE_RESIN = 0.3
"""In kg/m²: the resin that fills the cut cells on both faces of a foam core. An assumption."""
HOME_MADE_HATCHES, FACTORY_HATCHES = 0.7, 2.5
"""In kilograms. Each is a calibration, by benchmarks/structure_weights.py."""
STIFF, PLIANT = 0.05, 0.15
"""Limits on flexing, for a skin that cracks and for one that springs back. They are calibrations by eye: with
them, usual hulls come out at the thicknesses at which they are built."""


@dataclass(frozen=True)
class Construction:
    """A way to build a boat. The thickness that is sized is that of its `material`.

    - `finish`: fill coats, varnish or gelcoat, in kg/m². `joints`: seams, in kg for each metre of the boat.
    - `hatches`: a decked boat's hatches, deck lines and skeg, in kg. `fittings`: each paddler's seat and
      braces.
    - `flex`: how far a panel may deflect, by linear theory, as a share of the beam.
    - `glass`: the cloth on each face, in kg/m². `core`: foam in the middle of the material, in metres.
    - `stock`: the thicknesses in which the material is sold, if it cannot be had in any.
    - `thinnest_hull`: no thinner stock is chosen for a bottom or a side, though it may pass if it is given.
    """

    words: str
    material: Material
    finish: float
    joints: float
    hatches: float = FACTORY_HATCHES
    flex: float = STIFF
    fittings: float = 1.0
    glass: float = 0.0
    glass_under_deck: bool = True
    core: float = 0.0
    stock: tuple[float, ...] = ()
    thinnest_hull: float = 0.0
    plies: tuple[Ply, ...] = field(default=(), repr=False)
    """A user's own lay-up, which stands in place of the material, the glass and the core."""

    @property
    def choices(self) -> list[tuple[float, ...]]:
        """The stock from which bottom, side and deck are each chosen."""
        for_hull = tuple(size for size in self.stock if size >= self.thinnest_hull)
        return [for_hull, for_hull, self.stock]

    @property
    def cored(self) -> Any:
        """From 0 for a solid skin to 1 for a core of a millimetre or more, with no corner."""
        return np.tanh(self.core / 0.0005)

    def stack(self) -> tuple[Ply, ...]:
        """The plies from the outside in. Those that this construction lacks have no thickness."""
        if self.plies:
            return self.plies
        cloth = self.glass / CLOTH_SHARE / GLASS.density
        half = Ply(self.material)
        return Ply(GLASS, cloth), half, Ply(FOAM, self.core), half, Ply(GLASS, cloth, self.glass_under_deck)


PLYWOOD_STOCK = (0.003, 0.004, 0.006, 0.009, 0.012, 0.015, 0.018, 0.025)
STRIP_STOCK = tuple(0.0254 * inches for inches in (3 / 16, 1 / 4, 5 / 16, 3 / 8, 1 / 2, 5 / 8, 3 / 4, 1))


# fmt: off
CONSTRUCTIONS = {
    "plywood": Construction(
        "plywood", OKOUME, finish=0.3, joints=0.35, hatches=HOME_MADE_HATCHES, flex=STIFF,
        glass=0.2, glass_under_deck=False, stock=PLYWOOD_STOCK,
        thinnest_hull=0.004,  # What nearly all kits use, against the rocks that are not judged here.
    ),
    "strip": Construction(
        "cedar strip", CEDAR, finish=0.25, joints=0.1, hatches=HOME_MADE_HATCHES, flex=STIFF,
        glass=0.2, stock=STRIP_STOCK,
    ),
    "glass": Construction("glass", GLASS, finish=0.6, joints=0.25),
    "aramid": Construction("aramid", ARAMID, finish=0.25, joints=0.25, core=0.003),
    "carbon": Construction("carbon", CARBON, finish=0.25, joints=0.25, core=0.003),
    "thermoform": Construction("thermoformed ABS", ABS, finish=0.0, joints=0.15, flex=PLIANT),
    "polyethylene": Construction("rotomoulded polyethylene", POLYETHYLENE, finish=0, joints=0, flex=PLIANT),
}
# fmt: on
