/* Lists of choices that several variables share. */

VARIABLE __status_choices {
    TYPE ENUMERATED (1) {
        { 0, "Bad, non-specific" },
        { 1, "Bad, non-specific, low-limited" },
        { 2, "Bad, non-specific, high-limited" },
        { 3, "Bad, non-specific, constant" },
        { 4, "Bad, configuration error" },
        { 5, "Bad, configuration error, low-limited" },
        { 6, "Bad, configuration error, high-limited" },
        { 7, "Bad, configuration error, constant" },
        { 8, "Bad, not connected" },
        { 9, "Bad, not connected, low-limited" },
        { 10, "Bad, not connected, high-limited" },
        { 11, "Bad, not connected, constant" },
        { 12, "Bad, device failure" },
        { 13, "Bad, device failure, low-limited" },
        { 14, "Bad, device failure, high-limited" },
        { 15, "Bad, device failure, constant" },
        { 16, "Bad, sensor failure" },
        { 17, "Bad, sensor failure, low-limited" },
        { 18, "Bad, sensor failure, high-limited" },
        { 19, "Bad, sensor failure, constant" },
        { 20, "Bad, no communication, last value" },
        { 21, "Bad, no communication, last value, low-limited" },
        { 22, "Bad, no communication, last value, high-limited" },
        { 23, "Bad, no communication, last value, constant" },
        { 24, "Bad, no communication, no value" },
        { 25, "Bad, no communication, no value, low-limited" },
        { 26, "Bad, no communication, no value, high-limited" },
        { 27, "Bad, no communication, no value, constant" },
        { 28, "Bad, out of service" },
        { 29, "Bad, out of service, low-limited" },
        { 30, "Bad, out of service, high-limited" },
        { 31, "Bad, out of service, constant" },
        { 64, "Uncertain, non-specific" },
        { 65, "Uncertain, non-specific, low-limited" },
        { 66, "Uncertain, non-specific, high-limited" },
        { 67, "Uncertain, non-specific, constant" },
        { 68, "Uncertain, last usable value" },
        { 69, "Uncertain, last usable value, low-limited" },
        { 70, "Uncertain, last usable value, high-limited" },
        { 71, "Uncertain, last usable value, constant" },
        { 72, "Uncertain, substitute value" },
        { 73, "Uncertain, substitute value, low-limited" },
        { 74, "Uncertain, substitute value, high-limited" },
        { 75, "Uncertain, substitute value, constant" },
        { 76, "Uncertain, initial value" },
        { 77, "Uncertain, initial value, low-limited" },
        { 78, "Uncertain, initial value, high-limited" },
        { 79, "Uncertain, initial value, constant" },
        { 80, "Uncertain, inaccurate sensor conversion" },
        { 81, "Uncertain, inaccurate sensor conversion, low-limited" },
        { 82, "Uncertain, inaccurate sensor conversion, high-limited" },
        { 83, "Uncertain, inaccurate sensor conversion, constant" },
        { 84, "Uncertain, unit range violation" },
        { 85, "Uncertain, unit range violation, low-limited" },
        { 86, "Uncertain, unit range violation, high-limited" },
        { 87, "Uncertain, unit range violation, constant" },
        { 88, "Uncertain, sub-normal" },
        { 89, "Uncertain, sub-normal, low-limited" },
        { 90, "Uncertain, sub-normal, high-limited" },
        { 91, "Uncertain, sub-normal, constant" },
        { 128, "Good, non-specific" },
        { 129, "Good, non-specific, low-limited" },
        { 130, "Good, non-specific, high-limited" },
        { 131, "Good, non-specific, constant" },
        { 132, "Good, active block alarm" },
        { 133, "Good, active block alarm, low-limited" },
        { 134, "Good, active block alarm, high-limited" },
        { 135, "Good, active block alarm, constant" },
        { 136, "Good, active advisory alarm" },
        { 137, "Good, active advisory alarm, low-limited" },
        { 138, "Good, active advisory alarm, high-limited" },
        { 139, "Good, active advisory alarm, constant" },
        { 140, "Good, active critical alarm" },
        { 141, "Good, active critical alarm, low-limited" },
        { 142, "Good, active critical alarm, high-limited" },
        { 143, "Good, active critical alarm, constant" },
        { 144, "Good, unacknowledged block alarm" },
        { 145, "Good, unacknowledged block alarm, low-limited" },
        { 146, "Good, unacknowledged block alarm, high-limited" },
        { 147, "Good, unacknowledged block alarm, constant" },
        { 148, "Good, unacknowledged advisory alarm" },
        { 149, "Good, unacknowledged advisory alarm, low-limited" },
        { 150, "Good, unacknowledged advisory alarm, high-limited" },
        { 151, "Good, unacknowledged advisory alarm, constant" },
        { 152, "Good, unacknowledged critical alarm" },
        { 153, "Good, unacknowledged critical alarm, low-limited" },
        { 154, "Good, unacknowledged critical alarm, high-limited" },
        { 155, "Good, unacknowledged critical alarm, constant" },
        { 192, "Good cascade, non-specific" },
        { 193, "Good cascade, non-specific, low-limited" },
        { 194, "Good cascade, non-specific, high-limited" },
        { 195, "Good cascade, non-specific, constant" },
        { 196, "Good cascade, initialization acknowledge" },
        { 197, "Good cascade, initialization acknowledge, low-limited" },
        { 198, "Good cascade, initialization acknowledge, high-limited" },
        { 199, "Good cascade, initialization acknowledge, constant" },
        { 200, "Good cascade, initialization request" },
        { 201, "Good cascade, initialization request, low-limited" },
        { 202, "Good cascade, initialization request, high-limited" },
        { 203, "Good cascade, initialization request, constant" },
        { 204, "Good cascade, not invited" },
        { 205, "Good cascade, not invited, low-limited" },
        { 206, "Good cascade, not invited, high-limited" },
        { 207, "Good cascade, not invited, constant" },
        { 208, "Good cascade, not selected" },
        { 209, "Good cascade, not selected, low-limited" },
        { 210, "Good cascade, not selected, high-limited" },
        { 211, "Good cascade, not selected, constant" },
        { 212, "Good cascade, do not select" },
        { 213, "Good cascade, do not select, low-limited" },
        { 214, "Good cascade, do not select, high-limited" },
        { 215, "Good cascade, do not select, constant" },
        { 216, "Good cascade, local override" },
        { 217, "Good cascade, local override, low-limited" },
        { 218, "Good cascade, local override, high-limited" },
        { 219, "Good cascade, local override, constant" },
        { 220, "Good cascade, fault state active" },
        { 221, "Good cascade, fault state active, low-limited" },
        { 222, "Good cascade, fault state active, high-limited" },
        { 223, "Good cascade, fault state active, constant" },
        { 224, "Good cascade, initiate fault state" },
        { 225, "Good cascade, initiate fault state, low-limited" },
        { 226, "Good cascade, initiate fault state, high-limited" },
        { 227, "Good cascade, initiate fault state, constant" }
    }
}

