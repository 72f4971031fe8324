"""Downloads and writes to devices that are not kind."""

import shutil
from dataclasses import replace
from functools import cache
from pathlib import Path

import pytest

from fbconfig.design.checks import check_segment
from fbconfig.design.findings import Severity
from fbconfig.design.rules import Rules
from fbconfig.errors import NoAnswerError, RefusedError
from fbconfig.library.store.library import Library
from fbconfig.online.change.effects import Consent, EffectKind, WouldMoveError
from fbconfig.online.change.executor import execute, execute_unasked
from fbconfig.online.change.offer import NeedsStopError
from fbconfig.online.change.writes import plan_write, plan_writes
from fbconfig.online.commissioning.addressing import give_identity
from fbconfig.online.commissioning.link_setup import configure
from fbconfig.online.diagnosis import diagnose
from fbconfig.online.download.restore import latest_backup, plan_restore
from fbconfig.online.maintenance.block_tags import plan_block_tag
from fbconfig.online.upload.upload import upload
from fbconfig.project import edits
from fbconfig.project.lookup import with_loop
from fbconfig.project.model import Project
from fbconfig.project.storage.text import loads
from fbconfig.protocol.bus import Vfd
from fbconfig.protocol.datatypes import Mode
from fbconfig.protocol.errors import DeviceError, Refusal
from fbconfig_drivers.simulator import STRICT, Trait
from tests.support.faulty import FaultyBus, PretendingBus
from tests.support.plants import Plant, cascade, without_loop

BLOCKS = Vfd.FUNCTION_BLOCKS


def single_loop():
    """P-2: PI-2 in PT-2, and PIC-2 with PY-2 in PV-2. Its valve settles at 60 %."""
    segment = without_loop(cascade().segments[0], "L-1")
    return replace(segment, devices=segment.devices[3:])


def settled(*traits, **options):
    plant = Plant.running(single_loop(), traits=traits, **options)
    plant.bus.sleep(60)
    return plant


def modes(plant):
    plant.bus.sleep(5)
    return [plant.block(name)["MODE_BLK"]["ACTUAL"] for name in ("PI-2", "PIC-2", "PY-2")]


IN_CONTROL = [Mode.Auto, Mode.Auto, Mode.Cas]


def watch_valve(plant):
    valve, seen = plant.simulation.device("PV-2").valve(), []
    plant.simulation.link.timeline.every(3200, 0, lambda: seen.append(valve.position))
    return seen


def stayed(seen):
    return seen and max(seen) - min(seen) < 0.5


@pytest.mark.parametrize(
    "traits",
    [STRICT, *([trait] for trait in Trait if trait is not Trait.CLOSED_INTERFACE)],
    ids=lambda traits: "strict" if len(traits) > 1 else next(iter(traits)).value,
)
def test_a_loop_comes_up_and_then_nothing_differs(traits):
    plant = Plant.fresh(single_loop(), traits=traits)
    plant.set({"PT-2.RB.SHED_RCAS": 32_000, "PI-2.PV_FTIME": 0.5})
    assert execute(plant.plan().change).verified
    plant.bus.sleep(60)
    assert plant.block("PIC-2")["PV"]["VALUE"] == pytest.approx(60, abs=0.5)
    writes = plant.bus.writes
    assert (plant.download().writes, plant.compare(), plant.compare(unset=True)) == (0, [], [])
    assert plant.bus.writes == writes


def test_an_upload_of_strict_devices_is_sound_and_downloads_as_nothing():
    plant = Plant.running(traits=STRICT)
    plant.segment = upload(plant.session(), Project(), "S-1").project.segments[0]
    assert not [found for found in check_segment(plant.resolved, Rules()) if found.severity is Severity.ERROR]
    assert plant.plan().writes == 0


