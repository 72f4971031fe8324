/* IS: Input selector. */

BLOCK __input_selector {
    LABEL "Input selector";
    HELP "Chooses one of four measurements, or their average.";
    KIND IS;
    ITEM_ID 0x80028070;
    PROFILE 0x0126;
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
        IN_1, __in_1;
        IN_2, __in_2;
        IN_3, __in_3;
        IN_4, __in_4;
        DISABLE_1, __disable_1;
        DISABLE_2, __disable_2;
        DISABLE_3, __disable_3;
        DISABLE_4, __disable_4;
        SELECT_TYPE, __select_type;
        MIN_GOOD, __min_good;
        SELECTED, __selected;
        OP_SELECT, __op_select;
        UPDATE_EVT, __update_evt;
        BLOCK_ALM, __block_alm;
    }
    PARAMETER_LISTS {
        VIEW_1, __is_view_1;
        VIEW_2, __is_view_2;
        VIEW_3, __is_view_3;
        VIEW_4, __is_view_4;
    }
    UNIT_ITEMS {
        __is_out_range_unit
    }
}

UNIT __is_out_range_unit {
    PARAM.OUT_RANGE.UNITS_INDEX :
        PARAM.OUT, PARAM.IN_1, PARAM.IN_2, PARAM.IN_3, PARAM.IN_4
}

VARIABLE_LIST __is_view_1 {
    ASSUMED "its members";
    MEMBERS {
        ST_REV, PARAM.ST_REV; MODE_BLK, PARAM.MODE_BLK; BLOCK_ERR, PARAM.BLOCK_ERR; OUT, PARAM.OUT;
        SELECTED, PARAM.SELECTED;
    }
}

VARIABLE_LIST __is_view_2 {
    ASSUMED "its members";
    MEMBERS {
        ST_REV, PARAM.ST_REV; OUT_RANGE, PARAM.OUT_RANGE; GRANT_DENY, PARAM.GRANT_DENY;
    }
}

VARIABLE_LIST __is_view_3 {
    ASSUMED "its members";
    MEMBERS {
        ST_REV, PARAM.ST_REV; MODE_BLK, PARAM.MODE_BLK; BLOCK_ERR, PARAM.BLOCK_ERR; OUT, PARAM.OUT;
        IN_1, PARAM.IN_1; IN_2, PARAM.IN_2; IN_3, PARAM.IN_3; IN_4, PARAM.IN_4;
        DISABLE_1, PARAM.DISABLE_1; DISABLE_2, PARAM.DISABLE_2; DISABLE_3, PARAM.DISABLE_3;
        DISABLE_4, PARAM.DISABLE_4; SELECTED, PARAM.SELECTED; OP_SELECT, PARAM.OP_SELECT;
    }
}

VARIABLE_LIST __is_view_4 {
    ASSUMED "its members";
    MEMBERS {
        ST_REV, PARAM.ST_REV; STRATEGY, PARAM.STRATEGY; ALERT_KEY, PARAM.ALERT_KEY;
        STATUS_OPTS, PARAM.STATUS_OPTS; SELECT_TYPE, PARAM.SELECT_TYPE; MIN_GOOD, PARAM.MIN_GOOD;
    }
}

__disable_1 LIKE RECORD __value_discrete_record {
    LABEL "Disable input 1";
    HELP "Takes IN_1 out of the selection.";
    CLASS INPUT & DYNAMIC;
    GROUP PROCESS;
    MEMBERS { REDEFINE VALUE, __disable_value; }
}

__disable_2 LIKE RECORD __value_discrete_record {
    LABEL "Disable input 2";
    HELP "Takes IN_2 out of the selection.";
    CLASS INPUT & DYNAMIC;
    GROUP PROCESS;
    MEMBERS { REDEFINE VALUE, __disable_value; }
}

__disable_3 LIKE RECORD __value_discrete_record {
    LABEL "Disable input 3";
    HELP "Takes IN_3 out of the selection.";
    CLASS INPUT & DYNAMIC;
    GROUP PROCESS;
    MEMBERS { REDEFINE VALUE, __disable_value; }
}

__disable_4 LIKE RECORD __value_discrete_record {
    LABEL "Disable input 4";
    HELP "Takes IN_4 out of the selection.";
    CLASS INPUT & DYNAMIC;
    GROUP PROCESS;
    MEMBERS { REDEFINE VALUE, __disable_value; }
}

VARIABLE __select_type {
    LABEL "Selection";
    HELP "How the output is chosen from the usable inputs.";
    CLASS CONTAINED;
    HANDLING READ & WRITE;
    GROUP OPTIONS;
    TYPE ENUMERATED (1) {
        { 1, "First good" },
        { 2, "Minimum" },
        { 3, "Maximum" },
        { 4, "Middle" },
        { 5, "Average" }
    }
}

VARIABLE __min_good {
    LABEL "Least good inputs";
    HELP "With fewer usable inputs than this, the output is bad.";
    CLASS CONTAINED;
    HANDLING READ & WRITE;
    GROUP OPTIONS;
    TYPE UNSIGNED_INTEGER (1) { DEFAULT_VALUE 0; }
}

__selected LIKE RECORD __value_discrete_record {
    LABEL "Selected input";
    HELP "The number of the input in use; for an average, how many are.";
    CLASS OUTPUT & DYNAMIC;
    HANDLING READ;
    GROUP PROCESS;
}

__op_select LIKE RECORD __value_discrete_record {
    LABEL "Operator's selection";
    HELP "Forces one input to the output.";
    CLASS INPUT & DYNAMIC;
    GROUP PROCESS;
    MEMBERS { REDEFINE VALUE, __op_select_value; }
}
