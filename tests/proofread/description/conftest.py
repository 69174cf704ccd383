import pytest

from hilfstafeln import check


@pytest.fixture
def stated(tmp_path, monkeypatch):
    """Checks a page by a description. They are left as page.txt and table.toml."""
    monkeypatch.chdir(tmp_path)

    def stated(page, description, **keywords):
        (tmp_path / "page.txt").write_text(page, encoding="utf-8")
        (tmp_path / "table.toml").write_text(description, encoding="utf-8")
        return check("page.txt", stated="table.toml", **keywords)

    return stated
