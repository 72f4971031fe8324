/* IT: Integrator. */

BLOCK __integrator {
    LABEL "Integrator";
    HELP "Totals one or two flows, for batches or for accounting.";
    KIND IT;
    ITEM_ID 0x800207B0;
    MODES OOS & MAN & AUTO;
    PARAMETERS {
        ST_REV, __st_rev;
        TAG_DESC, __tag_desc;
        STRATEGY, __strategy;
        ALERT_KEY, __alert_key;
        MODE_BLK, __mode_blk_ai;
        BLOCK_ERR, __block_err;
        TOTAL_SP, __total_sp;
        OUT, __out;
        OUT_RANGE, __out_range;
        GRANT_DENY, __grant_deny;
        STATUS_OPTS, __status_opts;
        IN_1, __in_1;
        IN_2, __in_2;
        OUT_TRIP, __out_trip;
        OUT_PTRIP, __out_ptrip;
        TIME_UNIT1, __time_unit1;
        TIME_UNIT2, __time_unit2;
        UNIT_CONV, __unit_conv;
        PULSE_VAL1, __pulse_val1;
        PULSE_VAL2, __pulse_val2;
        REV_FLOW1, __rev_flow1;
        REV_FLOW2, __rev_flow2;
        RESET_IN, __reset_in;
        STOTAL, __stotal;
        RTOTAL, __rtotal;
        SRTOTAL, __srtotal;
        SSP, __ssp;
        INTEG_TYPE, __integ_type;
        INTEG_OPTS, __integ_opts;
        CLOCK_PER, __clock_per;
        PRE_TRIP, __pre_trip;
        N_RESET, __n_reset;
        PCT_INCL, __pct_incl;
        GOOD_LIM, __good_lim;
        UNCERT_LIM, __uncert_lim;
        OP_CMD_INT, __op_cmd_int;
        OUTAGE_LIM, __outage_lim;
        RESET_CONFIRM, __reset_confirm;
        UPDATE_EVT, __update_evt;
        BLOCK_ALM, __block_alm;
    }
    PARAMETER_LISTS {
        VIEW_1, __it_view_1;
        VIEW_2, __it_view_2;
        VIEW_3, __it_view_3;
        VIEW_4, __it_view_4;
    }
    UNIT_ITEMS {
        __it_out_range_unit
    }
}

UNIT __it_out_range_unit {
    PARAM.OUT_RANGE.UNITS_INDEX :
        PARAM.OUT, PARAM.TOTAL_SP, PARAM.STOTAL, PARAM.RTOTAL, PARAM.SRTOTAL, PARAM.SSP, PARAM.PRE_TRIP
}

VARIABLE_LIST __it_view_1 {
    ASSUMED "its members";
    MEMBERS {
        ST_REV, PARAM.ST_REV; MODE_BLK, PARAM.MODE_BLK; BLOCK_ERR, PARAM.BLOCK_ERR; OUT, PARAM.OUT;
    }
}

VARIABLE_LIST __it_view_2 {
    ASSUMED "its members";
    MEMBERS {
        ST_REV, PARAM.ST_REV; TOTAL_SP, PARAM.TOTAL_SP; OUT_RANGE, PARAM.OUT_RANGE;
        GRANT_DENY, PARAM.GRANT_DENY;
    }
}

VARIABLE_LIST __it_view_3 {
    ASSUMED "its members";
    MEMBERS {
        ST_REV, PARAM.ST_REV; MODE_BLK, PARAM.MODE_BLK; BLOCK_ERR, PARAM.BLOCK_ERR; OUT, PARAM.OUT;
        IN_1, PARAM.IN_1; IN_2, PARAM.IN_2; OUT_TRIP, PARAM.OUT_TRIP; OUT_PTRIP, PARAM.OUT_PTRIP;
        REV_FLOW1, PARAM.REV_FLOW1; REV_FLOW2, PARAM.REV_FLOW2; RESET_IN, PARAM.RESET_IN;
        STOTAL, PARAM.STOTAL; RTOTAL, PARAM.RTOTAL; SRTOTAL, PARAM.SRTOTAL; SSP, PARAM.SSP;
        N_RESET, PARAM.N_RESET; PCT_INCL, PARAM.PCT_INCL; OP_CMD_INT, PARAM.OP_CMD_INT;
        RESET_CONFIRM, PARAM.RESET_CONFIRM;
    }
}

