"""What the package loads, where it can run, and which way its imports go."""

import ast
import graphlib
import os
import shutil
import subprocess
import sys

import pytest
from definitions import FAMILIES, ROOT

import gengof

LAYERS = [
    {"compiled", "arguments", "progress", "thresholds", "warning"},
    {"polynomials", "batches"},
    {"families"},
    {"samples"},
    {"laws"},
    {"models"},
    {"recording"},
    {"hypotheses"},
    {"calibration"},
    {"reports"},
    {"api", "testing", "tables"},
    {"cli"},
    {"__main__"},
]
SOURCES = sorted((ROOT / "gengof").rglob("*.py"))


def run(code, **options):
    done = subprocess.run([sys.executable, "-c", code], capture_output=True, text=True, **options)
    assert done.returncode == 0, done.stderr
    return done.stdout.split()


def test_a_first_test_loads_nothing_heavy():
    loaded = run("import sys, gengof; gengof.one_sample([0.2, 0.5]); print(*sys.modules)")
    assert not {"matplotlib", "pandas", "scipy.stats", "snakemake", "mpmath"} & set(loaded)


def test_kernels_compile_where_no_cache_can_be_written(tmp_path):
    """Files stand where the folders would go, which stops even the superuser."""
    shutil.copytree(ROOT / "gengof", tmp_path / "gengof", ignore=shutil.ignore_patterns("__pyc*"))
    for package in (tmp_path / "gengof").rglob("__init__.py"):
        package.with_name("__pycache__").touch()
    blocked = str(tmp_path / "gengof" / "__pycache__")
    environment = os.environ | dict.fromkeys(["HOME", "XDG_CACHE_HOME", "NUMBA_CACHE_DIR"], blocked)
    code = "import gengof; print(gengof.__file__, gengof.statistic([0.5], 'cvm'))"
    path, value = run(code, cwd=tmp_path, env=environment)
    assert path.startswith(str(tmp_path)) and float(value) == pytest.approx(1 / 12)


def test_every_public_name_exists_and_is_documented():
    assert all(getattr(gengof, name).__doc__ for name in gengof.__all__)
    assert set(FAMILIES) <= set(gengof.families())
    assert (ROOT / "gengof" / "py.typed").exists()


def imported_files(path):
    """The library's modules that a file imports, also within a function or for types alone."""
    names = []
    for node in ast.walk(ast.parse(path.read_bytes())):
        if isinstance(node, ast.ImportFrom):
            assert not node.level, f"{path} has a relative import"
            names += [node.module, *(f"{node.module}.{alias.name}" for alias in node.names)]
        elif isinstance(node, ast.Import):
            names += [alias.name for alias in node.names]
    assert not [name for name in names if name.split(".")[0] == "workflow"]
    stems = [ROOT.joinpath(*name.split(".")) for name in names if name.startswith("gengof.")]
    return {stem.with_suffix(".py") for stem in stems} & set(SOURCES)


def room(path):
    return path.relative_to(ROOT / "gengof").parts[0].removesuffix(".py")


def test_imports_run_one_way_and_in_no_cycle():
    rank = {name: index for index, layer in enumerate(LAYERS) for name in layer}
    graph = {path: imported_files(path) for path in SOURCES if room(path) != "__init__"}
    wrong = [
        (path, other)
        for path, others in graph.items()
        for other in others
        if room(other) != room(path) and rank[room(other)] >= rank[room(path)]
    ]
    assert not wrong
    graphlib.TopologicalSorter(graph).prepare()  # raises CycleError


def test_the_later_steps_know_only_the_hypotheses_interface():
    shown = {"base", "diagnostics", "ranks"}  # the last says where groups lie
    for path in SOURCES:
        if room(path) in ("calibration", "reports") or path.name == "path.py":
            assert {f.stem for f in imported_files(path) if room(f) == "hypotheses"} <= shown, path


def test_an_edit_in_another_file_recompiles_a_kernel(tmp_path):
    """Numba would not notice it by itself, and here even the files' dates stay as they were."""
    (package := tmp_path / "gengof").mkdir()
    shutil.copy(ROOT / "gengof" / "compiled.py", package)
    (package / "__init__.py").touch()
    (package / "outer.py").write_text(
        "from gengof.compiled import kernel\nfrom gengof.inner import part\n"
        "@kernel\ndef whole(x): return part(x)\n"
    )
    code = "from gengof.outer import whole; print(whole(1), sum(whole.stats.cache_hits.values()))"
    environment, found = os.environ | {"PYTHONDONTWRITEBYTECODE": "1"}, []
    for step in (1, 1, 2):
        (package / "inner.py").write_text(
            f"from gengof.compiled import inline\n@inline\ndef part(x): return x + {step}\n"
        )
        os.utime(package / "inner.py", (1e9, 1e9))
        found.append(run(code, cwd=tmp_path, env=environment))
    assert found == [["2", "0"], ["2", "1"], ["3", "0"]]


def test_no_code_outside_the_families_compares_with_a_familys_name():
    found = [
        (path.name, node.lineno)
        for path in SOURCES
        if room(path) != "families"
        for comparison in ast.walk(ast.parse(path.read_bytes()))
        if isinstance(comparison, ast.Compare)
        for node in ast.walk(comparison)
        if isinstance(node, ast.Constant) and node.value in FAMILIES
    ]
    assert not found


def test_a_test_of_normality_needs_no_scipy_stats_and_says_when_it_compiles(tmp_path):
    code = "import sys, gengof; str(gengof.one_sample([1, 2.2, 4, 9], fit='norm'))"
    code += "; print(*sys.modules)"
    environment = os.environ | {"NUMBA_CACHE_DIR": str(tmp_path), "GENGOF_QUIET": ""}
    first, second = (
        subprocess.run(
            [sys.executable, "-c", code], capture_output=True, text=True, env=environment
        )
        for _ in range(2)
    )
    assert first.stderr.count("compiling") == 1 and not second.stderr
    assert "gengof" in second.stdout.split() and "scipy.stats" not in second.stdout.split()
