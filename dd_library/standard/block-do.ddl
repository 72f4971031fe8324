/* DO: Discrete output. */

BLOCK __discrete_output_block {
    LABEL "Discrete output";
    HELP "Sends a state to an on-off actuator.";
    KIND DO;
    ITEM_ID 0x80020230;
    PROFILE 0x0104;
    MODES OOS & MAN & AUTO & CAS & RCAS;
    PARAMETERS {
        ST_REV, __st_rev;
        TAG_DESC, __tag_desc;
        STRATEGY, __strategy;
        ALERT_KEY, __alert_key;
        MODE_BLK, __mode_blk_ao;
        BLOCK_ERR, __block_err;
        PV_D, __pv_d;
        SP_D, __sp_d;
        OUT_D, __out_d;
        SIMULATE_D, __simulate_d;
        PV_STATE, __pv_state;
        XD_STATE, __xd_state;
        GRANT_DENY, __grant_deny;
        IO_OPTS, __io_opts;
        STATUS_OPTS, __status_opts;
        READBACK_D, __readback_d;
        CAS_IN_D, __cas_in_d;
        CHANNEL, __channel;
        FSTATE_TIME, __fstate_time;
        FSTATE_VAL_D, __fstate_val_d;
        BKCAL_OUT_D, __bkcal_out_d;
        RCAS_IN_D, __rcas_in_d;
        SHED_OPT, __shed_opt;
        RCAS_OUT_D, __rcas_out_d;
        UPDATE_EVT, __update_evt;
        BLOCK_ALM, __block_alm;
    }
    PARAMETER_LISTS {
        VIEW_1, __do_view_1;
        VIEW_2, __do_view_2;
        VIEW_3, __do_view_3;
        VIEW_4, __do_view_4;
    }
}

VARIABLE_LIST __do_view_1 {
    ASSUMED "its members";
    MEMBERS {
        ST_REV, PARAM.ST_REV; MODE_BLK, PARAM.MODE_BLK; BLOCK_ERR, PARAM.BLOCK_ERR; PV_D, PARAM.PV_D;
        SP_D, PARAM.SP_D; OUT_D, PARAM.OUT_D; READBACK_D, PARAM.READBACK_D; CAS_IN_D, PARAM.CAS_IN_D;
    }
}

VARIABLE_LIST __do_view_2 {
    ASSUMED "its members";
    MEMBERS {
        ST_REV, PARAM.ST_REV; PV_STATE, PARAM.PV_STATE; XD_STATE, PARAM.XD_STATE;
        GRANT_DENY, PARAM.GRANT_DENY;
    }
}

VARIABLE_LIST __do_view_3 {
    ASSUMED "its members";
    MEMBERS {
        ST_REV, PARAM.ST_REV; MODE_BLK, PARAM.MODE_BLK; BLOCK_ERR, PARAM.BLOCK_ERR; PV_D, PARAM.PV_D;
        SP_D, PARAM.SP_D; OUT_D, PARAM.OUT_D; READBACK_D, PARAM.READBACK_D; CAS_IN_D, PARAM.CAS_IN_D;
        BKCAL_OUT_D, PARAM.BKCAL_OUT_D; RCAS_IN_D, PARAM.RCAS_IN_D; RCAS_OUT_D, PARAM.RCAS_OUT_D;
    }
}

VARIABLE_LIST __do_view_4 {
    ASSUMED "its members";
    MEMBERS {
        ST_REV, PARAM.ST_REV; STRATEGY, PARAM.STRATEGY; ALERT_KEY, PARAM.ALERT_KEY;
        IO_OPTS, PARAM.IO_OPTS; STATUS_OPTS, PARAM.STATUS_OPTS; CHANNEL, PARAM.CHANNEL;
        FSTATE_TIME, PARAM.FSTATE_TIME; FSTATE_VAL_D, PARAM.FSTATE_VAL_D; SHED_OPT, PARAM.SHED_OPT;
    }
}

__readback_d LIKE RECORD __value_discrete_record {
    LABEL "Readback";
    HELP "The state that the actuator reports.";
    HANDLING READ;
    GROUP PROCESS;
}

VARIABLE __fstate_val_d {
    LABEL "Fault state value";
    HELP "The state to take in the fault state, with the option Fault state to value.";
    CLASS CONTAINED;
    HANDLING READ & WRITE;
    GROUP OPTIONS;
    TYPE UNSIGNED_INTEGER (1) { DEFAULT_VALUE 0; }
}
