/* BG: Bias and gain. */

BLOCK __bias_gain_block {
    LABEL "Bias and gain";
    HELP "Adds a bias to its input and applies a gain.";
    KIND BG;
    ITEM_ID 0x80020250;
    MODES OOS & MAN & AUTO & CAS & RCAS;
    PARAMETERS {
        ST_REV, __st_rev;
        TAG_DESC, __tag_desc;
        STRATEGY, __strategy;
        ALERT_KEY, __alert_key;
        MODE_BLK, __mode_blk_bg;
        BLOCK_ERR, __block_err;
        SP, __sp;
        OUT, __out;
        OUT_SCALE, __out_scale;
        GRANT_DENY, __grant_deny;
        CONTROL_OPTS, __control_opts;
        STATUS_OPTS, __status_opts;
        IN_1, __in_1;
        CAS_IN, __cas_in;
        SP_RATE_DN, __sp_rate_dn;
        SP_RATE_UP, __sp_rate_up;
        SP_HI_LIM, __sp_hi_lim;
        SP_LO_LIM, __sp_lo_lim;
        GAIN, __gain;
        BAL_TIME, __bal_time;
        BKCAL_IN, __bkcal_in;
        OUT_HI_LIM, __out_hi_lim;
        OUT_LO_LIM, __out_lo_lim;
        BKCAL_OUT, __bkcal_out;
        RCAS_IN, __rcas_in;
        SHED_OPT, __shed_opt;
        RCAS_OUT, __rcas_out;
        TRK_SCALE, __trk_scale;
        TRK_IN_D, __trk_in_d;
        TRK_VAL, __trk_val;
        UPDATE_EVT, __update_evt;
        BLOCK_ALM, __block_alm;
    }
    PARAMETER_LISTS {
        VIEW_1, __bg_view_1;
        VIEW_2, __bg_view_2;
        VIEW_3, __bg_view_3;
        VIEW_4, __bg_view_4;
    }
    UNIT_ITEMS {
        __bg_out_scale_unit, __bg_trk_scale_unit
    }
}

UNIT __bg_out_scale_unit {
    PARAM.OUT_SCALE.UNITS_INDEX :
        PARAM.OUT, PARAM.BKCAL_IN, PARAM.OUT_HI_LIM, PARAM.OUT_LO_LIM, PARAM.SP, PARAM.CAS_IN,
        PARAM.SP_HI_LIM, PARAM.SP_LO_LIM, PARAM.BKCAL_OUT, PARAM.RCAS_IN, PARAM.RCAS_OUT
}

UNIT __bg_trk_scale_unit {
    PARAM.TRK_SCALE.UNITS_INDEX :
        PARAM.TRK_VAL
}

VARIABLE_LIST __bg_view_1 {
    ASSUMED "its members";
    MEMBERS {
        ST_REV, PARAM.ST_REV; MODE_BLK, PARAM.MODE_BLK; BLOCK_ERR, PARAM.BLOCK_ERR; SP, PARAM.SP;
        OUT, PARAM.OUT; CAS_IN, PARAM.CAS_IN; TRK_IN_D, PARAM.TRK_IN_D; TRK_VAL, PARAM.TRK_VAL;
    }
}

VARIABLE_LIST __bg_view_2 {
    ASSUMED "its members";
    MEMBERS {
        ST_REV, PARAM.ST_REV; OUT_SCALE, PARAM.OUT_SCALE; GRANT_DENY, PARAM.GRANT_DENY;
        SP_HI_LIM, PARAM.SP_HI_LIM; SP_LO_LIM, PARAM.SP_LO_LIM; OUT_HI_LIM, PARAM.OUT_HI_LIM;
        OUT_LO_LIM, PARAM.OUT_LO_LIM;
    }
}

VARIABLE_LIST __bg_view_3 {
    ASSUMED "its members";
    MEMBERS {
        ST_REV, PARAM.ST_REV; MODE_BLK, PARAM.MODE_BLK; BLOCK_ERR, PARAM.BLOCK_ERR; SP, PARAM.SP;
        OUT, PARAM.OUT; IN_1, PARAM.IN_1; CAS_IN, PARAM.CAS_IN; BKCAL_IN, PARAM.BKCAL_IN;
        BKCAL_OUT, PARAM.BKCAL_OUT; RCAS_IN, PARAM.RCAS_IN; RCAS_OUT, PARAM.RCAS_OUT;
        TRK_IN_D, PARAM.TRK_IN_D; TRK_VAL, PARAM.TRK_VAL;
    }
}

VARIABLE_LIST __bg_view_4 {
    ASSUMED "its members";
    MEMBERS {
        ST_REV, PARAM.ST_REV; STRATEGY, PARAM.STRATEGY; ALERT_KEY, PARAM.ALERT_KEY;
        CONTROL_OPTS, PARAM.CONTROL_OPTS; STATUS_OPTS, PARAM.STATUS_OPTS; SP_RATE_DN, PARAM.SP_RATE_DN;
        SP_RATE_UP, PARAM.SP_RATE_UP; GAIN, PARAM.GAIN; BAL_TIME, PARAM.BAL_TIME;
        SHED_OPT, PARAM.SHED_OPT; TRK_SCALE, PARAM.TRK_SCALE;
    }
}
