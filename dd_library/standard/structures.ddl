/* The standard records, and the variables that are their members. */

__status LIKE VARIABLE __status_choices {
    LABEL "Status";
    HELP "The quality of the value, the reason for it, and whether it is limited.";
    CLASS CONTAINED & DYNAMIC;
    HANDLING READ & WRITE;
}

VARIABLE __value_float_value {
    LABEL "Value";
    HELP "The value itself.";
    CLASS CONTAINED & DYNAMIC;
    HANDLING READ & WRITE;
    TYPE FLOAT;
}

RECORD __value_float_record {
    MEMBERS {
        STATUS, __status;
        VALUE, __value_float_value;
    }
}

VARIABLE __value_discrete_value {
    LABEL "Value";
    HELP "The value itself.";
    CLASS CONTAINED & DYNAMIC;
    HANDLING READ & WRITE;
    TYPE ENUMERATED (1);
}

RECORD __value_discrete_record {
    MEMBERS {
        STATUS, __status;
        VALUE, __value_discrete_value;
    }
}

VARIABLE __eu_100 {
    LABEL "Value at 100 %";
    HELP "The upper end of the range.";
    CLASS CONTAINED;
    HANDLING READ & WRITE;
    TYPE FLOAT;
}

VARIABLE __eu_0 {
    LABEL "Value at 0 %";
    HELP "The lower end of the range.";
    CLASS CONTAINED;
    HANDLING READ & WRITE;
    TYPE FLOAT;
}

VARIABLE __units_index {
    LABEL "Unit";
    HELP "The unit of the range and of the values in it.";
    CLASS CONTAINED;
    HANDLING READ & WRITE;
    TYPE ENUMERATED (2);
}

VARIABLE __decimal {
    LABEL "Decimals";
    HELP "How many digits to show after the decimal point.";
    CLASS CONTAINED;
    HANDLING READ & WRITE;
    TYPE INTEGER (1);
}

RECORD __scale_record {
    MEMBERS {
        EU_100, __eu_100;
        EU_0, __eu_0;
        UNITS_INDEX, __units_index;
        DECIMAL, __decimal;
    }
}

__target LIKE VARIABLE __mode_choices {
    LABEL "Target";
    HELP "The mode that is asked for. Cascade is written as Cas with Auto.";
    CLASS CONTAINED;
    HANDLING READ & WRITE;
}

__actual LIKE VARIABLE __mode_choices {
    LABEL "Actual";
    HELP "The mode that the block is in.";
    CLASS CONTAINED & DYNAMIC;
    HANDLING READ;
}

__permitted LIKE VARIABLE __mode_choices {
    LABEL "Permitted";
    HELP "The modes that may be asked for.";
    CLASS CONTAINED;
    HANDLING READ & WRITE;
}

__normal LIKE VARIABLE __mode_choices {
    LABEL "Normal";
    HELP "The mode that the block is meant to run in.";
    CLASS CONTAINED;
    HANDLING READ & WRITE;
}

RECORD __mode_record {
    MEMBERS {
        TARGET, __target;
        ACTUAL, __actual;
        PERMITTED, __permitted;
        NORMAL, __normal;
    }
}

__grant LIKE VARIABLE __grant_deny_choices {
    LABEL "Grant";
    HELP "What a host program or a local panel may change.";
    CLASS CONTAINED;
    HANDLING READ & WRITE;
}

__deny LIKE VARIABLE __grant_deny_choices {
    LABEL "Deny";
    HELP "The grants that were taken back.";
    CLASS CONTAINED;
    HANDLING READ & WRITE;
}

RECORD __access_permissions_record {
    MEMBERS {
        GRANT, __grant;
        DENY, __deny;
    }
}

VARIABLE __unacknowledged {
    LABEL "Acknowledgement";
    HELP "Write Acknowledged to acknowledge it.";
    CLASS CONTAINED & DYNAMIC;
    HANDLING READ & WRITE;
    TYPE ENUMERATED (1) {
        { 0, "Not set" },
        { 1, "Acknowledged" },
        { 2, "Unacknowledged" }
    }
}

VARIABLE __alarm_state {
    LABEL "State";
    HELP "Whether the alarm is active, and whether a host has confirmed its report.";
    CLASS CONTAINED & DYNAMIC;
    HANDLING READ;
    TYPE ENUMERATED (1) {
        { 0, "Not set" },
        { 1, "Clear, reported" },
        { 2, "Clear, not reported" },
        { 3, "Active, reported" },
        { 4, "Active, not reported" }
    }
}

