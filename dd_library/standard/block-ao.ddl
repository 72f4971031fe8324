/* AO: Analog output. */

BLOCK __analog_output_block {
    LABEL "Analog output";
    HELP "Sends a setpoint to an actuator, and reports back to the controller.";
    KIND AO;
    ITEM_ID 0x800201F0;
    PROFILE 0x0102;
    MODES OOS & MAN & AUTO & CAS & RCAS;
    PARAMETERS {
        ST_REV, __st_rev;
        TAG_DESC, __tag_desc;
        STRATEGY, __strategy;
        ALERT_KEY, __alert_key;
        MODE_BLK, __mode_blk_ao;
        BLOCK_ERR, __block_err;
        PV, __pv;
        SP, __sp;
        OUT, __out;
        SIMULATE, __simulate;
        PV_SCALE, __pv_scale;
        XD_SCALE, __xd_scale;
        GRANT_DENY, __grant_deny;
        IO_OPTS, __io_opts;
        STATUS_OPTS, __status_opts;
        READBACK, __readback;
        CAS_IN, __cas_in;
        SP_RATE_DN, __sp_rate_dn;
        SP_RATE_UP, __sp_rate_up;
        SP_HI_LIM, __sp_hi_lim;
        SP_LO_LIM, __sp_lo_lim;
        CHANNEL, __channel;
        FSTATE_TIME, __fstate_time;
        FSTATE_VAL, __fstate_val;
        BKCAL_OUT, __bkcal_out;
        RCAS_IN, __rcas_in;
        SHED_OPT, __shed_opt;
        RCAS_OUT, __rcas_out;
        UPDATE_EVT, __update_evt;
        BLOCK_ALM, __block_alm;
    }
    PARAMETER_LISTS {
        VIEW_1, __ao_view_1;
        VIEW_2, __ao_view_2;
        VIEW_3, __ao_view_3;
        VIEW_4, __ao_view_4;
    }
    UNIT_ITEMS {
        __ao_pv_scale_unit, __ao_xd_scale_unit
    }
}

UNIT __ao_pv_scale_unit {
    PARAM.PV_SCALE.UNITS_INDEX :
        PARAM.PV, PARAM.FSTATE_VAL, PARAM.SP, PARAM.CAS_IN, PARAM.SP_HI_LIM, PARAM.SP_LO_LIM,
        PARAM.BKCAL_OUT, PARAM.RCAS_IN, PARAM.RCAS_OUT
}

UNIT __ao_xd_scale_unit {
    PARAM.XD_SCALE.UNITS_INDEX :
        PARAM.OUT, PARAM.READBACK, PARAM.SIMULATE.SIMULATE_VALUE, PARAM.SIMULATE.TRANSDUCER_VALUE
}

VARIABLE_LIST __ao_view_1 {
    ASSUMED "its members";
    MEMBERS {
        ST_REV, PARAM.ST_REV; MODE_BLK, PARAM.MODE_BLK; BLOCK_ERR, PARAM.BLOCK_ERR; PV, PARAM.PV;
        SP, PARAM.SP; OUT, PARAM.OUT; READBACK, PARAM.READBACK; CAS_IN, PARAM.CAS_IN;
    }
}

VARIABLE_LIST __ao_view_2 {
    ASSUMED "its members";
    MEMBERS {
        ST_REV, PARAM.ST_REV; PV_SCALE, PARAM.PV_SCALE; XD_SCALE, PARAM.XD_SCALE;
        GRANT_DENY, PARAM.GRANT_DENY; SP_HI_LIM, PARAM.SP_HI_LIM; SP_LO_LIM, PARAM.SP_LO_LIM;
    }
}

VARIABLE_LIST __ao_view_3 {
    ASSUMED "its members";
    MEMBERS {
        ST_REV, PARAM.ST_REV; MODE_BLK, PARAM.MODE_BLK; BLOCK_ERR, PARAM.BLOCK_ERR; PV, PARAM.PV;
        SP, PARAM.SP; OUT, PARAM.OUT; READBACK, PARAM.READBACK; CAS_IN, PARAM.CAS_IN;
        BKCAL_OUT, PARAM.BKCAL_OUT; RCAS_IN, PARAM.RCAS_IN; RCAS_OUT, PARAM.RCAS_OUT;
    }
}

VARIABLE_LIST __ao_view_4 {
    ASSUMED "its members";
    MEMBERS {
        ST_REV, PARAM.ST_REV; STRATEGY, PARAM.STRATEGY; ALERT_KEY, PARAM.ALERT_KEY;
        IO_OPTS, PARAM.IO_OPTS; STATUS_OPTS, PARAM.STATUS_OPTS; SP_RATE_DN, PARAM.SP_RATE_DN;
        SP_RATE_UP, PARAM.SP_RATE_UP; CHANNEL, PARAM.CHANNEL; FSTATE_TIME, PARAM.FSTATE_TIME;
        FSTATE_VAL, PARAM.FSTATE_VAL; SHED_OPT, PARAM.SHED_OPT;
    }
}

__readback LIKE RECORD __value_float_record {
    LABEL "Readback";
    HELP "The position that the actuator reports, in the units of XD_SCALE.";
    HANDLING READ;
    GROUP PROCESS;
}

VARIABLE __fstate_val {
    LABEL "Fault state value";
    HELP "The setpoint in the fault state, with the option Fault state to value.";
    CLASS CONTAINED;
    HANDLING READ & WRITE;
    GROUP OPTIONS;
    TYPE FLOAT { DEFAULT_VALUE 0; }
}
