import pytest

from fbconfig.errors import NoAnswerError
from fbconfig.library.menus import Place, When
from fbconfig.online.methods import run_actions
from fbconfig.progress import Progress
from fbconfig.protocol.datatypes import Date
from fbconfig.protocol.errors import DeviceError
from tests.support.methods import EXTRA, run, shown, tank

VALUES = {"LEVEL": 1.5, "COMMAND": 1, "FAULTS": 0x8001, "OWNER": "Ann", "DAY": Date(24, 5, 6), "COUNT": -3}


def written(text, answers=(), **options):
    device = tank(text, **options)
    assert run(device, "m", answers).passed
    return device.writes


@pytest.mark.parametrize(
    ("prompt", "text"),
    [
        ("%{0} %[U]{0} %[L]{0}", "1.5 m Level"),
        ("%[7.2f]{0}|%[d]{0}|%[-4i]{1}|%[s]{1}", "   1.50|1|1   |Start"),
        ("%{1}, %{2}, %[#x]{2}", "Start, Hot+Wet, 0x8001"),
        ("%{x} %[.3f]{x} %[d]{x} %{v[0]} 100%%", "0.1 0.100 0 7 100%"),
        ("%{3} %{nothing} %[zz]{0} %[n]{x} %s %", "%{3} %{nothing} %[zz]{0} %[n]{x} %s %"),
        ("|de|Stand|en|Level %{PARAM.OWNER}", "Level Ann"),
    ],
)
def test_prompt(prompt, text):
    method = f"""unsigned long ids[4], members[4]; float x = 0.1; int v[1] = {{7}};
        ids[0] = ids[3] = ITEM_ID(level); ids[1] = ITEM_ID(command); ids[2] = ITEM_ID(faults);
        display_message("{prompt}", ids, members, 3);"""
    assert shown(method, values=VALUES) == [text]


@pytest.mark.parametrize(
    ("call", "result"),
    [
        ("send_value(ID(LEVEL))", 1804),
        ("read_value(12345, 0)", 1803),
        ("read_value(ITEM_ID(curve), 4)", 1803),
        ("read_value(ITEM_ID(level), MEMBER_ID(FIRST))", 0),
        ("get_float_value(ID(COMMAND), &n)", 1805),
        ("get_float_value(ID(PAIR), &n)", 1805),
        ("read_value2(ITEM_ID(tank), 2, ID(LEVEL))", 1818),
        ("add_abort_method(ITEM_ID(level))", 1807),
        ("get_signed(&n)", 1802),
        ("get_string_value(ID(OWNER), s, 99)", 1808),
        ("ret_signed_value(ID(COUNT))", -3),
        ("resolve_record_ref(ITEM_ID(pair), MEMBER_ID(SECOND)) == ITEM_ID(count)", 1),
        ("resolve_array_ref(ITEM_ID(curve), 2) == ITEM_ID(point)", 1),
        ("resolve_local_ref(MEMBER_ID(MEMO)) == ITEM_ID(memo)", 1),
        ("resolve_param_ref(5) + get_resolve_status()", 1803),
        ("get_sel_double(ITEM_ID(curve), 24, 0)", 3),
        ("(get_block_instance_count(ITEM_ID(tank), &n), n)", 2),
        ("(get_block_instance_by_object_index(ITEM_ID(tank), 200, &n), n)", 1),
    ],
)
def test_result(call, result):
    assert shown(f'long r, n; char s[3]; r = {call}; SAY("%{{r}}");', values=VALUES) == [str(result)]


def test_texts_never_pass_their_variable():
    text = """char a[4], b[4], c[9], d[9], e[9]; long size = 99;
        get_status_string(ID(COMMAND), 1, a, 256); get_status_string(ID(COMMAND), 9, b, 4);
        get_string_value(ID(OWNER), c, &size); get_status_string(ID(FAULTS), 0x8000, d, 0);
        get_sel_string(e, ITEM_ID(level), 21, 0, 9);
        SAY("%{a} %{b} %{c} %{size} %{d} %{e}");"""
    assert shown(text, values=VALUES) == ["Sta 9 Ann 3 Wet Level"]


def test_texts_octets_and_dates_are_put():
    text = """char day[8], key[4]; long size = 8;
        get_date_value(ID(DAY), day, &size); day[6]++; put_date_value(ID(DAY), day, size);
        key[1] = 255; put_string_value(ID(KEY), key, 4); put_string_value(ID(OWNER), "Bobby", 3);
        assign(ID(HIGH), ID(LEVEL)); send_on_exit();"""
    expected = [["DAY", Date(25, 5, 6)], ["KEY", b"\0\xff\0\0"], ["OWNER", "Bob"], ["HIGH", 1.5]]
    assert written(text, values=VALUES) == expected


