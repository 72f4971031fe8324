/* TMR: Timer. */

BLOCK __timer {
    LABEL "Timer";
    HELP "Combines discrete inputs and times the result.";
    KIND TMR;
    ITEM_ID 0x800208D0;
    MODES OOS & MAN & AUTO;
    PARAMETERS {
        ST_REV, __st_rev;
        TAG_DESC, __tag_desc;
        STRATEGY, __strategy;
        ALERT_KEY, __alert_key;
        MODE_BLK, __mode_blk_ai;
        BLOCK_ERR, __block_err;
        PV_D, __pv_d;
        OUT_D, __out_d;
        TIMER_SP, __timer_sp;
        PV_STATE, __pv_state;
        OUT_STATE, __out_state;
        GRANT_DENY, __grant_deny;
        INVERT_OPTS, __invert_opts;
        STATUS_OPTS, __status_opts;
        IN_D1, __in_d1;
        IN_D2, __in_d2;
        IN_D3, __in_d3;
        IN_D4, __in_d4;
        COMB_TYPE, __comb_type;
        TIMER_TYPE, __timer_type;
        PRE_OUT_D, __pre_out_d;
        N_START, __n_start;
        OUT_EXP, __out_exp;
        OUT_REM, __out_rem;
        RESET_IN, __reset_in;
        QUIES_OPT, __quies_opt;
        TIME_UNITS, __time_units;
        UPDATE_EVT, __update_evt;
        BLOCK_ALM, __block_alm;
    }
    PARAMETER_LISTS {
        VIEW_1, __tmr_view_1;
        VIEW_2, __tmr_view_2;
        VIEW_3, __tmr_view_3;
        VIEW_4, __tmr_view_4;
    }
}

VARIABLE_LIST __tmr_view_1 {
    ASSUMED "its members";
    MEMBERS {
        ST_REV, PARAM.ST_REV; MODE_BLK, PARAM.MODE_BLK; BLOCK_ERR, PARAM.BLOCK_ERR; PV_D, PARAM.PV_D;
        OUT_D, PARAM.OUT_D;
    }
}

VARIABLE_LIST __tmr_view_2 {
    ASSUMED "its members";
    MEMBERS {
        ST_REV, PARAM.ST_REV; PV_STATE, PARAM.PV_STATE; OUT_STATE, PARAM.OUT_STATE;
        GRANT_DENY, PARAM.GRANT_DENY;
    }
}

VARIABLE_LIST __tmr_view_3 {
    ASSUMED "its members";
    MEMBERS {
        ST_REV, PARAM.ST_REV; MODE_BLK, PARAM.MODE_BLK; BLOCK_ERR, PARAM.BLOCK_ERR; PV_D, PARAM.PV_D;
        OUT_D, PARAM.OUT_D; IN_D1, PARAM.IN_D1; IN_D2, PARAM.IN_D2; IN_D3, PARAM.IN_D3;
        IN_D4, PARAM.IN_D4; PRE_OUT_D, PARAM.PRE_OUT_D; N_START, PARAM.N_START; OUT_EXP, PARAM.OUT_EXP;
        OUT_REM, PARAM.OUT_REM; RESET_IN, PARAM.RESET_IN;
    }
}

VARIABLE_LIST __tmr_view_4 {
    ASSUMED "its members";
    MEMBERS {
        ST_REV, PARAM.ST_REV; STRATEGY, PARAM.STRATEGY; ALERT_KEY, PARAM.ALERT_KEY;
        TIMER_SP, PARAM.TIMER_SP; INVERT_OPTS, PARAM.INVERT_OPTS; STATUS_OPTS, PARAM.STATUS_OPTS;
        COMB_TYPE, PARAM.COMB_TYPE; TIMER_TYPE, PARAM.TIMER_TYPE; QUIES_OPT, PARAM.QUIES_OPT;
        TIME_UNITS, PARAM.TIME_UNITS;
    }
}

VARIABLE __timer_sp {
    LABEL "Timer setting";
    HELP "The time that the timer runs or compares with.";
    CLASS CONTAINED;
    HANDLING READ & WRITE;
    GROUP TUNING;
    TYPE FLOAT { MIN_VALUE 0; DEFAULT_VALUE 0; }
}

VARIABLE __invert_opts {
    LABEL "Inversion options";
    HELP "The discrete inputs and outputs that are inverted.";
    CLASS CONTAINED;
    HANDLING READ & WRITE;
    GROUP OPTIONS;
    TYPE BIT_ENUMERATED (2) {
        DEFAULT_VALUE 0;
        { 0x0001, "Invert IN_D1" },
        { 0x0002, "Invert IN_D2" },
        { 0x0004, "Invert IN_D3" },
        { 0x0008, "Invert IN_D4" },
        { 0x0010, "Invert OUT_D" },
        { 0x0020, "Invert OUT_ALM" }
    }
}

VARIABLE __comb_type {
    LABEL "Combination";
    HELP "How the inputs are combined into PV_D.";
    CLASS CONTAINED;
    HANDLING READ & WRITE;
    GROUP OPTIONS;
    TYPE ENUMERATED (1) {
        DEFAULT_VALUE 0;
        { 0, "And" },
        { 1, "Or" },
        { 2, "Any two" },
        { 3, "Any three" },
        { 21, "Exactly one" },
        { 22, "Exactly two" },
        { 23, "Exactly three" },
        { 40, "Even" },
        { 41, "Odd" }
    }
}

VARIABLE __timer_type {
    LABEL "Timer type";
    HELP "What the timer does with PV_D.";
    CLASS CONTAINED;
    HANDLING READ & WRITE;
    GROUP OPTIONS;
    TYPE ENUMERATED (1) {
        DEFAULT_VALUE 0;
        { 0, "Measure" },
        { 1, "Accumulate" },
        { 2, "Compare" },
        { 3, "Delay" },
        { 4, "Extend" },
        { 5, "Debounce" },
        { 6, "Pulse" },
        { 7, "Retriggerable pulse" }
    }
}

__pre_out_d LIKE RECORD __value_discrete_record {
    LABEL "Calculated output";
    HELP "What the output would be in Auto.";
    CLASS OUTPUT & DYNAMIC;
    HANDLING READ;
    GROUP PROCESS;
}

VARIABLE __n_start {
    LABEL "Number of starts";
    HELP "Counts how often PV_D has come on since the last reset.";
    CLASS CONTAINED & DYNAMIC;
    HANDLING READ;
    GROUP PROCESS;
    TYPE UNSIGNED_INTEGER (2);
}

__out_exp LIKE RECORD __value_float_record {
    LABEL "Time expired";
    HELP "How long the timer has run.";
    CLASS OUTPUT & DYNAMIC;
    GROUP PROCESS;
}

__out_rem LIKE RECORD __value_float_record {
    LABEL "Time remaining";
    HELP "How long the timer has still to run.";
    CLASS OUTPUT & DYNAMIC;
    GROUP PROCESS;
}

VARIABLE __quies_opt {
    LABEL "Idle option";
    HELP "Whether the times are cleared or kept while the timer is idle.";
    CLASS CONTAINED;
    HANDLING READ & WRITE;
    GROUP OPTIONS;
    TYPE ENUMERATED (1) {
        { 1, "Clear" },
        { 2, "Last" }
    }
}