VARIABLE __time_stamp {
    LABEL "Time";
    HELP "When the state last changed.";
    CLASS CONTAINED & DYNAMIC;
    HANDLING READ;
    TYPE TIME_VALUE;
}

VARIABLE __sub_code {
    LABEL "Subcode";
    HELP "The cause.";
    CLASS CONTAINED & DYNAMIC;
    HANDLING READ;
    TYPE ENUMERATED (2) {
        { 0, "Other" },
        { 1, "Block configuration error" },
        { 2, "Link configuration error" },
        { 3, "Simulation active" },
        { 4, "Local override" },
        { 5, "Device fault state set" },
        { 6, "Maintenance needed soon" },
        { 7, "Input failure" },
        { 8, "Output failure" },
        { 9, "Memory failure" },
        { 10, "Static data lost" },
        { 11, "Non-volatile data lost" },
        { 12, "Readback check failed" },
        { 13, "Maintenance needed now" },
        { 14, "Power-up" },
        { 15, "Out of service" }
    }
}

VARIABLE __alarm_float_value {
    LABEL "Value";
    HELP "The value when the state last changed.";
    CLASS CONTAINED & DYNAMIC;
    HANDLING READ;
    TYPE FLOAT;
}

RECORD __alarm_float_record {
    MEMBERS {
        UNACKNOWLEDGED, __unacknowledged;
        ALARM_STATE, __alarm_state;
        TIME_STAMP, __time_stamp;
        SUB_CODE, __sub_code;
        VALUE, __alarm_float_value;
    }
}

VARIABLE __alarm_discrete_value {
    LABEL "Value";
    HELP "The value when the state last changed.";
    CLASS CONTAINED & DYNAMIC;
    HANDLING READ;
    TYPE UNSIGNED_INTEGER (1);
}

RECORD __alarm_discrete_record {
    MEMBERS {
        UNACKNOWLEDGED, __unacknowledged;
        ALARM_STATE, __alarm_state;
        TIME_STAMP, __time_stamp;
        SUB_CODE, __sub_code;
        VALUE, __alarm_discrete_value;
    }
}

VARIABLE __update_state {
    LABEL "State";
    HELP "Whether a host has confirmed the report.";
    CLASS CONTAINED & DYNAMIC;
    HANDLING READ;
    TYPE ENUMERATED (1) {
        { 0, "Not set" },
        { 1, "Reported" },
        { 2, "Not reported" }
    }
}

VARIABLE __static_revision {
    LABEL "Static revision";
    HELP "ST_REV after the change.";
    CLASS CONTAINED & DYNAMIC;
    HANDLING READ;
    TYPE UNSIGNED_INTEGER (2);
}

VARIABLE __relative_index {
    LABEL "Parameter";
    HELP "The offset of the parameter that changed.";
    CLASS CONTAINED & DYNAMIC;
    HANDLING READ;
    TYPE UNSIGNED_INTEGER (2);
}

RECORD __update_event_record {
    MEMBERS {
        UNACKNOWLEDGED, __unacknowledged;
        UPDATE_STATE, __update_state;
        TIME_STAMP, __time_stamp;
        STATIC_REVISION, __static_revision;
        RELATIVE_INDEX, __relative_index;
    }
}

__current LIKE VARIABLE __alarm_sum_choices {
    LABEL "Active";
    HELP "The alarms that are active.";
    CLASS CONTAINED & DYNAMIC;
    HANDLING READ;
}

__alarm_summary_unacknowledged LIKE VARIABLE __alarm_sum_choices {
    LABEL "Unacknowledged";
    HELP "The alarms that nobody has acknowledged.";
    CLASS CONTAINED & DYNAMIC;
    HANDLING READ;
}

__unreported LIKE VARIABLE __alarm_sum_choices {
    LABEL "Unreported";
    HELP "The alarms whose report no host has confirmed.";
    CLASS CONTAINED & DYNAMIC;
    HANDLING READ;
}

__disabled LIKE VARIABLE __alarm_sum_choices {
    LABEL "Disabled";
    HELP "The alarms that are switched off.";
    CLASS CONTAINED;
    HANDLING READ & WRITE;
}

RECORD __alarm_summary_record {
    MEMBERS {
        CURRENT, __current;
        UNACKNOWLEDGED, __alarm_summary_unacknowledged;
        UNREPORTED, __unreported;
        DISABLED, __disabled;
    }
}

