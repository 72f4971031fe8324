/* PD: PD control. */

BLOCK __proportional_derivative_block {
    LABEL "PD control";
    HELP "Proportional and derivative control, with a bias in place of the integral.";
    KIND PD;
    ITEM_ID 0x80020290;
    MODES OOS & MAN & AUTO & CAS & RCAS & ROUT;
    PARAMETERS {
        ST_REV, __st_rev;
        TAG_DESC, __tag_desc;
        STRATEGY, __strategy;
        ALERT_KEY, __alert_key;
        MODE_BLK, __mode_blk_pid;
        BLOCK_ERR, __block_err;
        PV, __pv;
        SP, __sp;
        OUT, __out;
        PV_SCALE, __pv_scale;
        OUT_SCALE, __out_scale;
        GRANT_DENY, __grant_deny;
        CONTROL_OPTS, __control_opts;
        STATUS_OPTS, __status_opts;
        IN, __in;
        PV_FTIME, __pv_ftime;
        BYPASS, __bypass;
        CAS_IN, __cas_in;
        SP_RATE_DN, __sp_rate_dn;
        SP_RATE_UP, __sp_rate_up;
        SP_HI_LIM, __sp_hi_lim;
        SP_LO_LIM, __sp_lo_lim;
        GAIN, __gain;
        BIAS, __bias;
        BAL_TIME, __bal_time;
        RATE, __rate;
        BKCAL_IN, __bkcal_in;
        OUT_HI_LIM, __out_hi_lim;
        OUT_LO_LIM, __out_lo_lim;
        BKCAL_HYS, __bkcal_hys;
        BKCAL_OUT, __bkcal_out;
        RCAS_IN, __rcas_in;
        ROUT_IN, __rout_in;
        SHED_OPT, __shed_opt;
        RCAS_OUT, __rcas_out;
        ROUT_OUT, __rout_out;
        TRK_SCALE, __trk_scale;
        TRK_IN_D, __trk_in_d;
        TRK_VAL, __trk_val;
        FF_VAL, __ff_val;
        FF_SCALE, __ff_scale;
        FF_GAIN, __ff_gain;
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
        DV_HI_PRI, __dv_hi_pri;
        DV_HI_LIM, __dv_hi_lim;
        DV_LO_PRI, __dv_lo_pri;
        DV_LO_LIM, __dv_lo_lim;
        HI_HI_ALM, __hi_hi_alm;
        HI_ALM, __hi_alm;
        LO_ALM, __lo_alm;
        LO_LO_ALM, __lo_lo_alm;
        DV_HI_ALM, __dv_hi_alm;
        DV_LO_ALM, __dv_lo_alm;
    }
    PARAMETER_LISTS {
        VIEW_1, __pd_view_1;
        VIEW_2, __pd_view_2;
        VIEW_3, __pd_view_3;
        VIEW_4, __pd_view_4;
    }
    UNIT_ITEMS {
        __pd_pv_scale_unit, __pd_out_scale_unit, __pd_trk_scale_unit, __pd_ff_scale_unit
    }
}

UNIT __pd_pv_scale_unit {
    PARAM.PV_SCALE.UNITS_INDEX :
        PARAM.PV, PARAM.IN, PARAM.SP, PARAM.CAS_IN, PARAM.SP_HI_LIM, PARAM.SP_LO_LIM, PARAM.BKCAL_OUT,
        PARAM.RCAS_IN, PARAM.RCAS_OUT, PARAM.HI_HI_LIM, PARAM.HI_LIM, PARAM.LO_LIM, PARAM.LO_LO_LIM,
        PARAM.HI_HI_ALM, PARAM.HI_ALM, PARAM.LO_ALM, PARAM.LO_LO_ALM, PARAM.DV_HI_LIM, PARAM.DV_LO_LIM,
        PARAM.DV_HI_ALM, PARAM.DV_LO_ALM
}

UNIT __pd_out_scale_unit {
    PARAM.OUT_SCALE.UNITS_INDEX :
        PARAM.OUT, PARAM.BKCAL_IN, PARAM.OUT_HI_LIM, PARAM.OUT_LO_LIM, PARAM.ROUT_IN, PARAM.ROUT_OUT
}

UNIT __pd_trk_scale_unit {
    PARAM.TRK_SCALE.UNITS_INDEX :
        PARAM.TRK_VAL
}

