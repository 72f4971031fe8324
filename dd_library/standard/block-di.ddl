/* DI: Discrete input. */

BLOCK __discrete_input_block {
    LABEL "Discrete input";
    HELP "Reads an on or off signal.";
    KIND DI;
    ITEM_ID 0x80020210;
    PROFILE 0x0103;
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
        SIMULATE_D, __simulate_d;
        XD_STATE, __xd_state;
        OUT_STATE, __out_state;
        GRANT_DENY, __grant_deny;
        IO_OPTS, __io_opts;
        STATUS_OPTS, __status_opts;
        CHANNEL, __channel;
        PV_FTIME, __pv_ftime;
        FIELD_VAL_D, __field_val_d;
        UPDATE_EVT, __update_evt;
        BLOCK_ALM, __block_alm;
        ALARM_SUM, __alarm_sum;
        ACK_OPTION, __ack_option;
        DISC_PRI, __disc_pri;
        DISC_LIM, __disc_lim;
        DISC_ALM, __disc_alm;
    }
    PARAMETER_LISTS {
        VIEW_1, __di_view_1;
        VIEW_2, __di_view_2;
        VIEW_3, __di_view_3;
        VIEW_4, __di_view_4;
    }
}

VARIABLE_LIST __di_view_1 {
    ASSUMED "its members";
    MEMBERS {
        ST_REV, PARAM.ST_REV; MODE_BLK, PARAM.MODE_BLK; BLOCK_ERR, PARAM.BLOCK_ERR; PV_D, PARAM.PV_D;
        OUT_D, PARAM.OUT_D; FIELD_VAL_D, PARAM.FIELD_VAL_D; ALARM_SUM, PARAM.ALARM_SUM;
    }
}

VARIABLE_LIST __di_view_2 {
    ASSUMED "its members";
    MEMBERS {
        ST_REV, PARAM.ST_REV; XD_STATE, PARAM.XD_STATE; OUT_STATE, PARAM.OUT_STATE;
        GRANT_DENY, PARAM.GRANT_DENY;
    }
}

VARIABLE_LIST __di_view_3 {
    ASSUMED "its members";
    MEMBERS {
        ST_REV, PARAM.ST_REV; MODE_BLK, PARAM.MODE_BLK; BLOCK_ERR, PARAM.BLOCK_ERR; PV_D, PARAM.PV_D;
        OUT_D, PARAM.OUT_D; FIELD_VAL_D, PARAM.FIELD_VAL_D; ALARM_SUM, PARAM.ALARM_SUM;
    }
}

VARIABLE_LIST __di_view_4 {
    ASSUMED "its members";
    MEMBERS {
        ST_REV, PARAM.ST_REV; STRATEGY, PARAM.STRATEGY; ALERT_KEY, PARAM.ALERT_KEY;
        IO_OPTS, PARAM.IO_OPTS; STATUS_OPTS, PARAM.STATUS_OPTS; CHANNEL, PARAM.CHANNEL;
        PV_FTIME, PARAM.PV_FTIME; ACK_OPTION, PARAM.ACK_OPTION; DISC_PRI, PARAM.DISC_PRI;
        DISC_LIM, PARAM.DISC_LIM;
    }
}

__field_val_d LIKE RECORD __value_discrete_record {
    LABEL "Field value";
    HELP "The channel's state, before inversion and filtering.";
    HANDLING READ;
    GROUP PROCESS;
}

VARIABLE __disc_pri {
    LABEL "Discrete alarm priority";
    HELP "0 switches the alarm off, 1 keeps it in the device, 2 to 7 report it as advice and 8 to 15 as "
         "critical.";
    CLASS CONTAINED;
    HANDLING READ & WRITE;
    GROUP ALARMS;
    TYPE UNSIGNED_INTEGER (1) { MAX_VALUE 15; DEFAULT_VALUE 0; }
}

VARIABLE __disc_lim {
    LABEL "Discrete alarm state";
    HELP "The state that raises the discrete alarm.";
    CLASS CONTAINED;
    HANDLING READ & WRITE;
    GROUP ALARMS;
    TYPE UNSIGNED_INTEGER (1) { DEFAULT_VALUE 0; }
}

__disc_alm LIKE RECORD __alarm_discrete_record {
    LABEL "Discrete alarm";
    HELP "Active while the value equals DISC_LIM.";
    GROUP ALARMS;
}