def test_parameters_that_share_an_item_are_kept_apart():
    text = """unsigned long low, high;
        low = resolve_param_ref(MEMBER_ID(LOW)); high = resolve_param_ref(MEMBER_ID(HIGH));
        put_float_value(low, 0, 1); put_float_value(ITEM_ID(point), 0, 2); send_all_values();"""
    assert written(text) == [["LOW", 1], ["HIGH", 2]]


def test_only_what_is_marked_and_asked_for_is_sent():
    text = """PARAM.PAIR.SECOND = 4; PARAM.PAIR.FIRST = 5; PARAM.LEVEL = 6; PARAM.COUNT = 7;
        send_value(ITEM_ID(pair), MEMBER_ID(SECOND)); read_value(ID(LEVEL)); send_value(ID(LEVEL));
        tank[1].PARAM.COUNT += 2; send_value2(ITEM_ID(tank), 1, ID(COUNT));
        send_on_exit(); discard_on_exit();"""
    assert written(text) == [["PAIR.SECOND", 4], ["tank[1].COUNT", 2]]


def test_saved_values_are_named_and_not_sent():
    device = tank("PARAM.LEVEL = 6; save_on_exit();")
    assert "for you to write: LEVEL = 6" in run(device, "m").text
    assert device.writes == []


def test_a_local_value_stays_in_the_host_from_run_to_run():
    device = tank('LOCAL_PARAM.MEMO++; SAY("%{LOCAL_PARAM.MEMO}");')
    assert [run(device, "m").shown for _ in range(2)] == [["1"], ["2"]]
    assert device.writes == device.reads == []


def test_lists():
    text = """long a, b, c;
        ListInsert(ITEM_ID(readings), 1, ITEM_ID(count)); PARAM.COUNT = 8;
        ListInsert(ITEM_ID(readings), 2, ITEM_ID(count)); ListInsert(ITEM_ID(batches), 1, ITEM_ID(readings));
        ListDeleteElementAt(ITEM_ID(readings), 1); a = readings.COUNT; b = readings[1];
        c = get_signed_lelem2(ITEM_ID(batches), 1, ITEM_ID(readings), 1, ITEM_ID(count), 0);
        while (!ListInsert(ITEM_ID(batches), 1, ITEM_ID(batches))) ;
        SAY("%{a} %{b} %{c}");"""
    assert shown(text, values=VALUES) == ["1 8 -3"]


def test_a_value_goes_through_its_actions():
    device = tank('PARAM.TENTHS += 1; send_all_values(); SAY("%{PARAM.TENTHS}");', values={"TENTHS": 50})
    assert (run(device, "m").shown, device.writes) == (["6"], [["TENTHS", 60]])


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("PARAM.COMMAND = 1; send_value(ID(COMMAND));", 'says: "The tank is not empty"'),
        ("PARAM.COMMAND = 1; send_on_exit();", "was refused"),
        ("PARAM.LEVEL = 1; send_all_values();", "silent"),
        ("put_unsigned_value(ID(COMMAND), 256); send_all_values();", "256 does not fit COMMAND"),
        ('put_string_value(ID(OWNER), "much too long", 13);', "room for 8"),
        ("put_float_value(777, 0, 1);", "was not stored"),
    ],
)
def test_a_lost_write_is_shown_though_the_method_reports_success(text, words):
    device = tank(f'{text} SAY("Done");', refuses=[["COMMAND", 1, 21], ["LEVEL", 1, NoAnswerError("silent")]])
    outcome = run(device, "m")
    assert (outcome.word, outcome.passed) == ("finished", False)
    assert words in outcome.text
    assert any(words in text for text in outcome.shown)


@pytest.mark.parametrize(
    ("choice", "attempts", "word"),
    [
        ("", 1, "finished"),
        ("retry_on_all_response_codes();", 4, "finished"),
        ("abort_on_response_code(21);", 1, "aborted"),
        ("abort_on_response_code(22); abort_on_all_comm_errors();", 1, "finished"),
        ("abort_on_all_response_codes(); fail_on_response_code(21);", 1, "finished"),
        ("fail_on_response_code(21); abort_on_all_response_codes();", 1, "aborted"),
    ],
)
def test_handling_of_a_refusal(choice, attempts, word):
    device = tank(f"{choice} PARAM.COMMAND = 1; send_all_values();", refuses=[["COMMAND", 1, 21]])
    assert (run(device, "m").word, device.attempts) == (word, attempts)


def test_codes_of_errors():
    text = """long r, code, other; r = read_value(ID(LEVEL)); get_response_code(&code, &other, &other);
        other = get_comm_error(); SAY("%{r} %{code} %{other}");"""
    errors = [DeviceError(8, 0), DeviceError(8, 0, 3), NoAnswerError(""), 0.0]
    results = [shown(text, values={"LEVEL": error})[0] for error in errors]
    assert results == ["1813 2048 0", "1813 3 0", "1814 0 1", "0 0 0"]