def test_a_setpoint_goes_back_to_a_limit_that_reads_a_last_bit_too_high():
    plant = settled(Trait.ROUNDED_FLOATS)
    plant.write("PIC-2.SP_HI_LIM", 50, Consent.ALLOW_MOVES)
    plant.set({"PIC-2.SP_HI_LIM": 80, "PIC-2.PV_SCALE.DECIMAL": 3})
    plant.download(consent=Consent.ALLOW_MOVES)
    plant.write("PIC-2.SP.VALUE", 70)
    execute(
        plan_restore(session := plant.session(), latest_backup(session)).change, None, Consent.ALLOW_MOVES
    )
    assert (plant.read("PIC-2.SP.VALUE"), modes(plant)) == (pytest.approx(50), IN_CONTROL)


class TestPeriods:
    def periods(self, plan):
        return [each.new for words in plan.changes.values() for each in words if "PERIOD_OF" in each.what]

    def test_a_new_period_is_written_and_the_valve_stays(self):
        plant = settled(Trait.ZERO_PERIODS)
        plant.segment = with_loop(plant.segment, replace(plant.segment.loops[0], period_ms=1000))
        seen, plan = watch_valve(plant), plant.plan()
        assert self.periods(plan) == ["1000 ms"] * 3
        execute(plan.change)
        assert plant.bus.read(0xF3, BLOCKS, 3100, 8) == (32_000).to_bytes(4)
        assert modes(plant) == IN_CONTROL and stayed(seen)
        execute(plan_restore(session := plant.session(), latest_backup(session)).change)
        assert plant.bus.read(0xF3, BLOCKS, 3100, 8) == (16_000).to_bytes(4)

    def test_a_period_of_0_is_named_and_mended_and_the_plan_warns_of_the_valve(self):
        plant = settled()
        plant.bus.write(0xF3, BLOCKS, 3100, bytes(4), 8)
        plant.bus.sleep(5)
        assert "PERIOD_OF_EXECUTION is 0" in diagnose(plant.session(), "PIC-2").causes[0].message
        assert [each.where for each in plant.compare()] == ["PIC-2.PERIOD_OF_EXECUTION"]
        change = plant.plan().change
        assert [each.where for each in change.effects() if each.kind is EffectKind.MOVES] == ["PY-2"]
        execute(change)
        assert modes(plant) == IN_CONTROL

    def test_a_read_only_period_is_tried_once_on_each_machine(self, home):
        plant = settled(Trait.FIXED_PERIODS)
        assert self.periods(plant.plan()) == []
        shutil.rmtree(home)
        outcome = plant.download()
        assert outcome.verified and "does not take 500 ms" in outcome.notices[0]
        assert plant.plan().writes == 0

    def test_the_note_of_a_read_only_period_keeps_no_fresh_device_from_running(self):
        settled(Trait.FIXED_PERIODS)
        assert modes(settled(Trait.ZERO_PERIODS)) == IN_CONTROL


class TestNewTags:
    def test_a_download_that_retags_a_block_loads_the_schedule_again(self):
        plant = settled(Trait.STALE_SCHEDULE)
        plant.segment = edits.tag_block(plant.segment, "PV-2", "DI1", "XI-2")
        seen = watch_valve(plant)
        plant.download()
        plant.write("PIC-2.PV_SCALE.DECIMAL", 3)
        assert modes(plant) == IN_CONTROL and stayed(seen)

    def test_so_does_a_tag_by_hand(self):
        plant = settled(Trait.STALE_SCHEDULE)
        session, seen = plant.session(), watch_valve(plant)
        execute(plan_block_tag(session, session.block("PIC-2"), "PIC-9"))
        assert modes(plant) == IN_CONTROL and stayed(seen)

    def test_so_does_a_devices_new_tag(self):
        plant = settled(Trait.STALE_SCHEDULE)
        device = plant.simulation.device("PT-2")
        give_identity(plant.session(), device.device_id, "PT-9", device.address)
        device.restart()
        plant.bus.sleep(10)
        assert modes(plant) == IN_CONTROL

    def test_a_block_that_another_tools_tag_has_left_stuck_is_started(self):
        plant = settled(Trait.STALE_SCHEDULE)
        plant.bus.write(0xF3, BLOCKS, 3200, b"THEIRS".ljust(32), 1)
        plant.simulation.device("PV-2").restart()
        plant.bus.sleep(10)
        assert modes(plant)[1:] == [Mode.OOS, Mode.OOS]
        assert "new tag" in " ".join(cause.fix for cause in diagnose(plant.session(), "PIC-2").causes)
        plant.download()
        assert modes(plant) == IN_CONTROL and plant.plan().writes == 0