VARIABLE __mode_choices {
    TYPE BIT_ENUMERATED (1) {
        { 0x01, "ROut" },
        { 0x02, "RCas" },
        { 0x04, "Cas" },
        { 0x08, "Auto" },
        { 0x10, "Man" },
        { 0x20, "LO" },
        { 0x40, "IMan" },
        { 0x80, "OOS" }
    }
}

VARIABLE __grant_deny_choices {
    TYPE BIT_ENUMERATED (1) {
        { 0x01, "Program" },
        { 0x02, "Tune" },
        { 0x04, "Alarm" },
        { 0x08, "Local" },
        { 0x10, "Operate" }
    }
}

VARIABLE __alarm_sum_choices {
    TYPE BIT_ENUMERATED (2) {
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

VARIABLE __fd_condition_choices {
    TYPE BIT_ENUMERATED (4) {
        { 0x00000001, "Check function" }
    }
}

__disable_value LIKE VARIABLE __value_discrete_value {
    REDEFINE TYPE ENUMERATED (1) {
        { 0, "Use" },
        { 1, "Disable" }
    }
}

__off_on_value LIKE VARIABLE __value_discrete_value {
    REDEFINE TYPE ENUMERATED (1) {
        { 0, "Off" },
        { 1, "On" }
    }
}

__op_select_value LIKE VARIABLE __value_discrete_value {
    REDEFINE TYPE ENUMERATED (1) {
        { 0, "None" },
        { 1, "Input 1" },
        { 2, "Input 2" },
        { 3, "Input 3" },
        { 4, "Input 4" }
    }
}

__reset_confirm_value LIKE VARIABLE __value_discrete_value {
    REDEFINE TYPE ENUMERATED (1) {
        { 0, "Off" },
        { 1, "Confirm" }
    }
}

__reset_in_value LIKE VARIABLE __value_discrete_value {
    REDEFINE TYPE ENUMERATED (1) {
        { 0, "Off" },
        { 1, "Reset" },
        { 2, "Hold" }
    }
}

__rev_flow_value LIKE VARIABLE __value_discrete_value {
    REDEFINE TYPE ENUMERATED (1) {
        { 0, "Forward" },
        { 1, "Reverse" }
    }
}
