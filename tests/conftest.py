import pytest

from symtrop import Semifield


@pytest.fixture(params=list(Semifield), ids=str)
def semifield(request):
    return request.param
