/* ML: Manual loader. */

BLOCK __manual_loader_block {
    LABEL "Manual loader";
    HELP "Lets an operator or a host set an output.";
    KIND ML;
    ITEM_ID 0x80020270;
    MODES OOS & MAN & ROUT;
    PARAMETERS {
        ST_REV, __st_rev;
        TAG_DESC, __tag_desc;
        STRATEGY, __strategy;
        ALERT_KEY, __alert_key;
        MODE_BLK, __mode_blk_ml;
        BLOCK_ERR, __block_err;
        PV, __pv;
        OUT, __out;
        PV_SCALE, __pv_scale;
        OUT_SCALE, __out_scale;
        GRANT_DENY, __grant_deny;
        CONTROL_OPTS, __control_opts;
        STATUS_OPTS, __status_opts;
        IN, __in;
        PV_FTIME, __pv_ftime;
        BKCAL_IN, __bkcal_in;
        OUT_HI_LIM, __out_hi_lim;
        OUT_LO_LIM, __out_lo_lim;
        ROUT_IN, __rout_in;
        SHED_OPT, __shed_opt;
        ROUT_OUT, __rout_out;
        TRK_SCALE, __trk_scale;
        TRK_IN_D, __trk_in_d;
        TRK_VAL, __trk_val;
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
        VIEW_1, __ml_view_1;
        VIEW_2, __ml_view_2;
        VIEW_3, __ml_view_3;
        VIEW_4, __ml_view_4;
    }
    UNIT_ITEMS {
        __ml_pv_scale_unit, __ml_out_scale_unit, __ml_trk_scale_unit
    }
}

UNIT __ml_pv_scale_unit {
    PARAM.PV_SCALE.UNITS_INDEX :
        PARAM.PV, PARAM.IN, PARAM.HI_HI_LIM, PARAM.HI_LIM, PARAM.LO_LIM, PARAM.LO_LO_LIM, PARAM.HI_HI_ALM,
        PARAM.HI_ALM, PARAM.LO_ALM, PARAM.LO_LO_ALM
}

UNIT __ml_out_scale_unit {
    PARAM.OUT_SCALE.UNITS_INDEX :
        PARAM.OUT, PARAM.BKCAL_IN, PARAM.OUT_HI_LIM, PARAM.OUT_LO_LIM, PARAM.ROUT_IN, PARAM.ROUT_OUT
}

UNIT __ml_trk_scale_unit {
    PARAM.TRK_SCALE.UNITS_INDEX :
        PARAM.TRK_VAL
}

VARIABLE_LIST __ml_view_1 {
    ASSUMED "its members";
    MEMBERS {
        ST_REV, PARAM.ST_REV; MODE_BLK, PARAM.MODE_BLK; BLOCK_ERR, PARAM.BLOCK_ERR; PV, PARAM.PV;
        OUT, PARAM.OUT; TRK_IN_D, PARAM.TRK_IN_D; TRK_VAL, PARAM.TRK_VAL; ALARM_SUM, PARAM.ALARM_SUM;
    }
}

VARIABLE_LIST __ml_view_2 {
    ASSUMED "its members";
    MEMBERS {
        ST_REV, PARAM.ST_REV; PV_SCALE, PARAM.PV_SCALE; OUT_SCALE, PARAM.OUT_SCALE;
        GRANT_DENY, PARAM.GRANT_DENY; OUT_HI_LIM, PARAM.OUT_HI_LIM; OUT_LO_LIM, PARAM.OUT_LO_LIM;
    }
}

VARIABLE_LIST __ml_view_3 {
    ASSUMED "its members";
    MEMBERS {
        ST_REV, PARAM.ST_REV; MODE_BLK, PARAM.MODE_BLK; BLOCK_ERR, PARAM.BLOCK_ERR; PV, PARAM.PV;
        OUT, PARAM.OUT; IN, PARAM.IN; BKCAL_IN, PARAM.BKCAL_IN; ROUT_IN, PARAM.ROUT_IN;
        ROUT_OUT, PARAM.ROUT_OUT; TRK_IN_D, PARAM.TRK_IN_D; TRK_VAL, PARAM.TRK_VAL;
        ALARM_SUM, PARAM.ALARM_SUM;
    }
}

VARIABLE_LIST __ml_view_4 {
    ASSUMED "its members";
    MEMBERS {
        ST_REV, PARAM.ST_REV; STRATEGY, PARAM.STRATEGY; ALERT_KEY, PARAM.ALERT_KEY;
        CONTROL_OPTS, PARAM.CONTROL_OPTS; STATUS_OPTS, PARAM.STATUS_OPTS; PV_FTIME, PARAM.PV_FTIME;
        SHED_OPT, PARAM.SHED_OPT; TRK_SCALE, PARAM.TRK_SCALE; ACK_OPTION, PARAM.ACK_OPTION;
        ALARM_HYS, PARAM.ALARM_HYS; HI_HI_PRI, PARAM.HI_HI_PRI; HI_HI_LIM, PARAM.HI_HI_LIM;
        HI_PRI, PARAM.HI_PRI; HI_LIM, PARAM.HI_LIM; LO_PRI, PARAM.LO_PRI; LO_LIM, PARAM.LO_LIM;
        LO_LO_PRI, PARAM.LO_LO_PRI; LO_LO_LIM, PARAM.LO_LO_LIM;
    }
}

__mode_blk_ml LIKE RECORD __mode_blk {
    REDEFINE DEFAULT_VALUE (0x80, 0x80, 0x91, 0x10);
}
