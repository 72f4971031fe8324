/* MDO: Multiple discrete output. */

BLOCK __mdo_block {
    LABEL "Multiple discrete output";
    HELP "Sends out eight discrete values.";
    KIND MDO;
    ITEM_ID 0x80020990;
    MODES OOS & AUTO;
    PARAMETERS {
        ST_REV, __st_rev;
        TAG_DESC, __tag_desc;
        STRATEGY, __strategy;
        ALERT_KEY, __alert_key;
        MODE_BLK, __mode_blk_mao;
        BLOCK_ERR, __block_err;
        CHANNEL, __channel;
        IN_D1, __in_d1;
        IN_D2, __in_d2;
        IN_D3, __in_d3;
        IN_D4, __in_d4;
        IN_D5, __in_d5;
        IN_D6, __in_d6;
        IN_D7, __in_d7;
        IN_D8, __in_d8;
        MO_OPTS, __mo_opts;
        FSTATE_TIME, __fstate_time;
        FSTATE_VAL_D1, __fstate_val_d1;
        FSTATE_VAL_D2, __fstate_val_d2;
        FSTATE_VAL_D3, __fstate_val_d3;
        FSTATE_VAL_D4, __fstate_val_d4;
        FSTATE_VAL_D5, __fstate_val_d5;
        FSTATE_VAL_D6, __fstate_val_d6;
        FSTATE_VAL_D7, __fstate_val_d7;
        FSTATE_VAL_D8, __fstate_val_d8;
        FSTATE_STATUS, __fstate_status;
        UPDATE_EVT, __update_evt;
        BLOCK_ALM, __block_alm;
    }
    PARAMETER_LISTS {
        VIEW_1, __mdo_view_1;
        VIEW_2, __mdo_view_2;
        VIEW_3, __mdo_view_3;
        VIEW_4, __mdo_view_4;
    }
}

VARIABLE_LIST __mdo_view_1 {
    ASSUMED "its members";
    MEMBERS {
        ST_REV, PARAM.ST_REV; MODE_BLK, PARAM.MODE_BLK; BLOCK_ERR, PARAM.BLOCK_ERR; IN_D1, PARAM.IN_D1;
        IN_D2, PARAM.IN_D2; IN_D3, PARAM.IN_D3; IN_D4, PARAM.IN_D4; IN_D5, PARAM.IN_D5;
        IN_D6, PARAM.IN_D6; IN_D7, PARAM.IN_D7; IN_D8, PARAM.IN_D8;
    }
}

VARIABLE_LIST __mdo_view_2 {
    ASSUMED "its members";
    MEMBERS {
        ST_REV, PARAM.ST_REV;
    }
}

VARIABLE_LIST __mdo_view_3 {
    ASSUMED "its members";
    MEMBERS {
        ST_REV, PARAM.ST_REV; MODE_BLK, PARAM.MODE_BLK; BLOCK_ERR, PARAM.BLOCK_ERR; IN_D1, PARAM.IN_D1;
        IN_D2, PARAM.IN_D2; IN_D3, PARAM.IN_D3; IN_D4, PARAM.IN_D4; IN_D5, PARAM.IN_D5;
        IN_D6, PARAM.IN_D6; IN_D7, PARAM.IN_D7; IN_D8, PARAM.IN_D8; FSTATE_STATUS, PARAM.FSTATE_STATUS;
    }
}

VARIABLE_LIST __mdo_view_4 {
    ASSUMED "its members";
    MEMBERS {
        ST_REV, PARAM.ST_REV; STRATEGY, PARAM.STRATEGY; ALERT_KEY, PARAM.ALERT_KEY;
        CHANNEL, PARAM.CHANNEL; MO_OPTS, PARAM.MO_OPTS; FSTATE_TIME, PARAM.FSTATE_TIME;
        FSTATE_VAL_D1, PARAM.FSTATE_VAL_D1; FSTATE_VAL_D2, PARAM.FSTATE_VAL_D2;
        FSTATE_VAL_D3, PARAM.FSTATE_VAL_D3; FSTATE_VAL_D4, PARAM.FSTATE_VAL_D4;
        FSTATE_VAL_D5, PARAM.FSTATE_VAL_D5; FSTATE_VAL_D6, PARAM.FSTATE_VAL_D6;
        FSTATE_VAL_D7, PARAM.FSTATE_VAL_D7; FSTATE_VAL_D8, PARAM.FSTATE_VAL_D8;
    }
}

