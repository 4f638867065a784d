import pytest


@pytest.fixture(autouse=True)
def own_cache(tmp_path, monkeypatch):
    monkeypatch.setenv("ROC_CACHE_DIR", str(tmp_path / "cache"))
    monkeypatch.chdir(tmp_path)
