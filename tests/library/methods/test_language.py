"""A method's C. The expected values are those of C with a `long` of 32 bits."""

import pytest

from fbconfig.errors import RefusedError
from fbconfig.library.menus import Method
from fbconfig.library.methods import why_not_runnable, written_by_methods
from fbconfig.library.methods.survey import survey
from tests.support.methods import run, sample_type, shown, tank

VALUES = {
    "r = -7 / 2;": -3,
    "r = -7 % 2;": -1,
    "r = 7 / 2.0;": 3.5,
    "r = 1 + 2 * 3 - 4 / 2 << 1 & 0xE | 1;": 11,
    "r = 10 - 3 - 2;": 5,
    "r = 1 < 2 == 1;": 1,
    "r = 010 + 'A' + '\\n';": 83,
    "r = -1 > 1u;": 1,
    "r = ~0u >> 28;": 15,
    "r = -16 >> 2;": -4,
    "r = 2147483647 + 1;": -(2**31),
    "r = (unsigned char) 300 + (int) -2.9;": 42,
    "r = 0 ? 1 : 0 ? 2 : 3;": 3,
    "long id; id = 3221291302; r = id == 3221291302 && id < 0;": 1,
    "unsigned long n; n--; r = n;": 2**32 - 1,
    "char c; c = 200; r = c;": -56,
    "float f; f = 0.1; r = f == 0.1;": 0,
    "int a[2]; a[0] = a[1] = 2.9; r = a[0] + a[1];": 4,
    "int i; r = i++; r += ++i * 10; r -= i--;": 18,
    "int i; r = (0 && i++) + (1 || i++) + i;": 1,
    "int i, j; for (i = 0, j = 9; i < j; i++, j--) { if (i == 1) continue; r += j; }": 27,
    "int i; do { if (++i == 2) continue; r += i; } while (i < 4);": 8,
    "for (;;) { while (1) break; if (++r > 2) break; }": 3,
    "switch (2) {{ case 1: r = 1; case 2: r += 2; case 1 + 2: r += 3; break; default: r = 9; }}": 5,
    "switch (7) { default: r = 9; case 1: r++; }": 10,
    "switch (7) { case 1: r = 1; }": 0,
    "int i; for (i = 0; i < 3; i++) switch (i) { case 1: continue; default: r += 1; }": 2,
    "if (0) if (1) r = 1; else r = 2;": 0,
    "int a = 1; { int a = 2; r = a; } r = r * 10 + a;": 21,
    "int a[] = {4, 5}, m[2][3]; m[1][2] = a[1]; r = m[1][2] + m[0][2];": 5,
    'char s[38/2] = "ab"; r = s[1] + s[2] + strlen(s);': 100,
    "char s[5]; short m[2][3]; r = sizeof s + sizeof(m) / sizeof(m[0]) + sizeof(double);": 15,
    'DD_STRING s; s = "a"; s += "b"; r = s == "ab";': 1,
    "r = BLTIN_FAIL_RESPONSE_CODE + pow(2, 3) + abs(-1) + round(-2.5) + floor(1.9);": 1820,
    "r = is_NaN(sqrt(-1)) + is_NaN(0.0 / 0) + (1.0 / 0 > 1e300);": 3,
    "".join(f"if (300 == {n}) r = {n}; else " for n in range(400)) + ";": 300,
    "r = 0" + " + 1" * 3000 + ";": 3000,
}


@pytest.mark.parametrize(("text", "value"), VALUES.items(), ids=lambda each: str(each)[:40])
def test_value(text, value):
    assert float(shown(f'double r; {text} SAY("%{{r}}");')[0]) == value


FAULTS = {
    "int a; a = ;": "line 1: expected a value, but found ';'",
    "\n\nPUT_MESSAGE(1);": "line 3: it calls PUT_MESSAGE, which is not a builtin",
    "if (0) nothing = 1;": "nothing is not declared",
    "read_value(1);": "read_value takes 2 arguments, not 1",
    "get_float_value(1, 0, 5);": "argument 3 of get_float_value: a variable for the result is needed",
    "display_message(1, 0, 0, 0);": "a number stands where a text is needed",
    'int a; a = "x";': "a text stands where a number is needed",
    "int a[2]; a = 1;": "an array cannot be given a value as a whole",
    "int a[2]; a[2] = 1;": "a has 2 elements, and none numbered 2",
    "int a[0];": "no usable size",
    "int a[100000][100000];": "over the limit",
    "int a, b[a];": "a constant whole number is needed",
    "break;": "outside a loop",
    "case 1: ;": "outside a switch",
    "goto end;": "'goto' is not part of the language",
    "PARAM.NOTHING = 1;": "the block has no value PARAM.NOTHING",
    "PARAM.PAIR = 1;": "not a single value",
    "read_value(ITEM_ID(nothing), 0);": "the description has no nothing",
    "add_abort_method(ITEM_ID(bad));": "it uses bad: line 1: it calls DELAY",
    "PARAM.EXTRA = 1;": "it uses bad",
    "bad();": "it uses bad",
    "long n; get_signed(&n); add_abort_method(n);": "cannot be checked",
    "int a; a = " + "(" * 200 + "1" + ")" * 200 + ";": "nested more than the limit",
    "{" * 200 + "}" * 200: "nested more than the limit",
    "int a; a = " + "!" * 200 + "1;": "nested more than the limit",
    "__import__(1);": "not a builtin",
}
BAD = "VARIABLE extra { TYPE FLOAT; PRE_WRITE_ACTIONS { bad } } METHOD bad { DEFINITION { DELAY(1); } }"