class TestWrongMode:
    SHED = "PT-2.RB.SHED_RCAS"

    def offer(self, change):
        with pytest.raises(NeedsStopError) as caught:
            execute(change)
        return caught.value.offer

    def test_a_write_is_offered_again_with_the_block_stopped_and_the_valve_held(self):
        plant = settled(Trait.STOPPED_SETTINGS)
        session, seen = plant.session(), watch_valve(plant)
        writes = [plan_write(session, "PIC-2.GAIN", 0.9), plan_write(session, self.SHED, 32_000)]
        offer = self.offer(plan_writes(session, writes))
        assert [words.what for each in offer.writes.values() for words in each] == [self.SHED]
        kinds = {each.where: each.kind for each in offer.effects()}
        assert (kinds["PT-2.RB"], kinds["PY-2"]) == (EffectKind.STOPS, EffectKind.HOLDS)
        assert plant.read(self.SHED) != 32_000
        execute(offer)
        assert (plant.read(self.SHED), modes(plant)) == (32_000, IN_CONTROL) and stayed(seen)

    def test_any_change_that_declares_its_settings_gets_the_offer(self):
        plant = settled(Trait.STOPPED_SETTINGS)
        session = plant.session()
        change = replace(plan_writes(session, [plan_write(session, self.SHED, 32_000)]), with_stops=None)
        execute(self.offer(change))
        assert (plant.read(self.SHED), modes(plant)) == (32_000, IN_CONTROL)

    def test_an_offer_that_may_move_a_valve_needs_consent(self):
        plant = settled(Trait.STOPPED_SETTINGS)
        plant.set({"PV-2.RB.SHED_RCAS": 32_000})
        with pytest.raises(WouldMoveError, match=r"(?s)wrong mode.*PY-2 may move.*Nothing more was written"):
            plant.download()
        assert modes(plant) == IN_CONTROL
        plant.download(consent=Consent.LEAVE_MANUAL)
        assert (plant.read("PV-2.RB.SHED_RCAS"), modes(plant)[2]) == (32_000, Mode.Man)

    def test_a_download_learns_of_it_before_it_stops_a_loop(self):
        plant = settled(Trait.STOPPED_SETTINGS, bus_type=FaultyBus)
        plant.set({self.SHED: 32_000, "PIC-2.PV_SCALE.DECIMAL": 3})
        seen, plan, before = watch_valve(plant), plant.plan(), len(plant.bus.written)
        assert any("written as they are" in notice for notice in plan.notices)
        offer = self.offer(plan.change)
        assert (len(plant.bus.written) - before, modes(plant)) == (1, IN_CONTROL)
        execute(offer)
        assert (plant.plan().writes, modes(plant)) == (0, IN_CONTROL) and stayed(seen)

    def test_a_restore_after_the_offer_goes_all_the_way_back(self):
        plant = settled(Trait.STOPPED_SETTINGS)
        old = [plant.read(name) for name in ("PT-2.RB.STRATEGY", self.SHED)]
        plant.set({"PT-2.RB.STRATEGY": 5, self.SHED: 32_000})
        outcome, session = plant.download(), plant.session()
        assert Path(outcome.backup) == latest_backup(session)
        execute_unasked(plan_restore(session, latest_backup(session)).change)
        assert [plant.read(name) for name in ("PT-2.RB.STRATEGY", self.SHED)] == old
        assert modes(plant) == IN_CONTROL

    def test_an_operator_who_acts_before_the_second_yes_wins(self):
        plant = settled(Trait.STOPPED_SETTINGS)
        plant.set({self.SHED: 32_000})
        offer = self.offer(plant.plan().change)
        plant.write("PY-2.MODE_BLK.TARGET", "Man")
        with pytest.raises(RefusedError, match="PY-2 has changed since"):
            execute(offer)

    def test_a_refusal_even_out_of_service_ends_with_the_loop_running(self):
        def refuse(name, _):
            if name == "SHED_RCAS":
                raise DeviceError.of(Refusal.WRONG_MODE)

        plant = settled()
        plant.simulation.device("PT-2").resource.check = refuse
        session = plant.session()
        with pytest.raises(DeviceError, match="wrong mode"):
            execute_unasked(plan_writes(session, [plan_write(session, self.SHED, 32_000)]))
        assert modes(plant) == IN_CONTROL


