/* MAO: Multiple analog output. */

BLOCK __mao_block {
    LABEL "Multiple analog output";
    HELP "Sends out eight analog values.";
    KIND MAO;
    ITEM_ID 0x800209D0;
    MODES OOS & AUTO;
    PARAMETERS {
        ST_REV, __st_rev;
        TAG_DESC, __tag_desc;
        STRATEGY, __strategy;
        ALERT_KEY, __alert_key;
        MODE_BLK, __mode_blk_mao;
        BLOCK_ERR, __block_err;
        CHANNEL, __channel;
        IN_1, __in_1;
        IN_2, __in_2;
        IN_3, __in_3;
        IN_4, __in_4;
        IN_5, __in_5;
        IN_6, __in_6;
        IN_7, __in_7;
        IN_8, __in_8;
        MO_OPTS, __mo_opts;
        FSTATE_TIME, __fstate_time;
        FSTATE_VAL1, __fstate_val1;
        FSTATE_VAL2, __fstate_val2;
        FSTATE_VAL3, __fstate_val3;
        FSTATE_VAL4, __fstate_val4;
        FSTATE_VAL5, __fstate_val5;
        FSTATE_VAL6, __fstate_val6;
        FSTATE_VAL7, __fstate_val7;
        FSTATE_VAL8, __fstate_val8;
        FSTATE_STATUS, __fstate_status;
        UPDATE_EVT, __update_evt;
        BLOCK_ALM, __block_alm;
    }
    PARAMETER_LISTS {
        VIEW_1, __mao_view_1;
        VIEW_2, __mao_view_2;
        VIEW_3, __mao_view_3;
        VIEW_4, __mao_view_4;
    }
}

VARIABLE_LIST __mao_view_1 {
    ASSUMED "its members";
    MEMBERS {
        ST_REV, PARAM.ST_REV; MODE_BLK, PARAM.MODE_BLK; BLOCK_ERR, PARAM.BLOCK_ERR; IN_1, PARAM.IN_1;
        IN_2, PARAM.IN_2; IN_3, PARAM.IN_3; IN_4, PARAM.IN_4; IN_5, PARAM.IN_5; IN_6, PARAM.IN_6;
        IN_7, PARAM.IN_7; IN_8, PARAM.IN_8;
    }
}

VARIABLE_LIST __mao_view_2 {
    ASSUMED "its members";
    MEMBERS {
        ST_REV, PARAM.ST_REV;
    }
}

VARIABLE_LIST __mao_view_3 {
    ASSUMED "its members";
    MEMBERS {
        ST_REV, PARAM.ST_REV; MODE_BLK, PARAM.MODE_BLK; BLOCK_ERR, PARAM.BLOCK_ERR; IN_1, PARAM.IN_1;
        IN_2, PARAM.IN_2; IN_3, PARAM.IN_3; IN_4, PARAM.IN_4; IN_5, PARAM.IN_5; IN_6, PARAM.IN_6;
        IN_7, PARAM.IN_7; IN_8, PARAM.IN_8; FSTATE_STATUS, PARAM.FSTATE_STATUS;
    }
}

VARIABLE_LIST __mao_view_4 {
    ASSUMED "its members";
    MEMBERS {
        ST_REV, PARAM.ST_REV; STRATEGY, PARAM.STRATEGY; ALERT_KEY, PARAM.ALERT_KEY;
        CHANNEL, PARAM.CHANNEL; MO_OPTS, PARAM.MO_OPTS; FSTATE_TIME, PARAM.FSTATE_TIME;
        FSTATE_VAL1, PARAM.FSTATE_VAL1; FSTATE_VAL2, PARAM.FSTATE_VAL2; FSTATE_VAL3, PARAM.FSTATE_VAL3;
        FSTATE_VAL4, PARAM.FSTATE_VAL4; FSTATE_VAL5, PARAM.FSTATE_VAL5; FSTATE_VAL6, PARAM.FSTATE_VAL6;
        FSTATE_VAL7, PARAM.FSTATE_VAL7; FSTATE_VAL8, PARAM.FSTATE_VAL8;
    }
}

__in_5 LIKE RECORD __value_float_record {
    LABEL "Input 5";
    HELP "The block's analog input number 5.";
    CLASS INPUT & DYNAMIC;
    GROUP PROCESS;
}

__in_6 LIKE RECORD __value_float_record {
    LABEL "Input 6";
    HELP "The block's analog input number 6.";
    CLASS INPUT & DYNAMIC;
    GROUP PROCESS;
}

__in_7 LIKE RECORD __value_float_record {
    LABEL "Input 7";
    HELP "The block's analog input number 7.";
    CLASS INPUT & DYNAMIC;
    GROUP PROCESS;
}

__in_8 LIKE RECORD __value_float_record {
    LABEL "Input 8";
    HELP "The block's analog input number 8.";
    CLASS INPUT & DYNAMIC;
    GROUP PROCESS;
}

VARIABLE __fstate_val1 {
    LABEL "Fault state value 1";
    HELP "The value of point 1 in its fault state.";
    CLASS CONTAINED;
    HANDLING READ & WRITE;
    GROUP OPTIONS;
    TYPE FLOAT { DEFAULT_VALUE 0; }
}

VARIABLE __fstate_val2 {
    LABEL "Fault state value 2";
    HELP "The value of point 2 in its fault state.";
    CLASS CONTAINED;
    HANDLING READ & WRITE;
    GROUP OPTIONS;
    TYPE FLOAT { DEFAULT_VALUE 0; }
}

VARIABLE __fstate_val3 {
    LABEL "Fault state value 3";
    HELP "The value of point 3 in its fault state.";
    CLASS CONTAINED;
    HANDLING READ & WRITE;
    GROUP OPTIONS;
    TYPE FLOAT { DEFAULT_VALUE 0; }
}

VARIABLE __fstate_val4 {
    LABEL "Fault state value 4";
    HELP "The value of point 4 in its fault state.";
    CLASS CONTAINED;
    HANDLING READ & WRITE;
    GROUP OPTIONS;
    TYPE FLOAT { DEFAULT_VALUE 0; }
}

VARIABLE __fstate_val5 {
    LABEL "Fault state value 5";
    HELP "The value of point 5 in its fault state.";
    CLASS CONTAINED;
    HANDLING READ & WRITE;
    GROUP OPTIONS;
    TYPE FLOAT { DEFAULT_VALUE 0; }
}

VARIABLE __fstate_val6 {
    LABEL "Fault state value 6";
    HELP "The value of point 6 in its fault state.";
    CLASS CONTAINED;
    HANDLING READ & WRITE;
    GROUP OPTIONS;
    TYPE FLOAT { DEFAULT_VALUE 0; }
}

VARIABLE __fstate_val7 {
    LABEL "Fault state value 7";
    HELP "The value of point 7 in its fault state.";
    CLASS CONTAINED;
    HANDLING READ & WRITE;
    GROUP OPTIONS;
    TYPE FLOAT { DEFAULT_VALUE 0; }
}

VARIABLE __fstate_val8 {
    LABEL "Fault state value 8";
    HELP "The value of point 8 in its fault state.";
    CLASS CONTAINED;
    HANDLING READ & WRITE;
    GROUP OPTIONS;
    TYPE FLOAT { DEFAULT_VALUE 0; }
}
