"""A walk over the live devices finds here why a block is not in its target mode, or its output is bad."""

from fbconfig.online.diagnosis.causes import Cause, Diagnosis, Remedy
from fbconfig.online.diagnosis.walk import diagnose, diagnose_again

__all__ = ["Cause", "Diagnosis", "Remedy", "diagnose", "diagnose_again"]
