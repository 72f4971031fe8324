/* LL: Lead-lag. */

BLOCK __lead_lag {
    LABEL "Lead-lag";
    HELP "Dynamic compensation with a lead and a lag.";
    KIND LL;
    ITEM_ID 0x80020770;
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
        LAG_TIME, __lag_time;
        LEAD_TIME, __lead_time;
        BAL_TIME, __bal_time;
        OUTAGE_LIM, __outage_lim;
        UPDATE_EVT, __update_evt;
        BLOCK_ALM, __block_alm;
    }
    PARAMETER_LISTS {
        VIEW_1, __ll_view_1;
        VIEW_2, __ll_view_2;
        VIEW_3, __ll_view_3;
        VIEW_4, __ll_view_4;
    }
    UNIT_ITEMS {
        __ll_out_range_unit
    }
}

UNIT __ll_out_range_unit {
    PARAM.OUT_RANGE.UNITS_INDEX :
        PARAM.OUT, PARAM.IN
}

VARIABLE_LIST __ll_view_1 {
    ASSUMED "its members";
    MEMBERS {
        ST_REV, PARAM.ST_REV; MODE_BLK, PARAM.MODE_BLK; BLOCK_ERR, PARAM.BLOCK_ERR; OUT, PARAM.OUT;
    }
}

VARIABLE_LIST __ll_view_2 {
    ASSUMED "its members";
    MEMBERS {
        ST_REV, PARAM.ST_REV; OUT_RANGE, PARAM.OUT_RANGE; GRANT_DENY, PARAM.GRANT_DENY;
    }
}

VARIABLE_LIST __ll_view_3 {
    ASSUMED "its members";
    MEMBERS {
        ST_REV, PARAM.ST_REV; MODE_BLK, PARAM.MODE_BLK; BLOCK_ERR, PARAM.BLOCK_ERR; OUT, PARAM.OUT;
        IN, PARAM.IN; FOLLOW, PARAM.FOLLOW;
    }
}

VARIABLE_LIST __ll_view_4 {
    ASSUMED "its members";
    MEMBERS {
        ST_REV, PARAM.ST_REV; STRATEGY, PARAM.STRATEGY; ALERT_KEY, PARAM.ALERT_KEY;
        STATUS_OPTS, PARAM.STATUS_OPTS; LAG_TIME, PARAM.LAG_TIME; LEAD_TIME, PARAM.LEAD_TIME;
        BAL_TIME, PARAM.BAL_TIME; OUTAGE_LIM, PARAM.OUTAGE_LIM;
    }
}

VARIABLE __lag_time {
    LABEL "Lag time";
    HELP "The time constant of the lag.";
    CLASS CONTAINED;
    HANDLING READ & WRITE;
    GROUP TUNING;
    CONSTANT_UNIT "s";
    TYPE FLOAT { MIN_VALUE 0; DEFAULT_VALUE 0; }
}

VARIABLE __lead_time {
    LABEL "Lead time";
    HELP "The time constant of the lead.";
    CLASS CONTAINED;
    HANDLING READ & WRITE;
    GROUP TUNING;
    CONSTANT_UNIT "s";
    TYPE FLOAT { MIN_VALUE 0; DEFAULT_VALUE 0; }
}
