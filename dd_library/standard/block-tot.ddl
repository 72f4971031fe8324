/* TOT: Flow totalizer. */

BLOCK __flow_totalizer {
    LABEL "Flow totalizer";
    HELP "Totals the flow from a channel.";
    KIND TOT;
    ITEM_ID 0x80022600;
    MODES OOS & MAN & AUTO;
    PARAMETERS {
        ST_REV, __st_rev;
        TAG_DESC, __tag_desc;
        STRATEGY, __strategy;
        ALERT_KEY, __alert_key;
        MODE_BLK, __mode_blk_ai;
        BLOCK_ERR, __block_err;
        TOTAL_SP, __total_sp;
        PV, __pv;
        OUT, __out;
        SIMULATE, __simulate;
        XD_RANGE, __xd_range;
        OUT_RANGE, __out_range;
        GRANT_DENY, __grant_deny;
        TOTALIZER_OPTS, __totalizer_opts;
        FAILURE_OPTS, __failure_opts;
        IO_OPTS, __io_opts;
        STATUS_OPTS, __status_opts;
        CHANNEL, __channel;
        RESET_IN, __reset_in;
        PRESET_IN, __preset_in;
        OUT_TRIP, __out_trip;
        OUT_PTRIP, __out_ptrip;
        PRE_TRIP, __pre_trip;
        UPDATE_EVT, __update_evt;
        BLOCK_ALM, __block_alm;
        ALARM_SUM, __alarm_sum;
        ACK_OPTION, __ack_option;
        ALARM_HYS, __alarm_hys;
        HI_PRI, __hi_pri;
        HI_LIM, __hi_lim;
        LO_PRI, __lo_pri;
        LO_LIM, __lo_lim;
        HI_ALM, __hi_alm;
        LO_ALM, __lo_alm;
        BLOCK_ERR_DESC_1, __block_err_desc_1;
    }
    PARAMETER_LISTS {
        VIEW_1, __tot_view_1;
        VIEW_2, __tot_view_2;
        VIEW_3, __tot_view_3;
        VIEW_4, __tot_view_4;
    }
    UNIT_ITEMS {
        __tot_xd_range_unit, __tot_out_range_unit
    }
}

UNIT __tot_xd_range_unit {
    PARAM.XD_RANGE.UNITS_INDEX :
        PARAM.PV, PARAM.SIMULATE.SIMULATE_VALUE, PARAM.SIMULATE.TRANSDUCER_VALUE
}

UNIT __tot_out_range_unit {
    PARAM.OUT_RANGE.UNITS_INDEX :
        PARAM.OUT, PARAM.TOTAL_SP, PARAM.PRESET_IN, PARAM.PRE_TRIP, PARAM.HI_LIM, PARAM.LO_LIM,
        PARAM.HI_ALM, PARAM.LO_ALM
}

VARIABLE_LIST __tot_view_1 {
    ASSUMED "its members";
    MEMBERS {
        ST_REV, PARAM.ST_REV; MODE_BLK, PARAM.MODE_BLK; BLOCK_ERR, PARAM.BLOCK_ERR; PV, PARAM.PV;
        OUT, PARAM.OUT; ALARM_SUM, PARAM.ALARM_SUM;
    }
}

VARIABLE_LIST __tot_view_2 {
    ASSUMED "its members";
    MEMBERS {
        ST_REV, PARAM.ST_REV; TOTAL_SP, PARAM.TOTAL_SP; XD_RANGE, PARAM.XD_RANGE;
        OUT_RANGE, PARAM.OUT_RANGE; GRANT_DENY, PARAM.GRANT_DENY;
    }
}

VARIABLE_LIST __tot_view_3 {
    ASSUMED "its members";
    MEMBERS {
        ST_REV, PARAM.ST_REV; MODE_BLK, PARAM.MODE_BLK; BLOCK_ERR, PARAM.BLOCK_ERR; PV, PARAM.PV;
        OUT, PARAM.OUT; RESET_IN, PARAM.RESET_IN; PRESET_IN, PARAM.PRESET_IN; OUT_TRIP, PARAM.OUT_TRIP;
        OUT_PTRIP, PARAM.OUT_PTRIP; ALARM_SUM, PARAM.ALARM_SUM; BLOCK_ERR_DESC_1, PARAM.BLOCK_ERR_DESC_1;
    }
}

VARIABLE_LIST __tot_view_4 {
    ASSUMED "its members";
    MEMBERS {
        ST_REV, PARAM.ST_REV; STRATEGY, PARAM.STRATEGY; ALERT_KEY, PARAM.ALERT_KEY;
        TOTALIZER_OPTS, PARAM.TOTALIZER_OPTS; FAILURE_OPTS, PARAM.FAILURE_OPTS; IO_OPTS, PARAM.IO_OPTS;
        STATUS_OPTS, PARAM.STATUS_OPTS; CHANNEL, PARAM.CHANNEL; PRE_TRIP, PARAM.PRE_TRIP;
        ACK_OPTION, PARAM.ACK_OPTION; ALARM_HYS, PARAM.ALARM_HYS; HI_PRI, PARAM.HI_PRI;
        HI_LIM, PARAM.HI_LIM; LO_PRI, PARAM.LO_PRI; LO_LIM, PARAM.LO_LIM;
    }
}

__xd_range LIKE RECORD __scale_record {
    LABEL "Transducer range";
    HELP "The range and unit of the flow from the channel.";
    GROUP SCALING;
    WRITE_MODE OOS;
    DEFAULT_VALUE (100, 0, 1342, 1);
}

VARIABLE __totalizer_opts {
    LABEL "Totalizer option";
    HELP "Which directions of flow are counted, and with what sign.";
    CLASS CONTAINED;
    HANDLING READ & WRITE;
    GROUP OPTIONS;
    TYPE ENUMERATED (2) {
        DEFAULT_VALUE 0;
        { 0, "Balanced" },
        { 1, "Absolute" },
        { 2, "Positive only" },
        { 3, "Negative only" },
        { 4, "Hold" }
    }
}

VARIABLE __failure_opts {
    LABEL "Failure option";
    HELP "What is counted while the input is bad.";
    CLASS CONTAINED;
    HANDLING READ & WRITE;
    GROUP OPTIONS;
    TYPE ENUMERATED (1) {
        DEFAULT_VALUE 0;
        { 0, "Run" },
        { 1, "Hold" },
        { 2, "Last valid value" }
    }
}

__preset_in LIKE RECORD __value_float_record {
    LABEL "Preset input";
    HELP "The value that the total takes on a reset.";
    CLASS INPUT & DYNAMIC;
    GROUP PROCESS;
}

VARIABLE __block_err_desc_1 {
    LABEL "Error details";
    HELP "Why the block reports a configuration error.";
    CLASS CONTAINED & DYNAMIC;
    HANDLING READ;
    GROUP DIAGNOSTICS;
    TYPE BIT_ENUMERATED (4) {
        { 0x00000001, "XD_RANGE and OUT_RANGE units incompatible" },
        { 0x00000010, "XD_RANGE and channel units differ" }
    }
}
