/* DT: Dead time. */

BLOCK __deadtime {
    LABEL "Dead time";
    HELP "Delays a signal.";
    KIND DT;
    ITEM_ID 0x80020790;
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
        IN, __in;
        FOLLOW, __follow;
        DEAD_TIME, __dead_time;
        BAL_TIME, __bal_time;
        OUTAGE_LIM, __outage_lim;
        UPDATE_EVT, __update_evt;
        BLOCK_ALM, __block_alm;
    }
    PARAMETER_LISTS {
        VIEW_1, __dt_view_1;
        VIEW_2, __dt_view_2;
        VIEW_3, __dt_view_3;
        VIEW_4, __dt_view_4;
    }
    UNIT_ITEMS {
        __dt_out_range_unit
    }
}

UNIT __dt_out_range_unit {
    PARAM.OUT_RANGE.UNITS_INDEX :
        PARAM.OUT, PARAM.IN
}

VARIABLE_LIST __dt_view_1 {
    ASSUMED "its members";
    MEMBERS {
        ST_REV, PARAM.ST_REV; MODE_BLK, PARAM.MODE_BLK; BLOCK_ERR, PARAM.BLOCK_ERR; OUT, PARAM.OUT;
    }
}

VARIABLE_LIST __dt_view_2 {
    ASSUMED "its members";
    MEMBERS {
        ST_REV, PARAM.ST_REV; OUT_RANGE, PARAM.OUT_RANGE; GRANT_DENY, PARAM.GRANT_DENY;
    }
}

VARIABLE_LIST __dt_view_3 {
    ASSUMED "its members";
    MEMBERS {
        ST_REV, PARAM.ST_REV; MODE_BLK, PARAM.MODE_BLK; BLOCK_ERR, PARAM.BLOCK_ERR; OUT, PARAM.OUT;
        IN, PARAM.IN; FOLLOW, PARAM.FOLLOW; DEAD_TIME, PARAM.DEAD_TIME;
    }
}

VARIABLE_LIST __dt_view_4 {
    ASSUMED "its members";
    MEMBERS {
        ST_REV, PARAM.ST_REV; STRATEGY, PARAM.STRATEGY; ALERT_KEY, PARAM.ALERT_KEY;
        STATUS_OPTS, PARAM.STATUS_OPTS; BAL_TIME, PARAM.BAL_TIME; OUTAGE_LIM, PARAM.OUTAGE_LIM;
    }
}

__dead_time LIKE RECORD __value_float_record {
    LABEL "Dead time";
    HELP "How long the input is delayed.";
    CLASS INPUT & DYNAMIC;
    GROUP PROCESS;
    CONSTANT_UNIT "s";
}
