import pytest

from evobfs.load.files import encodings
from evobfs.load.formats import text


@pytest.fixture(params=[1 << 20, 5])
def any_block_size(request, monkeypatch):
    monkeypatch.setattr(encodings, "BLOCK_BYTES", request.param)
    monkeypatch.setattr(text, "HEAD_BYTES", max(request.param, 30))