VARIABLE_LIST __it_view_4 {
    ASSUMED "its members";
    MEMBERS {
        ST_REV, PARAM.ST_REV; STRATEGY, PARAM.STRATEGY; ALERT_KEY, PARAM.ALERT_KEY;
        STATUS_OPTS, PARAM.STATUS_OPTS; TIME_UNIT1, PARAM.TIME_UNIT1; TIME_UNIT2, PARAM.TIME_UNIT2;
        UNIT_CONV, PARAM.UNIT_CONV; PULSE_VAL1, PARAM.PULSE_VAL1; PULSE_VAL2, PARAM.PULSE_VAL2;
        INTEG_TYPE, PARAM.INTEG_TYPE; INTEG_OPTS, PARAM.INTEG_OPTS; CLOCK_PER, PARAM.CLOCK_PER;
        PRE_TRIP, PARAM.PRE_TRIP; GOOD_LIM, PARAM.GOOD_LIM; UNCERT_LIM, PARAM.UNCERT_LIM;
        OUTAGE_LIM, PARAM.OUTAGE_LIM;
    }
}

VARIABLE __time_unit1 {
    LABEL "Time unit of input 1";
    HELP "The time base of the rate at IN_1.";
    CLASS CONTAINED;
    HANDLING READ & WRITE;
    GROUP SCALING;
    WRITE_MODE MAN;
    TYPE ENUMERATED (1) {
        DEFAULT_VALUE 1;
        { 1, "Seconds" },
        { 2, "Minutes" },
        { 3, "Hours" },
        { 4, "Days" }
    }
}

VARIABLE __time_unit2 {
    LABEL "Time unit of input 2";
    HELP "The time base of the rate at IN_2.";
    CLASS CONTAINED;
    HANDLING READ & WRITE;
    GROUP SCALING;
    WRITE_MODE MAN;
    TYPE ENUMERATED (1) {
        DEFAULT_VALUE 1;
        { 1, "Seconds" },
        { 2, "Minutes" },
        { 3, "Hours" },
        { 4, "Days" }
    }
}

VARIABLE __unit_conv {
    LABEL "Unit conversion";
    HELP "The factor that turns the quantity of IN_2 into that of IN_1.";
    CLASS CONTAINED;
    HANDLING READ & WRITE;
    GROUP SCALING;
    TYPE FLOAT { DEFAULT_VALUE 1; }
}

VARIABLE __pulse_val1 {
    LABEL "Pulse value of input 1";
    HELP "The quantity that one pulse at IN_1 stands for.";
    CLASS CONTAINED;
    HANDLING READ & WRITE;
    GROUP SCALING;
    WRITE_MODE MAN;
    TYPE FLOAT { DEFAULT_VALUE 0; }
}

VARIABLE __pulse_val2 {
    LABEL "Pulse value of input 2";
    HELP "The quantity that one pulse at IN_2 stands for.";
    CLASS CONTAINED;
    HANDLING READ & WRITE;
    GROUP SCALING;
    WRITE_MODE MAN;
    TYPE FLOAT { DEFAULT_VALUE 0; }
}

__rev_flow1 LIKE RECORD __value_discrete_record {
    LABEL "Reverse flow 1";
    HELP "Makes the flow at IN_1 count as negative.";
    CLASS INPUT & DYNAMIC;
    GROUP PROCESS;
    MEMBERS { REDEFINE VALUE, __rev_flow_value; }
}

__rev_flow2 LIKE RECORD __value_discrete_record {
    LABEL "Reverse flow 2";
    HELP "Makes the flow at IN_2 count as negative.";
    CLASS INPUT & DYNAMIC;
    GROUP PROCESS;
    MEMBERS { REDEFINE VALUE, __rev_flow_value; }
}

VARIABLE __stotal {
    LABEL "Total at last reset";
    HELP "The total just before the last reset.";
    CLASS CONTAINED & DYNAMIC;
    HANDLING READ;
    GROUP PROCESS;
    TYPE FLOAT;
}

VARIABLE __rtotal {
    LABEL "Rejected total";
    HELP "What was counted while an input was bad.";
    CLASS CONTAINED & DYNAMIC;
    HANDLING READ & WRITE;
    GROUP PROCESS;
    WRITE_MODE MAN;
    TYPE FLOAT;
}