__simulate_status LIKE VARIABLE __status_choices {
    LABEL "Simulated status";
    HELP "The status that the block gets while simulation is active.";
    CLASS CONTAINED & DYNAMIC;
    HANDLING READ & WRITE;
}

VARIABLE __simulate_value_float {
    LABEL "Simulated value";
    HELP "The value that the block gets while simulation is active.";
    CLASS CONTAINED & DYNAMIC;
    HANDLING READ & WRITE;
    TYPE FLOAT;
}

__transducer_status LIKE VARIABLE __status_choices {
    LABEL "Transducer status";
    HELP "The real status from the channel.";
    CLASS CONTAINED & DYNAMIC;
    HANDLING READ;
}

VARIABLE __transducer_value_float {
    LABEL "Transducer value";
    HELP "The real value from the channel.";
    CLASS CONTAINED & DYNAMIC;
    HANDLING READ;
    TYPE FLOAT;
}

VARIABLE __enable_disable {
    LABEL "Simulation";
    HELP "Active puts the simulated value in place of the real one.";
    CLASS CONTAINED & DYNAMIC;
    HANDLING READ & WRITE;
    TYPE ENUMERATED (1) {
        { 0, "Not set" },
        { 1, "Disabled" },
        { 2, "Active" }
    }
}

RECORD __simulate_float_record {
    MEMBERS {
        SIMULATE_STATUS, __simulate_status;
        SIMULATE_VALUE, __simulate_value_float;
        TRANSDUCER_STATUS, __transducer_status;
        TRANSDUCER_VALUE, __transducer_value_float;
        ENABLE_DISABLE, __enable_disable;
    }
}

VARIABLE __simulate_value_discrete {
    LABEL "Simulated value";
    HELP "The value that the block gets while simulation is active.";
    CLASS CONTAINED & DYNAMIC;
    HANDLING READ & WRITE;
    TYPE ENUMERATED (1);
}

VARIABLE __transducer_value_discrete {
    LABEL "Transducer value";
    HELP "The real value from the channel.";
    CLASS CONTAINED & DYNAMIC;
    HANDLING READ;
    TYPE ENUMERATED (1);
}

RECORD __simulate_discrete_record {
    MEMBERS {
        SIMULATE_STATUS, __simulate_status;
        SIMULATE_VALUE, __simulate_value_discrete;
        TRANSDUCER_STATUS, __transducer_status;
        TRANSDUCER_VALUE, __transducer_value_discrete;
        ENABLE_DISABLE, __enable_disable;
    }
}

VARIABLE __test_value_1 {
    LABEL "Test value 1";
    HELP "A value of the type boolean.";
    CLASS CONTAINED & DYNAMIC;
    HANDLING READ & WRITE;
    TYPE BOOLEAN;
}

VARIABLE __test_value_2 {
    LABEL "Test value 2";
    HELP "A value of the type integer8.";
    CLASS CONTAINED & DYNAMIC;
    HANDLING READ & WRITE;
    TYPE INTEGER (1);
}

VARIABLE __test_value_3 {
    LABEL "Test value 3";
    HELP "A value of the type integer16.";
    CLASS CONTAINED & DYNAMIC;
    HANDLING READ & WRITE;
    TYPE INTEGER (2);
}

VARIABLE __test_value_4 {
    LABEL "Test value 4";
    HELP "A value of the type integer32.";
    CLASS CONTAINED & DYNAMIC;
    HANDLING READ & WRITE;
    TYPE INTEGER (4);
}

VARIABLE __test_value_5 {
    LABEL "Test value 5";
    HELP "A value of the type unsigned8.";
    CLASS CONTAINED & DYNAMIC;
    HANDLING READ & WRITE;
    TYPE UNSIGNED_INTEGER (1);
}

VARIABLE __test_value_6 {
    LABEL "Test value 6";
    HELP "A value of the type unsigned16.";
    CLASS CONTAINED & DYNAMIC;
    HANDLING READ & WRITE;
    TYPE UNSIGNED_INTEGER (2);
}

VARIABLE __test_value_7 {
    LABEL "Test value 7";
    HELP "A value of the type unsigned32.";
    CLASS CONTAINED & DYNAMIC;
    HANDLING READ & WRITE;
    TYPE UNSIGNED_INTEGER (4);
}

