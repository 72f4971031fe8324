from benchmarks.requests import costs

MOST_REQUESTS = {
    "first download": 2150,
    "read": 15,
    "write": 42,
    "download --block": 150,
    "why": 80,
    "download of nothing, after new wires": 950,
    "download of nothing": 690,
    "download of one gain": 730,
    "upload": 1400,
}


def test_everyday_commands_ask_no_more_than_they_need(tmp_path):
    counts = {cost.work: cost.requests for cost in costs(tmp_path, timed=False)}
    assert counts.keys() == MOST_REQUESTS.keys()
    assert {work: count for work, count in counts.items() if count > MOST_REQUESTS[work]} == {}
