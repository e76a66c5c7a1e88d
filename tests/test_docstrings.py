"""Every public function and result has a full numpydoc docstring. Its examples run as doctests."""

import inspect
import re

import pytest

from workflow.publishing.reference import public_objects

OBJECTS = {entry.name: entry.value for group in public_objects().values() for entry in group}


def sections(value):
    parts = re.split(r"^(\w[\w ]*)\n-{3,}\n", inspect.getdoc(value), flags=re.MULTILINE)
    return dict(zip(parts[1::2], parts[2::2], strict=True))


@pytest.mark.parametrize("name", OBJECTS)
def test_it_has_the_sections_and_describes_each_parameter(name):
    value, found = OBJECTS[name], sections(OBJECTS[name])
    assert {"See Also", "Examples"} <= found.keys()
    cited = set(re.findall(r"\[(\d)\]_", found.get("Notes", "")))
    assert cited == set(re.findall(r"\.\. \[(\d)\]", found.get("References", "")))
    if inspect.isfunction(value):
        assert {"Returns", "Notes", "References"} <= found.keys()
        described = re.findall(r"^(\S.*?) : .*\n    \S", found.get("Parameters", ""), re.MULTILINE)
        names = [each for entry in described for each in entry.split(", ")]
        assert names == list(inspect.signature(value).parameters)