@pytest.mark.parametrize(("text", "cause"), FAULTS.items(), ids=lambda each: each[:30])
def test_a_fault_refuses_the_method_before_its_first_write(text, cause):
    device = tank(f"PARAM.COMMAND = 1; send_all_values(); {text}", BAD)
    with pytest.raises(RefusedError, match="cannot run") as refusal:
        run(device, "m")
    assert cause in str(refusal.value)
    assert device.writes == []


def test_a_method_with_arguments_or_without_text_is_refused():
    block = tank().home
    assert "takes arguments" in why_not_runnable(block, Method(name="m", source="{}", has_signature=True))
    assert "could not be read" in why_not_runnable(block, Method(name="m"))
    assert "dictionary text [done]" in why_not_runnable(
        block, Method(name="m", source="method_abort([done]);")
    )


ABORTS = {
    "int a[2], i; i = 2; a[i] = 1;": "a has 2 elements, and none numbered 2",
    "int a[2], i; i = -1; i = a[i];": "none numbered -1",
    "int i; i = 1 / i;": "divided by zero",
    "int i; i = 1.0 / 0;": "inf is no whole number",
    "for (;;) ;": "steps without a wait",
    'for (;;) delayfor(0, "", P);': "steps without a wait",
    'for (;;) SAY("again");': "steps without a wait",
    'DD_STRING s; s = "x"; for (;;) s += s;': "steps without a wait",
    'for (;;) { PARAM.COUNT = 1; send_all_values(); delayfor(1, "", P); }': "writes without a question",
    "m();": "inside too many other methods",
}


@pytest.mark.parametrize(("text", "cause"), ABORTS.items(), ids=lambda each: each[:30])
def test_a_fault_at_run_time_aborts_and_the_abort_methods_run(text, cause, monkeypatch):
    monkeypatch.setattr("fbconfig.online.methods.run.MAX_STEPS", 5000)
    monkeypatch.setattr("fbconfig.online.methods.run.MAX_WRITES", 20)
    device = tank(f"add_abort_method(ITEM_ID(halt)); {text}")
    assert cause in run(device, "m").reason
    assert device.writes[-1] == ["COMMAND", 2]


def test_methods_inside_methods_at_the_limit_of_nesting_do_not_exhaust_the_stack():
    for depth in (8, 28, 58):
        text = "int a; a = " + "abs(" * depth + "m()" + ")" * depth + ";"
        assert "inside too many" in run(tank(text), "m").reason


def writes(text):
    device = tank(text)
    found = survey(device.home, device.home.items.catalog.get("m", Method), device.blocks)
    return {(w.path, *sorted(w.constants), *["any"] * w.is_variable) for w in found.writes}, found.is_open


def test_an_id_in_a_variable_is_followed_in_the_order_of_the_statements():
    text = """unsigned long id, ids[2]; float x;
        id = ITEM_ID(PARAM.LEVEL); get_float_value(id, 0, &x);
        id = ITEM_ID(PARAM.COMMAND); put_unsigned_value(id, 0, x > 1 ? 1 : 2);
        ids[0] = ITEM_ID(PARAM.LOW); ids[1] = ITEM_ID(PARAM.HIGH); put_float_value(ids[1], 0, x);
        if (x) id = ITEM_ID(PARAM.COUNT); else id = ITEM_ID(PARAM.FAULTS);
        put_unsigned_value(id, 0, 0);
        edit_device_value("", P, ITEM_ID(pair), MEMBER_ID(SECOND));"""
    expected = {("COMMAND", 1, 2), ("HIGH", "any"), ("COUNT", 0), ("FAULTS", 0), ("PAIR.SECOND", "any")}
    assert writes(text) == (expected, False)


def test_writes_that_the_text_does_not_settle_are_open():
    assert writes("long id; get_signed_value(ID(COUNT), &id); put_signed_value(id, 0, 1);") == (set(), True)
    assert writes("int i; for (i = 1; i < 4; i++) PARAM.CURVE[i] = 0;") == ({("CURVE", 0)}, False)
    assert writes("LOCAL_PARAM.MEMO = PARAM.COUNT;") == (set(), False)


def test_what_the_samples_methods_write():
    device_type = sample_type()
    found = {
        block.slot: {(w.path, w.is_variable) for w in written_by_methods(block, device_type.blocks)}
        for block in device_type.blocks
    }
    assert found["RB"] == {("RESTART", False)}
    assert found["AI2"] == {("XD_SCALE.EU_100", True), ("XD_SCALE.UNITS_INDEX", True)}
    commands = {path for path, is_variable in found["TB1"] if not is_variable}
    assert commands == {"TRIM_COMMAND", "TEST_COMMAND", "MODE_BLK.TARGET"}
    assert {("CHECK_SHEET.CHECK_BIAS", True), ("CURVE_OUT", True)} < found["TB1"]
