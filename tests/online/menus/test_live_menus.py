import json

import pytest

from fbconfig.errors import InputError, RefusedError
from fbconfig.library.store.library import Library
from fbconfig.online.change.effects import Consent
from fbconfig.online.change.executor import execute
from fbconfig.online.live.session import Session
from fbconfig.online.menus import pictures
from fbconfig.online.menus.acting import Actor
from fbconfig.online.menus.applying import plan_edits
from fbconfig.online.menus.reading import Rounds, live_reader, live_sheet
from fbconfig.protocol.codec import zero
from tests.support.field import Site
from tests.support.menus import KEY, PROJECT, add_sample, from_source, panel_of, sample, sheet_of, spot
from tests.support.rig import Rig


class Page:
    """A menu in view of a device that is a table of values."""

    def __init__(self, device_type, menu, **values):
        self.sheet, self.menu, self.values = sheet_of(device_type), menu, values
        self.rounds, self.notices = Rounds(self.sheet), []

    def read(self, block, name):
        self.reads.append(name)
        if isinstance(value := self.values.get(name, zero(block.by_name[name].data_type)), Exception):
            raise value
        return value

    def look(self, panel):
        for part in panel.parts():
            if hasattr(part, "spot"):
                self.sheet.text(part.spot, self.sheet.line(part.spot))
            elif hasattr(part, "rows"):
                self.look(part)
            elif getattr(getattr(part, "item", None), "kind", "") == "graph":
                self.curves = pictures.curves(self.sheet, "TB1", part.item)[1]

    def round(self):
        self.reads, job = [], self.rounds.again()
        while True:
            self.rounds.take(batch := job.run(self.sheet, self.read))
            self.notices += batch.notices
            self.sheet.look_again()
            self.look(panel_of(self.sheet, self.menu))
            if not (job := self.rounds.missing()):
                return self.reads


def test_only_what_is_in_view_is_read_and_then_only_what_changes():
    page = Page(sample(), "trim_page", MODE_BLK={"TARGET": 8, "ACTUAL": 8, "PERMITTED": 136, "NORMAL": 8})
    assert set(page.round()) <= {"ST_REV", "MODE_BLK", "TRIM_STATE", "ZERO_OFFSET"}
    assert set(page.round()) == {"MODE_BLK", "TRIM_STATE"}
    page.menu = "application_group"
    page.round()
    assert page.round() == ["ST_REV"]
    page.values |= {"ST_REV": 1, "DAMPING": 4.0}
    assert sorted(page.round()) == ["APPLICATION", "DAMPING", "ST_REV"]
    assert page.sheet.value(spot("DAMPING")) == 4


ITEMS = """VARIABLE cause { CLASS DYNAMIC; TYPE FLOAT; } VARIABLE other { TYPE FLOAT; }
    VARIABLE unit { CLASS DYNAMIC; TYPE UNSIGNED_INTEGER (2); } VARIABLE length { TYPE FLOAT; }
    VARIABLE effect { TYPE FLOAT; } REFRESH r { cause : effect } UNIT u { unit : length }
    WRITE_AS_ONE w { effect, other }"""
LISTS = "MENU_ITEMS { root } REFRESH_ITEMS { r } UNIT_ITEMS { u } WRITE_AS_ONE_ITEMS { w }"


def related(more="MENU root { ITEMS { cause effect other unit length } }", names=""):
    return from_source(ITEMS + more, f"cause effect other unit length {names}", LISTS)


@pytest.mark.parametrize(("cause", "effect"), [("CAUSE", "EFFECT"), ("UNIT", "LENGTH")])
def test_a_refresh_or_unit_relation_has_its_values_read_again(cause, effect):
    page = Page(related(), "root")
    page.round()
    page.values[cause] = 1010
    assert page.round() == ["ST_REV", "CAUSE", "UNIT", effect]


def test_a_value_that_is_refused_costs_only_itself_and_is_not_asked_for_again():
    page = Page(related(), "root", OTHER=InputError("It is secret."), EFFECT=3.0)
    page.round()
    assert (
        page.sheet.problems == {("TB1", "OTHER"): "It is secret."} and page.sheet.value(spot("EFFECT")) == 3
    )
    assert "OTHER" not in page.round()


def test_values_that_are_written_as_one_go_together_and_fresh():
    page = Page(related(), "root", OTHER=1.0)
    page.round()
    page.sheet.edit(spot("EFFECT"), 5.0)
    page.values["OTHER"] = 2.0
    changes = Actor(page.sheet, page.read).changes(page.sheet.to_apply(), frozenset())
    assert [(line.name, value) for line, value in changes["TB1"]] == [("EFFECT", 5), ("OTHER", 2)]


