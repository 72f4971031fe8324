/* SPG: Setpoint ramp generator. */

BLOCK __setpoint_ramp_generator {
    LABEL "Setpoint ramp generator";
    HELP "Runs a setpoint along a profile of ramps and holds.";
    KIND SPG;
    ITEM_ID 0x80020850;
    MODES OOS & MAN & AUTO;
    PARAMETERS {
        ST_REV, __st_rev;
        TAG_DESC, __tag_desc;
        STRATEGY, __strategy;
        ALERT_KEY, __alert_key;
        MODE_BLK, __mode_blk_ai;
        BLOCK_ERR, __block_err;
        OUT, __out;
        OUT_RANGE, __out_range;
        GRANT_DENY, __grant_deny;
        STATUS_OPTS, __status_opts;
        START_VAL, __start_val;
        TIME_DURATION, __time_duration;
        TIME_UNITS, __time_units;
        BKCAL_IN, __bkcal_in;
        START, __start;
        START_TYPE, __start_type;
        PAUSE, __pause;
        PAUSE_CAUSE, __pause_cause;
        AUTO_CYCLE, __auto_cycle;
        STEP_POSN, __step_posn;
        TIME_POSN, __time_posn;
        TIME_POSN_T, __time_posn_t;
        OP_CMD_SPG, __op_cmd_spg;
        SPG_STATE, __spg_state;
        PRE_OUT, __pre_out;
        RESET_IN, __reset_in;
        BAL_TIME, __bal_time;
        OUTAGE_LIM, __outage_lim;
        UPDATE_EVT, __update_evt;
        BLOCK_ALM, __block_alm;
        ALARM_SUM, __alarm_sum;
        ACK_OPTION, __ack_option;
        ALARM_HYS, __alarm_hys;
        DV_HI_PRI, __dv_hi_pri;
        DV_HI_LIM, __dv_hi_lim;
        DV_LO_PRI, __dv_lo_pri;
        DV_LO_LIM, __dv_lo_lim;
        DV_HI_ALM, __dv_hi_alm;
        DV_LO_ALM, __dv_lo_alm;
    }
    PARAMETER_LISTS {
        VIEW_1, __spg_view_1;
        VIEW_2, __spg_view_2;
        VIEW_3, __spg_view_3;
        VIEW_4, __spg_view_4;
    }
    UNIT_ITEMS {
        __spg_out_range_unit
    }
}

UNIT __spg_out_range_unit {
    PARAM.OUT_RANGE.UNITS_INDEX :
        PARAM.OUT, PARAM.PRE_OUT, PARAM.BKCAL_IN, PARAM.DV_HI_LIM, PARAM.DV_LO_LIM, PARAM.DV_HI_ALM,
        PARAM.DV_LO_ALM, PARAM.START_VAL
}

VARIABLE_LIST __spg_view_1 {
    ASSUMED "its members";
    MEMBERS {
        ST_REV, PARAM.ST_REV; MODE_BLK, PARAM.MODE_BLK; BLOCK_ERR, PARAM.BLOCK_ERR; OUT, PARAM.OUT;
        PRE_OUT, PARAM.PRE_OUT; ALARM_SUM, PARAM.ALARM_SUM;
    }
}

VARIABLE_LIST __spg_view_2 {
    ASSUMED "its members";
    MEMBERS {
        ST_REV, PARAM.ST_REV; OUT_RANGE, PARAM.OUT_RANGE; GRANT_DENY, PARAM.GRANT_DENY;
    }
}

VARIABLE_LIST __spg_view_3 {
    ASSUMED "its members";
    MEMBERS {
        ST_REV, PARAM.ST_REV; MODE_BLK, PARAM.MODE_BLK; BLOCK_ERR, PARAM.BLOCK_ERR; OUT, PARAM.OUT;
        BKCAL_IN, PARAM.BKCAL_IN; START, PARAM.START; PAUSE, PARAM.PAUSE; PAUSE_CAUSE, PARAM.PAUSE_CAUSE;
        STEP_POSN, PARAM.STEP_POSN; TIME_POSN, PARAM.TIME_POSN; TIME_POSN_T, PARAM.TIME_POSN_T;
        OP_CMD_SPG, PARAM.OP_CMD_SPG; SPG_STATE, PARAM.SPG_STATE; PRE_OUT, PARAM.PRE_OUT;
        RESET_IN, PARAM.RESET_IN; ALARM_SUM, PARAM.ALARM_SUM;
    }
}

