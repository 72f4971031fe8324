"""Commissioning work, planned and carried out at once."""

from fbconfig.online.change.effects import Consent
from fbconfig.online.change.executor import execute
from fbconfig.online.commissioning.commission import plan_commission
from fbconfig.online.commissioning.decommission import plan_decommission


def commission(session, resolved, request=None, consent=Consent.NONE):
    return execute(plan_commission(session, resolved, request).change, consent=consent)


def decommission(session, node, consent=Consent.NONE):
    return execute(plan_decommission(session, node), consent=consent)
