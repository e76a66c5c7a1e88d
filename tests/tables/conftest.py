import pytest

from gengof.tables.read import read_sample
from gengof.tables.request import Request


@pytest.fixture(scope="session")
def read(tmp_path_factory):
    """Reads text or bytes as a file, with the given flags."""
    path = tmp_path_factory.mktemp("tables") / "data"

    def read(content, **flags):
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        return read_sample(str(path), Request(**flags))

    return read
