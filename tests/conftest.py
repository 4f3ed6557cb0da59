import pytest


@pytest.fixture
def write(tmp_path):
    """Saves text or bytes in a scratch file and returns its path."""

    def save(content, name="instance.xml"):
        path = tmp_path / name
        path.write_bytes(content if isinstance(content, bytes) else content.encode())
        return str(path)

    return save