UNIT __pd_ff_scale_unit {
    PARAM.FF_SCALE.UNITS_INDEX :
        PARAM.FF_VAL
}

VARIABLE_LIST __pd_view_1 {
    ASSUMED "its members";
    MEMBERS {
        ST_REV, PARAM.ST_REV; MODE_BLK, PARAM.MODE_BLK; BLOCK_ERR, PARAM.BLOCK_ERR; PV, PARAM.PV;
        SP, PARAM.SP; OUT, PARAM.OUT; CAS_IN, PARAM.CAS_IN; TRK_IN_D, PARAM.TRK_IN_D;
        TRK_VAL, PARAM.TRK_VAL; ALARM_SUM, PARAM.ALARM_SUM;
    }
}

VARIABLE_LIST __pd_view_2 {
    ASSUMED "its members";
    MEMBERS {
        ST_REV, PARAM.ST_REV; PV_SCALE, PARAM.PV_SCALE; OUT_SCALE, PARAM.OUT_SCALE;
        GRANT_DENY, PARAM.GRANT_DENY; BYPASS, PARAM.BYPASS; SP_HI_LIM, PARAM.SP_HI_LIM;
        SP_LO_LIM, PARAM.SP_LO_LIM; OUT_HI_LIM, PARAM.OUT_HI_LIM; OUT_LO_LIM, PARAM.OUT_LO_LIM;
    }
}

VARIABLE_LIST __pd_view_3 {
    ASSUMED "its members";
    MEMBERS {
        ST_REV, PARAM.ST_REV; MODE_BLK, PARAM.MODE_BLK; BLOCK_ERR, PARAM.BLOCK_ERR; PV, PARAM.PV;
        SP, PARAM.SP; OUT, PARAM.OUT; IN, PARAM.IN; CAS_IN, PARAM.CAS_IN; BKCAL_IN, PARAM.BKCAL_IN;
        BKCAL_OUT, PARAM.BKCAL_OUT; RCAS_IN, PARAM.RCAS_IN; ROUT_IN, PARAM.ROUT_IN;
        RCAS_OUT, PARAM.RCAS_OUT; ROUT_OUT, PARAM.ROUT_OUT; TRK_IN_D, PARAM.TRK_IN_D;
        TRK_VAL, PARAM.TRK_VAL; FF_VAL, PARAM.FF_VAL; ALARM_SUM, PARAM.ALARM_SUM;
    }
}

VARIABLE_LIST __pd_view_4 {
    ASSUMED "its members";
    MEMBERS {
        ST_REV, PARAM.ST_REV; STRATEGY, PARAM.STRATEGY; ALERT_KEY, PARAM.ALERT_KEY;
        CONTROL_OPTS, PARAM.CONTROL_OPTS; STATUS_OPTS, PARAM.STATUS_OPTS; PV_FTIME, PARAM.PV_FTIME;
        SP_RATE_DN, PARAM.SP_RATE_DN; SP_RATE_UP, PARAM.SP_RATE_UP; GAIN, PARAM.GAIN; BIAS, PARAM.BIAS;
        BAL_TIME, PARAM.BAL_TIME; RATE, PARAM.RATE; BKCAL_HYS, PARAM.BKCAL_HYS; SHED_OPT, PARAM.SHED_OPT;
        TRK_SCALE, PARAM.TRK_SCALE; FF_SCALE, PARAM.FF_SCALE; FF_GAIN, PARAM.FF_GAIN;
        ACK_OPTION, PARAM.ACK_OPTION; ALARM_HYS, PARAM.ALARM_HYS; HI_HI_PRI, PARAM.HI_HI_PRI;
        HI_HI_LIM, PARAM.HI_HI_LIM; HI_PRI, PARAM.HI_PRI; HI_LIM, PARAM.HI_LIM; LO_PRI, PARAM.LO_PRI;
        LO_LIM, PARAM.LO_LIM; LO_LO_PRI, PARAM.LO_LO_PRI; LO_LO_LIM, PARAM.LO_LO_LIM;
        DV_HI_PRI, PARAM.DV_HI_PRI; DV_HI_LIM, PARAM.DV_HI_LIM; DV_LO_PRI, PARAM.DV_LO_PRI;
        DV_LO_LIM, PARAM.DV_LO_LIM;
    }
}
