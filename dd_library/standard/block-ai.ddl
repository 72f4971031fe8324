/* AI: Analog input. */

BLOCK __analog_input_block {
    LABEL "Analog input";
    HELP "Scales, linearizes and filters a measurement, and watches its limits.";
    KIND AI;
    ITEM_ID 0x800201D0;
    PROFILE 0x0101;
    MODES OOS & MAN & AUTO;
    PARAMETERS {
        ST_REV, __st_rev;
        TAG_DESC, __tag_desc;
        STRATEGY, __strategy;
        ALERT_KEY, __alert_key;
        MODE_BLK, __mode_blk_ai;
        BLOCK_ERR, __block_err;
        PV, __pv;
        OUT, __out;
        SIMULATE, __simulate;
        XD_SCALE, __xd_scale;
        OUT_SCALE, __out_scale;
        GRANT_DENY, __grant_deny;
        IO_OPTS, __io_opts;
        STATUS_OPTS, __status_opts;
        CHANNEL, __channel;
        L_TYPE, __l_type;
        LOW_CUT, __low_cut;
        PV_FTIME, __pv_ftime;
        FIELD_VAL, __field_val;
        UPDATE_EVT, __update_evt;
        BLOCK_ALM, __block_alm;
        ALARM_SUM, __alarm_sum;
        ACK_OPTION, __ack_option;
        ALARM_HYS, __alarm_hys;
        HI_HI_PRI, __hi_hi_pri;
        HI_HI_LIM, __hi_hi_lim;
        HI_PRI, __hi_pri;
        HI_LIM, __hi_lim;
        LO_PRI, __lo_pri;
        LO_LIM, __lo_lim;
        LO_LO_PRI, __lo_lo_pri;
        LO_LO_LIM, __lo_lo_lim;
        HI_HI_ALM, __hi_hi_alm;
        HI_ALM, __hi_alm;
        LO_ALM, __lo_alm;
        LO_LO_ALM, __lo_lo_alm;
    }
    PARAMETER_LISTS {
        VIEW_1, __ai_view_1;
        VIEW_2, __ai_view_2;
        VIEW_3, __ai_view_3;
        VIEW_4, __ai_view_4;
    }
    UNIT_ITEMS {
        __ai_xd_scale_unit, __ai_out_scale_unit
    }
}

UNIT __ai_xd_scale_unit {
    PARAM.XD_SCALE.UNITS_INDEX :
        PARAM.SIMULATE.SIMULATE_VALUE, PARAM.SIMULATE.TRANSDUCER_VALUE
}

UNIT __ai_out_scale_unit {
    PARAM.OUT_SCALE.UNITS_INDEX :
        PARAM.PV, PARAM.OUT, PARAM.LOW_CUT, PARAM.HI_HI_LIM, PARAM.HI_LIM, PARAM.LO_LIM, PARAM.LO_LO_LIM,
        PARAM.HI_HI_ALM, PARAM.HI_ALM, PARAM.LO_ALM, PARAM.LO_LO_ALM
}

VARIABLE_LIST __ai_view_1 {
    MEMBERS {
        ST_REV, PARAM.ST_REV; MODE_BLK, PARAM.MODE_BLK; BLOCK_ERR, PARAM.BLOCK_ERR; PV, PARAM.PV;
        OUT, PARAM.OUT; FIELD_VAL, PARAM.FIELD_VAL; ALARM_SUM, PARAM.ALARM_SUM;
    }
}

VARIABLE_LIST __ai_view_2 {
    MEMBERS {
        ST_REV, PARAM.ST_REV; XD_SCALE, PARAM.XD_SCALE; OUT_SCALE, PARAM.OUT_SCALE;
        GRANT_DENY, PARAM.GRANT_DENY;
    }
}

VARIABLE_LIST __ai_view_3 {
    MEMBERS {
        ST_REV, PARAM.ST_REV; MODE_BLK, PARAM.MODE_BLK; BLOCK_ERR, PARAM.BLOCK_ERR; PV, PARAM.PV;
        OUT, PARAM.OUT; FIELD_VAL, PARAM.FIELD_VAL; ALARM_SUM, PARAM.ALARM_SUM;
    }
}

VARIABLE_LIST __ai_view_4 {
    MEMBERS {
        ST_REV, PARAM.ST_REV; STRATEGY, PARAM.STRATEGY; ALERT_KEY, PARAM.ALERT_KEY;
        IO_OPTS, PARAM.IO_OPTS; STATUS_OPTS, PARAM.STATUS_OPTS; CHANNEL, PARAM.CHANNEL;
        L_TYPE, PARAM.L_TYPE; LOW_CUT, PARAM.LOW_CUT; PV_FTIME, PARAM.PV_FTIME;
        ACK_OPTION, PARAM.ACK_OPTION; ALARM_HYS, PARAM.ALARM_HYS; HI_HI_PRI, PARAM.HI_HI_PRI;
        HI_HI_LIM, PARAM.HI_HI_LIM; HI_PRI, PARAM.HI_PRI; HI_LIM, PARAM.HI_LIM; LO_PRI, PARAM.LO_PRI;
        LO_LIM, PARAM.LO_LIM; LO_LO_PRI, PARAM.LO_LO_PRI; LO_LO_LIM, PARAM.LO_LO_LIM;
    }
}

VARIABLE __l_type {
    LABEL "Linearization";
    HELP "Direct passes the channel's value on. Indirect maps XD_SCALE onto OUT_SCALE, in a line or by the"
         " square root.";
    CLASS CONTAINED;
    HANDLING READ & WRITE;
    GROUP SCALING;
    WRITE_MODE MAN;
    TYPE ENUMERATED (1) {
        DEFAULT_VALUE 0;
        { 0, "Not set" },
        { 1, "Direct" },
        { 2, "Indirect" },
        { 3, "Indirect square root" }
    }
}

VARIABLE __low_cut {
    LABEL "Low cutoff";
    HELP "With the Low cutoff option, a value below this one becomes zero.";
    CLASS CONTAINED;
    HANDLING READ & WRITE;
    GROUP SCALING;
    TYPE FLOAT { DEFAULT_VALUE 0; }
}

__field_val LIKE RECORD __value_float_record {
    LABEL "Field value";
    HELP "The channel's value in percent of XD_SCALE, before linearization and filtering.";
    HANDLING READ;
    GROUP PROCESS;
    CONSTANT_UNIT "%";
}
