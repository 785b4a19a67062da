"""Finding plugins: the installed ones by entry point, and others by file."""

import importlib.util
import sys
from collections.abc import Iterable
from functools import cache
from importlib.metadata import entry_points
from pathlib import Path

from proofkit.errors import InputError
from proofkit.format.text import FilePath
from proofkit.kernel.plugin import Plugin
from proofkit.kernel.registry import Registry

GROUP = "proofkit.plugins"


def load_registry(extra: Iterable[Plugin | FilePath] = ()) -> Registry:
    """The installed plugins, and `extra` ones: `Plugin` objects or Python files with a `plugin`."""
    installed, broken = _installed()
    plugins = list(installed)
    for item in extra:
        plugin = item if isinstance(item, Plugin) else _from_file(Path(item).resolve())
        if plugin not in plugins:
            plugins.append(plugin)
    return Registry(plugins, broken)


@cache
def default_registry() -> Registry:
    return load_registry()


@cache
def _installed() -> tuple[tuple[Plugin, ...], dict[str, str]]:
    plugins, broken = [], {}
    for entry in sorted(entry_points(group=GROUP), key=lambda entry: entry.name):
        try:
            plugin = _expect_plugin(entry.load(), entry.value)
        except (Exception, SystemExit) as error:
            broken[entry.name] = f"{type(error).__name__}: {error}"
            continue
        if entry.dist:
            metadata = entry.dist.metadata
            plugin.distribution, plugin.version = metadata["Name"], metadata["Version"]
        plugins.append(plugin)
    return tuple(plugins), broken


@cache
def _from_file(path: Path) -> Plugin:
    if not path.is_file():
        raise InputError(f"cannot load the plugin {path}: there is no such file")
    name = f"_proofkit_plugin_{len(sys.modules)}_{path.stem}"
    spec = importlib.util.spec_from_file_location(name, path)
    if spec is None or spec.loader is None:
        raise InputError(f"cannot load the plugin {path}: it is not a Python file")
    module = sys.modules[name] = importlib.util.module_from_spec(spec)
    try:
        spec.loader.exec_module(module)
        return _expect_plugin(getattr(module, "plugin", None), "the name `plugin`")
    except (Exception, SystemExit) as error:
        import traceback

        frames = [f for f in traceback.extract_tb(error.__traceback__) if f.filename == str(path)]
        place = f"{path}, line {frames[-1].lineno}" if frames else path
        raise InputError(
            f"cannot load the plugin {place}: {type(error).__name__}: {error}"
        ) from error


def _expect_plugin(value: object, source: str) -> Plugin:
    if not isinstance(value, Plugin):
        raise TypeError(f"{source} must be a proofkit.Plugin, not {type(value).__name__}")
    Registry([value])  # a plugin that clashes with itself is broken, and should stop no other
    return value