VARIABLE_LIST __spg_view_4 {
    ASSUMED "its members";
    MEMBERS {
        ST_REV, PARAM.ST_REV; STRATEGY, PARAM.STRATEGY; ALERT_KEY, PARAM.ALERT_KEY;
        STATUS_OPTS, PARAM.STATUS_OPTS; TIME_UNITS, PARAM.TIME_UNITS; START_TYPE, PARAM.START_TYPE;
        AUTO_CYCLE, PARAM.AUTO_CYCLE; BAL_TIME, PARAM.BAL_TIME; OUTAGE_LIM, PARAM.OUTAGE_LIM;
        ACK_OPTION, PARAM.ACK_OPTION; ALARM_HYS, PARAM.ALARM_HYS; DV_HI_PRI, PARAM.DV_HI_PRI;
        DV_HI_LIM, PARAM.DV_HI_LIM; DV_LO_PRI, PARAM.DV_LO_PRI; DV_LO_LIM, PARAM.DV_LO_LIM;
    }
}

ARRAY __start_val {
    LABEL "Profile values";
    HELP "The value at the start of each step, then the final one.";
    GROUP SCALING;
    TYPE __float_element;
    NUMBER_OF_ELEMENTS 11;
}

ARRAY __time_duration {
    LABEL "Step durations";
    HELP "How long each step takes, in TIME_UNITS.";
    GROUP TUNING;
    TYPE __float_element;
    NUMBER_OF_ELEMENTS 10;
}

__start LIKE RECORD __value_discrete_record {
    LABEL "Start input";
    HELP "Starts the profile.";
    CLASS INPUT & DYNAMIC;
    GROUP PROCESS;
}

VARIABLE __start_type {
    LABEL "Start type";
    HELP "How the first step begins when the present value is not its own.";
    CLASS CONTAINED;
    HANDLING READ & WRITE;
    GROUP OPTIONS;
    TYPE ENUMERATED (1) {
        { 1, "Cascade" },
        { 2, "Use duration" },
        { 3, "Use rate" }
    }
}

__pause LIKE RECORD __value_discrete_record {
    LABEL "Pause input";
    HELP "Holds the profile while it is on.";
    CLASS INPUT & DYNAMIC;
    GROUP PROCESS;
}

VARIABLE __pause_cause {
    LABEL "Cause of pause";
    HELP "Why the profile is held.";
    CLASS CONTAINED & DYNAMIC;
    HANDLING READ;
    GROUP DIAGNOSTICS;
    TYPE ENUMERATED (1) {
        { 0, "Not paused" },
        { 1, "Mode" },
        { 2, "Logic" },
        { 3, "Mode and logic" },
        { 4, "Alarm" },
        { 5, "Mode and alarm" },
        { 6, "Logic and alarm" },
        { 7, "Mode, logic and alarm" }
    }
}

VARIABLE __auto_cycle {
    LABEL "Repeat";
    HELP "Whether the profile starts again at its end.";
    CLASS CONTAINED;
    HANDLING READ & WRITE;
    GROUP OPTIONS;
    TYPE ENUMERATED (1) {
        DEFAULT_VALUE 0;
        { 0, "Off" },
        { 1, "Automatic cycle" }
    }
}

__step_posn LIKE RECORD __value_discrete_record {
    LABEL "Step";
    HELP "The number of the present step.";
    CLASS OUTPUT & DYNAMIC;
    GROUP PROCESS;
}

__time_posn LIKE RECORD __value_float_record {
    LABEL "Time in step";
    HELP "The time since the present step began.";
    CLASS OUTPUT & DYNAMIC;
    GROUP PROCESS;
}

__time_posn_t LIKE RECORD __value_float_record {
    LABEL "Time in profile";
    HELP "The time since the profile began.";
    CLASS OUTPUT & DYNAMIC;
    GROUP PROCESS;
}

VARIABLE __op_cmd_spg {
    LABEL "Operator command";
    HELP "Resets, starts or steps the profile.";
    CLASS CONTAINED & DYNAMIC;
    HANDLING READ & WRITE;
    GROUP PROCESS;
    COMMAND;
    TYPE ENUMERATED (1) {
        DEFAULT_VALUE 0;
        { 0, "No action" },
        { 1, "Reset" },
        { 2, "Start" },
        { 3, "Advance" },
        { 4, "Repeat" }
    }
}

VARIABLE __spg_state {
    LABEL "Profile state";
    HELP "Whether the profile is ready, running, held or done.";
    CLASS CONTAINED & DYNAMIC;
    HANDLING READ & WRITE;
    GROUP DIAGNOSTICS;
    TYPE ENUMERATED (1) {
        { 0, "Not set" },
        { 1, "Ready" },
        { 2, "Active" },
        { 3, "Paused" },
        { 4, "Done" }
    }
}
