"""What the package loads, where it can run, and which way its imports go."""

import ast
import os
import shutil
import subprocess
import sys

import pytest
from definitions import FAMILIES, ROOT

import gengof

LAYERS = [
    {"compiled", "polynomials"},
    {"families"},
    {"laws"},
    {"inference"},
    {"plotting", "testing", "tables"},
    {"cli", "__main__"},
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


def test_imports_run_one_way():
    rank = {name: index for index, layer in enumerate(LAYERS) for name in layer}
    wrong = []
    for path in SOURCES:
        home = path.relative_to(ROOT / "gengof").parts[0].removesuffix(".py")
        for node in ast.parse(path.read_bytes()).body if home in rank else ():
            parts = (getattr(node, "module", None) or "").split(".")
            if parts[0] == "workflow" or (
                parts[0] == "gengof" and parts[1:] and rank.get(parts[1], 0) > rank[home]
            ):
                wrong.append((path.name, node.module))
    assert not wrong


def test_no_code_outside_the_families_compares_with_a_familys_name():
    found = [
        (path.name, node.lineno)
        for path in SOURCES
        if path.parent.name != "families"
        for comparison in ast.walk(ast.parse(path.read_bytes()))
        if isinstance(comparison, ast.Compare)
        for node in ast.walk(comparison)
        if isinstance(node, ast.Constant) and node.value in FAMILIES
    ]
    assert not found
