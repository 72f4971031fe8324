/* Parameters of the group Alarms that several blocks have. */

VARIABLE __alert_key {
    LABEL "Alert key";
    HELP "Names the plant unit in alerts, so that hosts can sort them. A device accepts 1 to 255.";
    CLASS CONTAINED;
    HANDLING READ & WRITE;
    GROUP ALARMS;
    TYPE UNSIGNED_INTEGER (1) { MIN_VALUE 1; DEFAULT_VALUE 1; }
}

__update_evt LIKE RECORD __update_event_record {
    LABEL "Update event";
    HELP "Raised by each change to the block's settings.";
    GROUP ALARMS;
}

__block_alm LIKE RECORD __alarm_discrete_record {
    LABEL "Block alarm";
    HELP "Raised by a fault in BLOCK_ERR. The subcode names the fault.";
    GROUP ALARMS;
}

__alarm_sum LIKE RECORD __alarm_summary_record {
    LABEL "Alarm summary";
    HELP "Which alarms are active, unacknowledged, unreported and disabled.";
    GROUP ALARMS;
    DEFAULT_VALUE (0, 0, 0, 0);
}

VARIABLE __ack_option {
    LABEL "Automatic acknowledgement";
    HELP "The alarms that acknowledge themselves.";
    CLASS CONTAINED;
    HANDLING READ & WRITE;
    GROUP ALARMS;
    TYPE BIT_ENUMERATED (2) {
        DEFAULT_VALUE 0xFFFF;
        { 0x0001, "Discrete alarm" },
        { 0x0002, "High-high alarm" },
        { 0x0004, "High alarm" },
        { 0x0008, "Low-low alarm" },
        { 0x0010, "Low alarm" },
        { 0x0020, "Deviation high alarm" },
        { 0x0040, "Deviation low alarm" },
        { 0x0080, "Block alarm" },
        { 0x0100, "Fail alarm" },
        { 0x0200, "Off-specification alarm" },
        { 0x0400, "Maintenance alarm" },
        { 0x0800, "Check alarm" }
    }
}

VARIABLE __alarm_hys {
    LABEL "Alarm hysteresis";
    HELP "How far the value must come back inside a limit to clear its alarm, in percent of the span.";
    CLASS CONTAINED;
    HANDLING READ & WRITE;
    GROUP ALARMS;
    CONSTANT_UNIT "%";
    TYPE FLOAT { MIN_VALUE 0; MAX_VALUE 50; DEFAULT_VALUE 0.5; }
}

VARIABLE __hi_hi_pri {
    LABEL "High-high alarm priority";
    HELP "0 switches the alarm off, 1 keeps it in the device, 2 to 7 report it as advice and 8 to 15 as "
         "critical.";
    CLASS CONTAINED;
    HANDLING READ & WRITE;
    GROUP ALARMS;
    TYPE UNSIGNED_INTEGER (1) { MAX_VALUE 15; DEFAULT_VALUE 0; }
}

VARIABLE __hi_hi_lim {
    LABEL "High-high alarm limit";
    HELP "The high-high alarm is raised when the value goes above this. Infinity switches it off.";
    CLASS CONTAINED;
    HANDLING READ & WRITE;
    GROUP ALARMS;
    TYPE FLOAT { DEFAULT_VALUE INFINITY; }
}

VARIABLE __hi_pri {
    LABEL "High alarm priority";
    HELP "0 switches the alarm off, 1 keeps it in the device, 2 to 7 report it as advice and 8 to 15 as "
         "critical.";
    CLASS CONTAINED;
    HANDLING READ & WRITE;
    GROUP ALARMS;
    TYPE UNSIGNED_INTEGER (1) { MAX_VALUE 15; DEFAULT_VALUE 0; }
}

VARIABLE __hi_lim {
    LABEL "High alarm limit";
    HELP "The high alarm is raised when the value goes above this. Infinity switches it off.";
    CLASS CONTAINED;
    HANDLING READ & WRITE;
    GROUP ALARMS;
    TYPE FLOAT { DEFAULT_VALUE INFINITY; }
}