class TestWithoutTheInterfacesSchedule:
    def test_the_download_ends_and_says_what_will_not_run(self):
        plant = Plant.fresh(single_loop(), traits=[Trait.CLOSED_INTERFACE])
        plan = plant.plan()
        assert any("takes no LAS schedule: the device denied" in notice for notice in plan.notices)
        assert execute(plan.change).verified and plant.plan().writes == 0

    def test_a_silent_management_vfd_is_met_in_the_same_way(self):
        def silent(*_):
            raise NoAnswerError("No answer.")

        plant = Plant.fresh(single_loop())
        plant.simulation.interface.read = silent
        configure(plant.session(), plant.resolved)
        assert any("takes no LAS schedule" in notice for notice in plant.plan().notices)

    def test_a_primary_link_master_in_the_field_runs_the_loops(self):
        segment = cascade().segments[0]
        segment = replace(segment, network=replace(segment.network, primary="FV-1"))
        plant = Plant.fresh(segment, traits=STRICT | {Trait.CLOSED_INTERFACE})
        assert configure(plant.session(), plant.resolved).problems == []
        assert not any("LAS" in notice for notice in plant.plan().notices)
        plant.download()
        assert (modes(plant), plant.compare()) == (IN_CONTROL, [])
        assert len(upload(plant.session(), Project(), "S-1").project.segments[0].loops) == 2

    @pytest.mark.parametrize("traits", [(), STRICT | {Trait.CLOSED_INTERFACE}], ids=["kind", "strict"])
    def test_a_loop_inside_one_device_needs_no_las_schedule(self, traits, cli, vendor, monkeypatch):
        assert cli("library", "add", vendor).status == 0
        monkeypatch.setattr("tests.support.plants.library", cache(Library))
        plant = Plant.fresh(loads(ONE_DEVICE, "one.toml").segments[0], PretendingBus, traits)
        plan = plant.plan()
        assert (plan.las, [notice for notice in plan.notices if "LAS" in notice]) == ([], [])
        assert execute(plan.change).verified
        plant.bus.sleep(90)
        assert modes(plant) == IN_CONTROL
        assert plant.block("PIC-2")["PV"]["VALUE"] == pytest.approx(60, abs=0.5)
        assert (plant.simulation.link.las.schedule, plant.plan().writes, plant.compare()) == (None, 0, [])


ONE_DEVICE = """
format = 1
[[segments]]
name = "S"
[[segments.devices]]
tag = "PV-2"
type = "004745/0008/010101"
address = 0x20
blocks.AI1 = { tag = "PI-2", CHANNEL = 1, L_TYPE = "Indirect" }
blocks.PID1 = { tag = "PIC-2", GAIN = 0.8, RESET = 4.0, SP = { VALUE = 60.0 } }
blocks.AO1 = { tag = "PY-2", CHANNEL = 1 }
[[segments.loops]]
name = "P-2"
blocks = ["PI-2", "PIC-2", "PY-2"]
links = ["PI-2.OUT -> PIC-2.IN", "PIC-2.OUT -> PY-2.CAS_IN", "PY-2.BKCAL_OUT -> PIC-2.BKCAL_IN"]
"""
