import pytest


def pytest_addoption(parser):
    parser.addoption("--no-skips", action="store_true", help="A test that would skip fails.")


@pytest.hookimpl(wrapper=True)
def pytest_runtest_makereport(item):
    report = yield
    if report.skipped and item.config.getoption("--no-skips"):
        report.outcome, report.longrepr = "failed", report.longrepr[2]
    return report


@pytest.fixture
def write(tmp_path):
    """Saves text or bytes in a scratch file and returns its path."""

    def save(content, name="instance.xml"):
        path = tmp_path / name
        path.write_bytes(content if isinstance(content, bytes) else content.encode())
        return str(path)

    return save