__in_d5 LIKE RECORD __value_discrete_record {
    LABEL "Input 5";
    HELP "The block's discrete input number 5.";
    CLASS INPUT & DYNAMIC;
    GROUP PROCESS;
}

__in_d6 LIKE RECORD __value_discrete_record {
    LABEL "Input 6";
    HELP "The block's discrete input number 6.";
    CLASS INPUT & DYNAMIC;
    GROUP PROCESS;
}

__in_d7 LIKE RECORD __value_discrete_record {
    LABEL "Input 7";
    HELP "The block's discrete input number 7.";
    CLASS INPUT & DYNAMIC;
    GROUP PROCESS;
}

__in_d8 LIKE RECORD __value_discrete_record {
    LABEL "Input 8";
    HELP "The block's discrete input number 8.";
    CLASS INPUT & DYNAMIC;
    GROUP PROCESS;
}

VARIABLE __fstate_val_d1 {
    LABEL "Fault state value 1";
    HELP "The state of point 1 in its fault state.";
    CLASS CONTAINED;
    HANDLING READ & WRITE;
    GROUP OPTIONS;
    TYPE UNSIGNED_INTEGER (1) { DEFAULT_VALUE 0; }
}

VARIABLE __fstate_val_d2 {
    LABEL "Fault state value 2";
    HELP "The state of point 2 in its fault state.";
    CLASS CONTAINED;
    HANDLING READ & WRITE;
    GROUP OPTIONS;
    TYPE UNSIGNED_INTEGER (1) { DEFAULT_VALUE 0; }
}

VARIABLE __fstate_val_d3 {
    LABEL "Fault state value 3";
    HELP "The state of point 3 in its fault state.";
    CLASS CONTAINED;
    HANDLING READ & WRITE;
    GROUP OPTIONS;
    TYPE UNSIGNED_INTEGER (1) { DEFAULT_VALUE 0; }
}

VARIABLE __fstate_val_d4 {
    LABEL "Fault state value 4";
    HELP "The state of point 4 in its fault state.";
    CLASS CONTAINED;
    HANDLING READ & WRITE;
    GROUP OPTIONS;
    TYPE UNSIGNED_INTEGER (1) { DEFAULT_VALUE 0; }
}

VARIABLE __fstate_val_d5 {
    LABEL "Fault state value 5";
    HELP "The state of point 5 in its fault state.";
    CLASS CONTAINED;
    HANDLING READ & WRITE;
    GROUP OPTIONS;
    TYPE UNSIGNED_INTEGER (1) { DEFAULT_VALUE 0; }
}

VARIABLE __fstate_val_d6 {
    LABEL "Fault state value 6";
    HELP "The state of point 6 in its fault state.";
    CLASS CONTAINED;
    HANDLING READ & WRITE;
    GROUP OPTIONS;
    TYPE UNSIGNED_INTEGER (1) { DEFAULT_VALUE 0; }
}

VARIABLE __fstate_val_d7 {
    LABEL "Fault state value 7";
    HELP "The state of point 7 in its fault state.";
    CLASS CONTAINED;
    HANDLING READ & WRITE;
    GROUP OPTIONS;
    TYPE UNSIGNED_INTEGER (1) { DEFAULT_VALUE 0; }
}

VARIABLE __fstate_val_d8 {
    LABEL "Fault state value 8";
    HELP "The state of point 8 in its fault state.";
    CLASS CONTAINED;
    HANDLING READ & WRITE;
    GROUP OPTIONS;
    TYPE UNSIGNED_INTEGER (1) { DEFAULT_VALUE 0; }
}
