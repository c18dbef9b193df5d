"""The names of the drag models. It imports nothing heavy, so the command line's help can list them."""

from kayak_mdo.core.errors import InputError, suggestion

CALIBRATED, MICHELL, KAPER = FAST_MODELS = ("calibrated", "michell", "kaper")
PANEL = "panel"
DRAG_MODELS = (*FAST_MODELS, PANEL)


def checked_drag(name: str) -> str:
    if name not in DRAG_MODELS:
        choices = ", ".join(DRAG_MODELS)
        raise InputError(
            f"The drag model must be one of {choices}, not {name!r}.{suggestion(str(name), DRAG_MODELS)}"
        )
    return name