def test_a_method_that_polls_a_dead_device_is_aborted():
    device = tank(
        'for (;;) { read_value(ID(LEVEL)); delayfor(1, "", P); }', values={"LEVEL": NoAnswerError("gone")}
    )
    assert run(device, "m").reason == "gone"


WAITS = [
    'get_acknowledgement("", P);',
    'display_dynamics("", P);',
    'select_from_menu("", P, "a;b", &n);',
    'edit_local_value("", P, "n");',
    'edit_device_value("", P, ID(LEVEL));',
    'MenuDisplay(ITEM_ID(page), "a", &n);',
]


@pytest.mark.parametrize("wait", WAITS)
@pytest.mark.parametrize("answers", [["cancel"], [], ["what?", "1"]])
def test_each_question_can_be_cancelled(wait, answers):
    device = tank(f"int n; add_abort_method(ITEM_ID(halt)); {wait} PARAM.COMMAND = 1; send_on_exit();")
    assert (run(device, "m", answers).word, device.writes) == ("aborted", [["COMMAND", 2]])


def test_a_delay_is_cancelled_at_once_and_the_abort_methods_all_run():
    items = f"""{EXTRA}
        METHOD asks {{ DEFINITION {{ get_acknowledgement("Stopping", 0, 0, 0); PARAM.LEVEL = 1;
            send_all_values(); delayfor(2, "", 0, 0, 0); PARAM.COUNT = 5; send_all_values(); }} }}
        METHOD hangs {{ DEFINITION {{ for (;;) delayfor(1, "", 0, 0, 0); }} }}"""
    text = """abort_on_all_response_codes(); add_abort_method(ITEM_ID(asks)); add_abort_method(ITEM_ID(grow));
        add_abort_method(ITEM_ID(hangs)); add_abort_method(ITEM_ID(halt)); remove_abort_method(ITEM_ID(grow));
        delayfor(3600, "", P);"""
    device, progress = tank(text, items, refuses=[["LEVEL", 1, 2]]), Progress()
    device.on_sleep = progress.cancel
    outcome = run(device, "m", progress=progress)
    assert (outcome.reason, device.writes) == ("It was cancelled.", [["COUNT", 5], ["COMMAND", 2]])
    assert device.clock < 64
    assert "hangs did not get to its end" in outcome.text


def test_edits_are_checked_by_type_choices_and_limits():
    text = 'edit_device_value("", P, ID(LEVEL)); edit_device_value("", P, ID(COMMAND)); send_all_values();'
    assert written(text, ["2,5", "Halt"]) == [["LEVEL", 2.5], ["COMMAND", 2]]
    assert written(text, ["ok", "ok"], values=VALUES) == [["LEVEL", 1.5], ["COMMAND", 1]]
    assert "above its maximum of 30" in run(tank(text), "m", ["31"]).reason
    assert "not among its choices" in run(tank(text), "m", ["1", "7"]).reason


def test_a_menu_shows_its_values_and_lets_them_be_changed():
    device = tank('int n; MenuDisplay(ITEM_ID(page), "Back;Next", &n); SAY("%{n}"); send_on_exit();')
    outcome = run(device, "m", ["Change Level", "4", "2"])
    assert outcome.shown[-2:] == ["Tank\nLevel: 4 m\nCOMMAND: Idle", "2"]
    assert device.writes == [["LEVEL", 4]]


def acted(text, value=2.0):
    items = "VARIABLE extra { TYPE FLOAT; POST_EDIT_ACTIONS { m } }"
    block = tank(text, items).home
    return run_actions(block, Place("PARAM", ("EXTRA",)), When.POST_EDIT, lambda _, name: VALUES[name], value)


def test_what_an_action_sends_comes_back_as_edits():
    result = acted('PARAM.LEVEL += PARAM.EXTRA; send_all_values(); get_acknowledgement("Moved", P);')
    assert (result.value, result.shown, result.refusal) == (2.0, ["Moved"], "")
    assert result.edits == {("TB1", Place("PARAM", ("LEVEL",))): 3.5}


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ('PARAM.LEVEL = 1; send_all_values(); method_abort("Too low");', "Too low"),
        ("put_signed(1);", "EXTRA is no signed value"),
        ("DELAY(1);", "cannot run"),
        ('for (;;) get_acknowledgement("", P);', "Nobody is there"),
    ],
)
def test_an_action_that_fails_refuses_the_edit(text, words):
    result = acted(text)
    assert words in result.refusal
    assert not result.edits


def test_the_actions_of_members_run_on_a_whole_record():
    block = tank(items="RECORD extra { MEMBERS { A, tenths; B, count; } }").home
    result = run_actions(block, Place("PARAM", ("EXTRA",)), When.PRE_WRITE, None, {"A": 2, "B": 3})
    assert result.value == {"A": 20, "B": 3}