VARIABLE __test_value_8 {
    LABEL "Test value 8";
    HELP "A value of the type float.";
    CLASS CONTAINED & DYNAMIC;
    HANDLING READ & WRITE;
    TYPE FLOAT;
}

VARIABLE __test_value_9 {
    LABEL "Test value 9";
    HELP "A value of the type visible32.";
    CLASS CONTAINED & DYNAMIC;
    HANDLING READ & WRITE;
    TYPE VISIBLE (32);
}

VARIABLE __test_value_10 {
    LABEL "Test value 10";
    HELP "A value of the type octet32.";
    CLASS CONTAINED & DYNAMIC;
    HANDLING READ & WRITE;
    TYPE OCTET (32);
}

VARIABLE __test_value_11 {
    LABEL "Test value 11";
    HELP "A value of the type date.";
    CLASS CONTAINED & DYNAMIC;
    HANDLING READ & WRITE;
    TYPE DATE_AND_TIME;
}

VARIABLE __test_value_12 {
    LABEL "Test value 12";
    HELP "A value of the type time of day.";
    CLASS CONTAINED & DYNAMIC;
    HANDLING READ & WRITE;
    TYPE TIME;
}

VARIABLE __test_value_13 {
    LABEL "Test value 13";
    HELP "A value of the type time difference.";
    CLASS CONTAINED & DYNAMIC;
    HANDLING READ & WRITE;
    TYPE DURATION;
}

VARIABLE __test_value_14 {
    LABEL "Test value 14";
    HELP "A value of the type bitstring16.";
    CLASS CONTAINED & DYNAMIC;
    HANDLING READ & WRITE;
    TYPE BITSTRING (16);
}

VARIABLE __test_value_15 {
    LABEL "Test value 15";
    HELP "A value of the type time value.";
    CLASS CONTAINED & DYNAMIC;
    HANDLING READ & WRITE;
    TYPE TIME_VALUE;
}

RECORD __test_record {
    MEMBERS {
        VALUE_1, __test_value_1;
        VALUE_2, __test_value_2;
        VALUE_3, __test_value_3;
        VALUE_4, __test_value_4;
        VALUE_5, __test_value_5;
        VALUE_6, __test_value_6;
        VALUE_7, __test_value_7;
        VALUE_8, __test_value_8;
        VALUE_9, __test_value_9;
        VALUE_10, __test_value_10;
        VALUE_11, __test_value_11;
        VALUE_12, __test_value_12;
        VALUE_13, __test_value_13;
        VALUE_14, __test_value_14;
        VALUE_15, __test_value_15;
    }
}

VARIABLE __alarm_diagnostic_sub_code {
    LABEL "Subcode";
    HELP "The cause.";
    CLASS CONTAINED & DYNAMIC;
    HANDLING READ;
    TYPE UNSIGNED_INTEGER (4);
}

RECORD __alarm_diagnostic_record {
    MEMBERS {
        UNACKNOWLEDGED, __unacknowledged;
        ALARM_STATE, __alarm_state;
        TIME_STAMP, __time_stamp;
        SUB_CODE, __alarm_diagnostic_sub_code;
        VALUE, __alarm_discrete_value;
    }
}

__diagnostic_simulate_value LIKE VARIABLE __fd_condition_choices {
    LABEL "Simulated conditions";
    HELP "The conditions that count while simulation is active.";
    CLASS CONTAINED & DYNAMIC;
    HANDLING READ & WRITE;
}

__diagnostic_value LIKE VARIABLE __fd_condition_choices {
    LABEL "Real conditions";
    HELP "The conditions that the device detects.";
    CLASS CONTAINED & DYNAMIC;
    HANDLING READ;
}

RECORD __simulate_diagnostic_record {
    MEMBERS {
        DIAGNOSTIC_SIMULATE_VALUE, __diagnostic_simulate_value;
        DIAGNOSTIC_VALUE, __diagnostic_value;
        ENABLE_DISABLE, __enable_disable;
    }
}

VARIABLE __float_element {
    LABEL "Value";
    CLASS CONTAINED;
    HANDLING READ & WRITE;
    TYPE FLOAT;
}

VARIABLE __unsigned16_element {
    LABEL "Entry";
    CLASS CONTAINED;
    HANDLING READ;
    TYPE UNSIGNED_INTEGER (2);
}

VARIABLE __unsigned32_element {
    LABEL "Entry";
    CLASS CONTAINED;
    HANDLING READ;
    TYPE UNSIGNED_INTEGER (4);
}
