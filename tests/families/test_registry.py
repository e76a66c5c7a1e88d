"""Finding installed families, in the library and with `gengof families`."""

import json
import sys

import pytest
from click.testing import CliRunner
from definitions import FAMILIES

import gengof
from gengof.cli import main
from gengof.families.registry import _load

GOOD = """
import gengof
print("imported")
class Mine(gengof.Family):
    orders = (1, 3)
    def template(self, order, t, x):
        return (t <= x) - x
instance = Mine()
"""


@pytest.fixture
def install(tmp_path, monkeypatch):
    """Leaves in a folder on the path what an installer would."""
    modules = []

    def write(module, source, **entries):
        metadata = tmp_path / f"{module}-1.2.dist-info"
        metadata.mkdir()
        (metadata / "METADATA").write_text(f"Metadata-Version: 2.1\nName: {module}\nVersion: 1.2\n")
        lines = [f"{name} = {module}:{target}" for name, target in entries.items()]
        (metadata / "entry_points.txt").write_text("\n".join(["[gengof.families]", *lines]))
        (tmp_path / f"{module}.py").write_text(source)
        modules.append(module)
        monkeypatch.syspath_prepend(tmp_path)

    yield write
    _load.cache_clear()
    for module in modules:
        sys.modules.pop(module, None)


def listed():
    outcome = CliRunner().invoke(main, ["families", "--json"])
    assert outcome.exit_code == 0
    return {(row["name"], row["package"]): row for row in json.loads(outcome.stdout)["families"]}


def test_the_built_in_families_are_entry_points():
    assert [plugin.name for plugin in gengof.plugins() if plugin.package == "gengof"] == FAMILIES


def test_a_plugin_is_imported_only_when_asked_for(install):
    install("lazy", GOOD, mine="Mine")
    assert "mine" in gengof.families()
    gengof.statistic([0.5], "cvm")
    assert "lazy" not in sys.modules
    result = gengof.one_sample([0.1, 0.4, 0.7], family="mine", method="limit")
    assert (result.family, result.statistic) == ("mine", pytest.approx(0.06))


def test_an_instance_may_have_two_names(install):
    install("twice", GOOD, first="instance", second="instance")
    first, second = map(gengof.get_family, ["first", "second"])
    assert (first.name, second.name) == ("first", "second")


@pytest.mark.parametrize(
    ("source", "reason"),
    [
        ("import not_there", "ModuleNotFoundError"),
        ("def (", "SyntaxError"),
        ("raise SystemExit(3)", "SystemExit"),
        ("", "has no attribute 'Mine'"),
        ("class Mine: pass", "not a subclass of gengof.Family"),
        ("import gengof\nclass Mine(gengof.Family): pass", "template"),
        (GOOD.replace("(1, 3)", "(1)"), "orders must list"),
    ],
)
def test_a_broken_plugin_is_reported_with_its_package_and_breaks_no_other(install, source, reason):
    install("faulty", source, bad="Mine")
    install("sound", GOOD, good="Mine")
    with pytest.raises(ValueError, match=f"'bad' of the package faulty 1.2 is broken: .*{reason}"):
        gengof.get_family("bad")
    rows = listed()
    assert reason in rows["bad", "faulty"]["error"]
    assert (rows["good", "sound"]["error"], rows["good", "sound"]["orders"]) == (None, [1, 3])


def test_two_plugins_with_one_name_are_both_refused(install):
    install("one", GOOD, same="Mine", other="Mine")
    install("two", GOOD, same="Mine")
    with pytest.raises(ValueError, match="both one 1.2 and two 1.2"):
        gengof.get_family("same")
    unusable = [key for key, row in listed().items() if row["error"]]
    assert unusable == [("same", "one"), ("same", "two")]


def test_no_plugin_displaces_a_built_in_family(install):
    install("usurper", GOOD, ad="Mine")
    _load.cache_clear()
    assert gengof.get_family("ad").trace(1) == 1
    assert "belongs to gengof" in listed()["ad", "usurper"]["error"]


def test_an_unknown_name_lists_the_known_ones_and_the_nearest():
    with pytest.raises(ValueError, match="ad, .*cvm, .*watson-truncated.*Did you mean 'watson'"):
        gengof.get_family("Whatson")


def test_the_listing_shows_package_version_and_orders(install):
    install("sound", GOOD, good="Mine")
    install("faulty", "1 / 0", bad="Mine")
    printed = CliRunner().invoke(main, ["families"]).stdout
    rows = [line.split() for line in printed.splitlines()]
    assert ["good", "sound", "1.2", "1,3", "line"] in rows
    assert ["watson", "gengof", gengof.__version__, "1-8", "circle"] in rows
    assert ["bad", "faulty", "1.2", "unusable"] in rows
    assert "ZeroDivisionError" in printed


def test_check_exits_with_1_and_says_what_to_mend(install):
    install("uncentred", GOOD.replace(" - x", ""), off="Mine")
    outcome = CliRunner().invoke(main, ["check", "off"])
    assert outcome.exit_code == 1
    assert "not centred" in outcome.stdout
    assert outcome.stdout.endswith("off: 0 passed, 2 failed, 18 skipped\n")
