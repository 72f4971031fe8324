from benchmarks.requests import costs


def test_everyday_commands_ask_no_more_than_their_targets(tmp_path):
    measured = list(costs(tmp_path, timed=False))
    assert len(measured) == 8
    assert [cost for cost in measured if cost.requests > cost.target] == []
