from fbconfig.online.change.effects import Effect, EffectKind, effect_lines


def test_one_reason_for_several_valves_is_said_once_in_the_plural():
    text = "may move, because its loop is put in service"
    effects = [Effect(name, EffectKind.MOVES, text, "") for name in ("FY-1", "PY-2")]
    assert effect_lines(effects) == ["FY-1 and PY-2 may move, because their loops are put in service."]
    assert effect_lines(effects[:1]) == [f"FY-1 {text}."]