VARIABLE __lo_pri {
    LABEL "Low alarm priority";
    HELP "0 switches the alarm off, 1 keeps it in the device, 2 to 7 report it as advice and 8 to 15 as "
         "critical.";
    CLASS CONTAINED;
    HANDLING READ & WRITE;
    GROUP ALARMS;
    TYPE UNSIGNED_INTEGER (1) { MAX_VALUE 15; DEFAULT_VALUE 0; }
}

VARIABLE __lo_lim {
    LABEL "Low alarm limit";
    HELP "The low alarm is raised when the value goes below this. Minus infinity switches it off.";
    CLASS CONTAINED;
    HANDLING READ & WRITE;
    GROUP ALARMS;
    TYPE FLOAT { DEFAULT_VALUE -INFINITY; }
}

VARIABLE __lo_lo_pri {
    LABEL "Low-low alarm priority";
    HELP "0 switches the alarm off, 1 keeps it in the device, 2 to 7 report it as advice and 8 to 15 as "
         "critical.";
    CLASS CONTAINED;
    HANDLING READ & WRITE;
    GROUP ALARMS;
    TYPE UNSIGNED_INTEGER (1) { MAX_VALUE 15; DEFAULT_VALUE 0; }
}

VARIABLE __lo_lo_lim {
    LABEL "Low-low alarm limit";
    HELP "The low-low alarm is raised when the value goes below this. Minus infinity switches it off.";
    CLASS CONTAINED;
    HANDLING READ & WRITE;
    GROUP ALARMS;
    TYPE FLOAT { DEFAULT_VALUE -INFINITY; }
}

__hi_hi_alm LIKE RECORD __alarm_float_record {
    LABEL "High-high alarm";
    HELP "The state of the high-high alarm, with the time and value of its last change.";
    GROUP ALARMS;
}

__hi_alm LIKE RECORD __alarm_float_record {
    LABEL "High alarm";
    HELP "The state of the high alarm, with the time and value of its last change.";
    GROUP ALARMS;
}

__lo_alm LIKE RECORD __alarm_float_record {
    LABEL "Low alarm";
    HELP "The state of the low alarm, with the time and value of its last change.";
    GROUP ALARMS;
}

__lo_lo_alm LIKE RECORD __alarm_float_record {
    LABEL "Low-low alarm";
    HELP "The state of the low-low alarm, with the time and value of its last change.";
    GROUP ALARMS;
}

VARIABLE __dv_hi_pri {
    LABEL "Deviation high alarm priority";
    HELP "0 switches the alarm off, 1 keeps it in the device, 2 to 7 report it as advice and 8 to 15 as "
         "critical.";
    CLASS CONTAINED;
    HANDLING READ & WRITE;
    GROUP ALARMS;
    TYPE UNSIGNED_INTEGER (1) { MAX_VALUE 15; DEFAULT_VALUE 0; }
}

VARIABLE __dv_hi_lim {
    LABEL "Deviation high alarm limit";
    HELP "The deviation high alarm is raised when PV minus SP goes above this. Infinity switches it off.";
    CLASS CONTAINED;
    HANDLING READ & WRITE;
    GROUP ALARMS;
    TYPE FLOAT { DEFAULT_VALUE INFINITY; }
}

VARIABLE __dv_lo_pri {
    LABEL "Deviation low alarm priority";
    HELP "0 switches the alarm off, 1 keeps it in the device, 2 to 7 report it as advice and 8 to 15 as "
         "critical.";
    CLASS CONTAINED;
    HANDLING READ & WRITE;
    GROUP ALARMS;
    TYPE UNSIGNED_INTEGER (1) { MAX_VALUE 15; DEFAULT_VALUE 0; }
}

VARIABLE __dv_lo_lim {
    LABEL "Deviation low alarm limit";
    HELP "The deviation low alarm is raised when PV minus SP goes below this. Minus infinity switches it "
         "off.";
    CLASS CONTAINED;
    HANDLING READ & WRITE;
    GROUP ALARMS;
    TYPE FLOAT { DEFAULT_VALUE -INFINITY; }
}

__dv_hi_alm LIKE RECORD __alarm_float_record {
    LABEL "Deviation high alarm";
    HELP "The state of the deviation high alarm, with the time and value of its last change.";
    GROUP ALARMS;
}

__dv_lo_alm LIKE RECORD __alarm_float_record {
    LABEL "Deviation low alarm";
    HELP "The state of the deviation low alarm, with the time and value of its last change.";
    GROUP ALARMS;
}
