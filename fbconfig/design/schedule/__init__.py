"""This package works out when each block runs and each output is published."""

from fbconfig.design.schedule.model import Activity, Schedule, ScheduleError
from fbconfig.design.schedule.scheduling import best_schedule, known_schedule, quick_schedule

__all__ = ["Activity", "Schedule", "ScheduleError", "best_schedule", "known_schedule", "quick_schedule"]
