"""Finds the code that a script depends on, so that editing it reruns that script and no other.

Snakemake watches a script but not what it imports. Here the imports are followed, through the
workflow's modules and the library's public names. A rule gives `code(...)` as input, which works
where Snakemake has no record of an earlier run, and `digest(...)` as a parameter, which also sees
a file replaced by an older one, and a new version of a package.
"""

import ast
import hashlib
import importlib.util
import sys
from collections.abc import Iterable, Iterator
from functools import cache
from importlib import metadata
from pathlib import Path

ROOT = Path(__file__).parents[2]
_PUBLIC = ROOT / "gengof" / "__init__.py"
_REGISTRY = ROOT / "gengof" / "families" / "registry.py"


def code(*scripts: str, families: Iterable[str] | None = None) -> list[str]:
    """The scripts, named from the project's folder, and every file here that they import.

    `families` are those that the scripts load by name; by default, the built-in ones.
    """
    files, _ = _closure(scripts, _frozen(families))
    return sorted(path.relative_to(ROOT).as_posix() for path in files if path.is_relative_to(ROOT))


def digest(*scripts: str, families: Iterable[str] | None = None) -> str:
    """A hash of that code, of the plugins' code, and of the versions of the packages it uses."""
    files, versions = _closure(scripts, _frozen(families))
    parts = sorted(map(_file_hash, files)) + sorted(versions)
    return hashlib.sha256("\n".join(parts).encode()).hexdigest()[:16]


def fingerprint(paths: Iterable[str]) -> str:
    """A hash of these files' names and contents, for inputs that are not code."""
    lines = [f"{_file_hash(ROOT / path)} {path}" for path in paths if (ROOT / path).is_file()]
    return hashlib.sha256("\n".join(lines).encode()).hexdigest()[:16]


def _frozen(families: Iterable[str] | None) -> tuple[str, ...] | None:
    return None if families is None else tuple(families)


@cache
def _closure(
    scripts: tuple[str, ...], families: tuple[str, ...] | None
) -> tuple[set[Path], set[str]]:
    files: set[Path] = set()
    versions = {"python {}.{}".format(*sys.version_info)}
    pending = [ROOT / script for script in scripts]
    while pending:
        path = pending.pop()
        if path in files:
            continue
        files.add(path)
        names = set(_imports(path))
        if path == _REGISTRY:
            for entry in _entry_points(families):
                if entry.dist and entry.dist.name != "gengof":
                    versions.add(f"{entry.dist.name} {entry.dist.version}")
                    pending += _plugin_files(entry.module)
                else:
                    names.add(entry.module)
        for name in names:
            top = name.partition(".")[0]
            if top in ("gengof", "workflow"):
                pending += _files_of(name)
            elif top not in sys.stdlib_module_names:
                versions.add(_version(top))
    return files, versions


@cache
def _entry_points(families: tuple[str, ...] | None) -> list[metadata.EntryPoint]:
    built_in = metadata.distribution("gengof").entry_points.select(group="gengof.families")
    if families is None:
        return list(built_in)
    # As in the registry, no plugin displaces a built-in family.
    entries = {e.name: e for e in (*metadata.entry_points(group="gengof.families"), *built_in)}
    return [entries[name] for name in families]


def _plugin_files(module: str) -> list[Path]:
    """The plugin's whole package, so that an author's edit counts without a new version."""
    spec = importlib.util.find_spec(module.partition(".")[0])
    if spec is None:
        return []
    if spec.submodule_search_locations:
        return [p for folder in spec.submodule_search_locations for p in Path(folder).rglob("*.py")]
    return [Path(spec.origin)] if spec.origin and Path(spec.origin).is_file() else []


@cache
def _files_of(name: str) -> list[Path]:
    """The files that are run to reach a dotted name, such as `gengof.statistic`."""
    parts = _public_names().get(".".join(name.split(".")[:2]), name).split(".")
    if name.startswith("gengof.families."):  # the subpackage, not the function of that name
        parts = name.split(".")
    stems = [ROOT.joinpath(*parts[:end]) for end in range(1, len(parts) + 1)]
    candidates = [path for s in stems for path in (s / "__init__.py", s.with_suffix(".py"))]
    return [path for path in candidates if path.is_file()]


@cache
def _public_names() -> dict[str, str]:
    """Where each of the library's lazily loaded names is defined."""
    return {f"gengof.{name.rpartition('.')[2]}": name for name in _names_in(_PUBLIC) if "." in name}


@cache
def _imports(path: Path) -> frozenset[str]:
    if path == _PUBLIC or path.suffix != ".py":
        return frozenset()
    try:
        return frozenset(_names_in(path))
    except (SyntaxError, ValueError):  # the job that imports it will say so
        return frozenset()


def _names_in(path: Path) -> Iterator[str]:
    source = path.read_bytes()
    tree = ast.parse(source)
    # Expressions are most of a tree. They matter only where the library is imported as a whole.
    for node in ast.walk(tree) if b"import gengof" in source else _statements(tree):
        match node:
            case ast.Import(names=aliases):
                yield from (alias.name for alias in aliases)
            case ast.ImportFrom(module=str(module), names=aliases, level=0):
                yield from (f"{module}.{alias.name}" for alias in aliases)
            case ast.Attribute(value=ast.Name(id="gengof"), attr=name):
                yield f"gengof.{name}"


def _statements(node: ast.AST) -> Iterator[ast.AST]:
    for child in ast.iter_child_nodes(node):
        if not isinstance(child, ast.expr):
            yield child
            yield from _statements(child)


@cache
def _file_hash(path: Path) -> str:
    return hashlib.sha256(path.read_bytes()).hexdigest()


@cache
def _version(package: str) -> str:
    try:
        return f"{package} {metadata.version(package)}"
    except metadata.PackageNotFoundError:
        return package