VARIABLE __srtotal {
    LABEL "Rejected total at last reset";
    HELP "The rejected total just before the last reset.";
    CLASS CONTAINED & DYNAMIC;
    HANDLING READ;
    GROUP PROCESS;
    TYPE FLOAT;
}

VARIABLE __ssp {
    LABEL "Setpoint at last reset";
    HELP "TOTAL_SP just before the last reset.";
    CLASS CONTAINED & DYNAMIC;
    HANDLING READ;
    GROUP PROCESS;
    TYPE FLOAT;
}

VARIABLE __integ_type {
    LABEL "Integration type";
    HELP "The direction of counting, and what resets the total.";
    CLASS CONTAINED;
    HANDLING READ & WRITE;
    GROUP OPTIONS;
    TYPE ENUMERATED (1) {
        { 1, "Up, automatic reset" },
        { 2, "Up, reset on demand" },
        { 3, "Down, automatic reset" },
        { 4, "Down, reset on demand" },
        { 5, "Periodic reset" },
        { 6, "Reset on demand" },
        { 7, "Periodic and on demand" }
    }
}

VARIABLE __integ_opts {
    LABEL "Integration options";
    HELP "Rate or pulse inputs, the directions that count, and how status is treated.";
    CLASS CONTAINED;
    HANDLING READ & WRITE;
    GROUP OPTIONS;
    TYPE BIT_ENUMERATED (2) {
        DEFAULT_VALUE 0;
        { 0x0001, "Input 1 accumulate" },
        { 0x0002, "Input 2 accumulate" },
        { 0x0004, "Forward flow" },
        { 0x0008, "Reverse flow" },
        { 0x0010, "Use uncertain" },
        { 0x0020, "Use bad" },
        { 0x0040, "Carry" },
        { 0x0080, "Add zero if bad" },
        { 0x0100, "Confirm reset" }
    }
}

VARIABLE __clock_per {
    LABEL "Reset period";
    HELP "The time between periodic resets.";
    CLASS CONTAINED;
    HANDLING READ & WRITE;
    GROUP TUNING;
    CONSTANT_UNIT "s";
    TYPE FLOAT { MIN_VALUE 0; DEFAULT_VALUE 0; }
}

VARIABLE __n_reset {
    LABEL "Number of resets";
    HELP "Counts the resets.";
    CLASS CONTAINED & DYNAMIC;
    HANDLING READ;
    GROUP PROCESS;
    TYPE FLOAT;
}

VARIABLE __pct_incl {
    LABEL "Good share";
    HELP "The share of the total that came from good inputs.";
    CLASS CONTAINED & DYNAMIC;
    HANDLING READ;
    GROUP DIAGNOSTICS;
    CONSTANT_UNIT "%";
    TYPE FLOAT;
}

VARIABLE __good_lim {
    LABEL "Limit for good";
    HELP "OUT is good while PCT_INCL is at least this.";
    CLASS CONTAINED;
    HANDLING READ & WRITE;
    GROUP OPTIONS;
    CONSTANT_UNIT "%";
    TYPE FLOAT { MIN_VALUE 0; MAX_VALUE 100; DEFAULT_VALUE 0; }
}

VARIABLE __uncert_lim {
    LABEL "Limit for uncertain";
    HELP "Below GOOD_LIM, OUT is uncertain while PCT_INCL is at least this, and else bad.";
    CLASS CONTAINED;
    HANDLING READ & WRITE;
    GROUP OPTIONS;
    CONSTANT_UNIT "%";
    TYPE FLOAT { MIN_VALUE 0; MAX_VALUE 100; DEFAULT_VALUE 0; }
}

VARIABLE __op_cmd_int {
    LABEL "Operator reset";
    HELP "Reset sets the total back.";
    CLASS CONTAINED & DYNAMIC;
    HANDLING READ & WRITE;
    GROUP PROCESS;
    COMMAND;
    TYPE ENUMERATED (1) {
        DEFAULT_VALUE 0;
        { 0, "Off" },
        { 1, "Reset" }
    }
}

__reset_confirm LIKE RECORD __value_discrete_record {
    LABEL "Reset confirmation";
    HELP "With the option Confirm reset, the next reset waits for this input.";
    CLASS INPUT & DYNAMIC;
    GROUP PROCESS;
    MEMBERS { REDEFINE VALUE, __reset_confirm_value; }
}