def test_looking_at_a_menu_runs_its_actions_but_never_writes():
    more = """VARIABLE kept { CLASS LOCAL; TYPE FLOAT; }
        METHOD begin { DEFINITION { kept = 7; PARAM.OTHER = 1; send_all_values(); } }
        METHOD no { DEFINITION { method_abort("Not now."); } }
        VARIABLE v { TYPE FLOAT; PRE_READ_ACTIONS { no } }
        WAVEFORM line { TYPE HORIZONTAL { Y_VALUES { kept } } INIT_ACTIONS { begin } }
        GRAPH g { MEMBERS { L, line; } } MENU root { ITEMS { g v } }"""
    page = Page(related(more, "v"), "root")
    assert "V" not in page.round() and "Not now." in page.sheet.problems["TB1", "V"]
    assert page.curves[0].ys == (7,) and not page.sheet.edits
    assert page.notices == ["An action wants to write OTHER. Nothing is written by looking at a menu."]


def test_an_action_that_aborts_stops_the_edit():
    more = """METHOD no { DEFINITION { method_abort("Locked."); } } MENU root { }
        VARIABLE v { TYPE FLOAT; PRE_EDIT_ACTIONS { no } }"""
    page = Page(related(more, "v"), "root")
    with pytest.raises(RefusedError, match="Locked"):
        Actor(page.sheet, page.read).edited(spot("V"), 0.0, 1.0)


def test_edits_go_through_their_actions_as_one_change_and_leave_their_neighbours():
    add_sample()
    rig = Rig(library=Library(), PT=KEY)
    session, held = Session(rig.bus, Library()), rig.device("PT").block("TB1").values
    device = session.device("PT")
    sheet = live_sheet(device)
    actor = Actor(sheet, live_reader(device))
    sheet.held[spot("CURVE_OUT").key] = actor.read(spot("CURVE_OUT").key)
    sheet.edit(spot("DAMPING"), actor.edited(spot("DAMPING"), 0.0, 1.3))
    sheet.edit(spot("FLOW_CUTOFF"), 2)
    sheet.edit(spot("CURVE_OUT.2"), 20.0)
    sheet.edit(spot("CHECK_SHEET.CHECKED_BY"), "Ann")
    held["CURVE_OUT"] = [1.0, 2.0, 3.0, 4.0, 5.0]
    held["CHECK_SHEET"] = {**held["CHECK_SHEET"], "CHECK_BIAS": 9}
    changes = actor.changes(sheet.to_apply(), frozenset())
    execute(plan_edits(session, {device.blocks[slot]: lines for slot, lines in changes.items()}))
    assert (held["DAMPING"], held["FLOW_CUTOFF"], held["CURVE_OUT"]) == (1.5, 20, [1, 20, 3, 4, 5])
    assert (held["CHECK_SHEET"]["CHECKED_BY"], held["CHECK_SHEET"]["CHECK_BIAS"]) == ("Ann", 9)
    assert actor.read(spot("FLOW_CUTOFF").key) == 2


def test_an_edit_that_stops_a_running_loop_holds_its_valve():
    site = Site()
    site.download()
    assert site.controls()
    device = site.session.device("FT-101")
    sheet = live_sheet(device)
    sheet.edit(spot("DISPLAY_CYCLE"), 4)
    changes = Actor(sheet, live_reader(device)).changes(sheet.to_apply(), frozenset())
    change = plan_edits(site.session, {device.blocks["TB1"]: changes["TB1"]})
    assert "holds" in [effect.kind for effect in change.effects(Consent.NONE)]
    execute(change)
    assert device.blocks["TB1"].read("DISPLAY_CYCLE") == 4 and site.controls()


def test_the_menu_command(cli, tmp_path):
    add_sample()
    (path := tmp_path / "plant.toml").write_text(PROJECT, encoding="utf-8")

    def menu(*words):
        return cli("menu", "--bus", "sim:", "--project", path, *words)

    text = menu("PT-1.TB1").out
    assert text.startswith("Configure  [device_root_menu_tb]\n  Setup") and "Handheld" not in text
    assert "Damping: 0 s  [DAMPING]" in text and "DENSITY" not in text
    (page,) = json.loads(menu("PT-1.RB", "identity", "--json").out)["menus"]
    assert {item["name"]: item["value"] for item in page["items"]}["DEV_REV"] == 1
    assert "AI2 · Output" in menu("PT-1", "overview_window").out
    assert "Did you mean trim_page" in menu("PT-1.TB1", "trim_pgae").err.replace('"', "")
    assert "has no menus" in menu("PT-1.AI1").err
