import gc

from symtrop import work


def test_overlapping_blocks_leave_the_collector_as_it_was():
    before = gc.get_threshold()
    first, second = work.rare_collections(), work.rare_collections()
    first.__enter__()
    second.__enter__()
    assert gc.get_threshold()[0] >= 200_000
    first.__exit__(None, None, None)
    second.__exit__(None, None, None)
    assert gc.get_threshold() == before
