"""The figure that opens each lesson: its mechanism, drawn for any setting of its sliders.

A module for each, with `sliders(say)` and `scene(say, **values)`. They need NumPy alone, as they also run in the browser.
"""

from collections.abc import Mapping
from importlib import import_module
from types import ModuleType

from rcnb.core.errors import InputError, unknown
from rcnb.core.text import Text
from rcnb.core.units import Locale
from rcnb.lessons.parts import Mechanism, Scene

KEYS = ("beam", "slab", "shell", "joint", "column")


def _module(key: str) -> ModuleType:
    if key not in KEYS:
        raise InputError(unknown(Text("mechanism", "機構の図"), key, KEYS))
    return import_module(f"{__name__}.{key}")


def scene(key: str, values: Mapping[str, float], say: Locale) -> Scene:
    """A slider that `values` does not name stands where it starts. Raises InputError for a value past a slider's end."""
    module = _module(key)
    sliders = {slider.name: slider for slider in module.sliders(say)}
    settings = {name: slider.value for name, slider in sliders.items()}
    for name, value in values.items():
        if name not in sliders:
            raise InputError(unknown(Text("slider", "スライダー"), name, sliders))
        low, high = sliders[name].low, sliders[name].high
        if not isinstance(value, int | float) or not low <= round(value, 9) <= high:
            message = Text(
                "{name} = {value!r} must be a number from {low:g} to {high:g}.",
                "{name} = {value!r} は、{low:g} から {high:g} までの数値にしてください。",
            )
            raise InputError(message.fill(name=name, value=value, low=low, high=high))
        settings[name] = round(value, 9)
    drawn: Scene = module.scene(Locale(say.lang), **settings)  # in SI, as the sliders are
    return drawn


def draw(key: str, values: Mapping[str, float], say: Locale) -> str:
    """The scene as Markdown."""
    return scene(key, values, say).markdown


def mechanism(key: str, say: Locale) -> Mechanism:
    return Mechanism(key, _module(key).sliders(say), draw(key, {}, say))
