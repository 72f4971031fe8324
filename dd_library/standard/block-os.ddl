/* OS: Output splitter. */

BLOCK __output_splitter {
    LABEL "Output splitter";
    HELP "Drives two outputs from one setpoint, for split range.";
    KIND OS;
    ITEM_ID 0x80020730;
    PROFILE 0x011C;
    MODES OOS & AUTO & CAS;
    PARAMETERS {
        ST_REV, __st_rev;
        TAG_DESC, __tag_desc;
        STRATEGY, __strategy;
        ALERT_KEY, __alert_key;
        MODE_BLK, __mode_blk_os;
        BLOCK_ERR, __block_err;
        SP, __sp;
        OUT_1, __out_1;
        OUT_2, __out_2;
        OUT_1_RANGE, __out_1_range;
        OUT_2_RANGE, __out_2_range;
        GRANT_DENY, __grant_deny;
        STATUS_OPTS, __status_opts;
        CAS_IN, __cas_in;
        BKCAL_OUT, __bkcal_out;
        IN_ARRAY, __in_array;
        OUT_ARRAY, __out_array;
        LOCKVAL, __lockval;
        BKCAL_IN_1, __bkcal_in_1;
        BKCAL_IN_2, __bkcal_in_2;
        BAL_TIME, __bal_time;
        HYSTVAL, __hystval;
        UPDATE_EVT, __update_evt;
        BLOCK_ALM, __block_alm;
    }
    PARAMETER_LISTS {
        VIEW_1, __os_view_1;
        VIEW_2, __os_view_2;
        VIEW_3, __os_view_3;
        VIEW_4, __os_view_4;
    }
    UNIT_ITEMS {
        __os_out_1_range_unit, __os_out_2_range_unit
    }
}

UNIT __os_out_1_range_unit {
    PARAM.OUT_1_RANGE.UNITS_INDEX :
        PARAM.OUT_1, PARAM.BKCAL_IN_1
}

UNIT __os_out_2_range_unit {
    PARAM.OUT_2_RANGE.UNITS_INDEX :
        PARAM.OUT_2, PARAM.BKCAL_IN_2
}

VARIABLE_LIST __os_view_1 {
    ASSUMED "its members";
    MEMBERS {
        ST_REV, PARAM.ST_REV; MODE_BLK, PARAM.MODE_BLK; BLOCK_ERR, PARAM.BLOCK_ERR; SP, PARAM.SP;
        OUT_1, PARAM.OUT_1; OUT_2, PARAM.OUT_2; CAS_IN, PARAM.CAS_IN;
    }
}

VARIABLE_LIST __os_view_2 {
    ASSUMED "its members";
    MEMBERS {
        ST_REV, PARAM.ST_REV; OUT_1_RANGE, PARAM.OUT_1_RANGE; OUT_2_RANGE, PARAM.OUT_2_RANGE;
        GRANT_DENY, PARAM.GRANT_DENY;
    }
}

VARIABLE_LIST __os_view_3 {
    ASSUMED "its members";
    MEMBERS {
        ST_REV, PARAM.ST_REV; MODE_BLK, PARAM.MODE_BLK; BLOCK_ERR, PARAM.BLOCK_ERR; SP, PARAM.SP;
        OUT_1, PARAM.OUT_1; OUT_2, PARAM.OUT_2; CAS_IN, PARAM.CAS_IN; BKCAL_OUT, PARAM.BKCAL_OUT;
        BKCAL_IN_1, PARAM.BKCAL_IN_1; BKCAL_IN_2, PARAM.BKCAL_IN_2;
    }
}

VARIABLE_LIST __os_view_4 {
    ASSUMED "its members";
    MEMBERS {
        ST_REV, PARAM.ST_REV; STRATEGY, PARAM.STRATEGY; ALERT_KEY, PARAM.ALERT_KEY;
        STATUS_OPTS, PARAM.STATUS_OPTS; IN_ARRAY, PARAM.IN_ARRAY; OUT_ARRAY, PARAM.OUT_ARRAY;
        LOCKVAL, PARAM.LOCKVAL; BAL_TIME, PARAM.BAL_TIME; HYSTVAL, PARAM.HYSTVAL;
    }
}

__mode_blk_os LIKE RECORD __mode_blk {
    REDEFINE DEFAULT_VALUE (0x80, 0x80, 0x8C, 0x0C);
}

__out_1_range LIKE RECORD __scale_record {
    LABEL "Output 1 range";
    HELP "The range and unit in which OUT_1 is shown.";
    GROUP SCALING;
    WRITE_MODE OOS;
    DEFAULT_VALUE (100, 0, 1342, 1);
}

__out_2_range LIKE RECORD __scale_record {
    LABEL "Output 2 range";
    HELP "The range and unit in which OUT_2 is shown.";
    GROUP SCALING;
    WRITE_MODE OOS;
    DEFAULT_VALUE (100, 0, 1342, 1);
}

ARRAY __in_array {
    LABEL "Input points";
    HELP "The setpoints at which output 1, then output 2, start and end.";
    GROUP SCALING;
    WRITE_MODE OOS;
    TYPE __float_element;
    NUMBER_OF_ELEMENTS 4;
}

ARRAY __out_array {
    LABEL "Output points";
    HELP "The values of output 1, then output 2, at the setpoints of IN_ARRAY.";
    GROUP SCALING;
    WRITE_MODE OOS;
    TYPE __float_element;
    NUMBER_OF_ELEMENTS 4;
}

VARIABLE __lockval {
    LABEL "Lock output 1";
    HELP "Whether output 1 stays at its end value while output 2 is working.";
    CLASS CONTAINED;
    HANDLING READ & WRITE;
    GROUP OPTIONS;
    TYPE ENUMERATED (1) {
        DEFAULT_VALUE 0;
        { 0, "Not set" },
        { 1, "No lock" },
        { 2, "Lock" }
    }
}

__bkcal_in_1 LIKE RECORD __value_float_record {
    LABEL "Back calculation input 1";
    HELP "Comes from BKCAL_OUT of the block on OUT_1.";
    CLASS INPUT & DYNAMIC;
    GROUP PROCESS;
}

__bkcal_in_2 LIKE RECORD __value_float_record {
    LABEL "Back calculation input 2";
    HELP "Comes from BKCAL_OUT of the block on OUT_2.";
    CLASS INPUT & DYNAMIC;
    GROUP PROCESS;
}

VARIABLE __hystval {
    LABEL "Hysteresis";
    HELP "Keeps output 1 from jumping to and fro at its end point.";
    CLASS CONTAINED;
    HANDLING READ & WRITE;
    GROUP TUNING;
    TYPE FLOAT { MIN_VALUE 0; DEFAULT_VALUE 0; }
}
