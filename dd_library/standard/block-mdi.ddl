/* MDI: Multiple discrete input. */

BLOCK __mdi_block {
    LABEL "Multiple discrete input";
    HELP "Brings in eight discrete values.";
    KIND MDI;
    ITEM_ID 0x80020970;
    MODES OOS & MAN & AUTO;
    PARAMETERS {
        ST_REV, __st_rev;
        TAG_DESC, __tag_desc;
        STRATEGY, __strategy;
        ALERT_KEY, __alert_key;
        MODE_BLK, __mode_blk_ai;
        BLOCK_ERR, __block_err;
        CHANNEL, __channel;
        OUT_D1, __out_d1;
        OUT_D2, __out_d2;
        OUT_D3, __out_d3;
        OUT_D4, __out_d4;
        OUT_D5, __out_d5;
        OUT_D6, __out_d6;
        OUT_D7, __out_d7;
        OUT_D8, __out_d8;
        UPDATE_EVT, __update_evt;
        BLOCK_ALM, __block_alm;
    }
    PARAMETER_LISTS {
        VIEW_1, __mdi_view_1;
        VIEW_2, __mdi_view_2;
        VIEW_3, __mdi_view_3;
        VIEW_4, __mdi_view_4;
    }
}

VARIABLE_LIST __mdi_view_1 {
    ASSUMED "its members";
    MEMBERS {
        ST_REV, PARAM.ST_REV; MODE_BLK, PARAM.MODE_BLK; BLOCK_ERR, PARAM.BLOCK_ERR; OUT_D1, PARAM.OUT_D1;
        OUT_D2, PARAM.OUT_D2; OUT_D3, PARAM.OUT_D3; OUT_D4, PARAM.OUT_D4; OUT_D5, PARAM.OUT_D5;
        OUT_D6, PARAM.OUT_D6; OUT_D7, PARAM.OUT_D7; OUT_D8, PARAM.OUT_D8;
    }
}

VARIABLE_LIST __mdi_view_2 {
    ASSUMED "its members";
    MEMBERS {
        ST_REV, PARAM.ST_REV;
    }
}

VARIABLE_LIST __mdi_view_3 {
    ASSUMED "its members";
    MEMBERS {
        ST_REV, PARAM.ST_REV; MODE_BLK, PARAM.MODE_BLK; BLOCK_ERR, PARAM.BLOCK_ERR; OUT_D1, PARAM.OUT_D1;
        OUT_D2, PARAM.OUT_D2; OUT_D3, PARAM.OUT_D3; OUT_D4, PARAM.OUT_D4; OUT_D5, PARAM.OUT_D5;
        OUT_D6, PARAM.OUT_D6; OUT_D7, PARAM.OUT_D7; OUT_D8, PARAM.OUT_D8;
    }
}

VARIABLE_LIST __mdi_view_4 {
    ASSUMED "its members";
    MEMBERS {
        ST_REV, PARAM.ST_REV; STRATEGY, PARAM.STRATEGY; ALERT_KEY, PARAM.ALERT_KEY;
        CHANNEL, PARAM.CHANNEL;
    }
}

__out_d1 LIKE RECORD __value_discrete_record {
    LABEL "Output 1";
    HELP "The block's discrete output number 1.";
    CLASS OUTPUT & DYNAMIC;
    GROUP PROCESS;
    WRITE_MODE MAN;
}

__out_d2 LIKE RECORD __value_discrete_record {
    LABEL "Output 2";
    HELP "The block's discrete output number 2.";
    CLASS OUTPUT & DYNAMIC;
    GROUP PROCESS;
    WRITE_MODE MAN;
}

__out_d3 LIKE RECORD __value_discrete_record {
    LABEL "Output 3";
    HELP "The block's discrete output number 3.";
    CLASS OUTPUT & DYNAMIC;
    GROUP PROCESS;
    WRITE_MODE MAN;
}

__out_d4 LIKE RECORD __value_discrete_record {
    LABEL "Output 4";
    HELP "The block's discrete output number 4.";
    CLASS OUTPUT & DYNAMIC;
    GROUP PROCESS;
    WRITE_MODE MAN;
}

__out_d5 LIKE RECORD __value_discrete_record {
    LABEL "Output 5";
    HELP "The block's discrete output number 5.";
    CLASS OUTPUT & DYNAMIC;
    GROUP PROCESS;
    WRITE_MODE MAN;
}

__out_d6 LIKE RECORD __value_discrete_record {
    LABEL "Output 6";
    HELP "The block's discrete output number 6.";
    CLASS OUTPUT & DYNAMIC;
    GROUP PROCESS;
    WRITE_MODE MAN;
}

__out_d7 LIKE RECORD __value_discrete_record {
    LABEL "Output 7";
    HELP "The block's discrete output number 7.";
    CLASS OUTPUT & DYNAMIC;
    GROUP PROCESS;
    WRITE_MODE MAN;
}

__out_d8 LIKE RECORD __value_discrete_record {
    LABEL "Output 8";
    HELP "The block's discrete output number 8.";
    CLASS OUTPUT & DYNAMIC;
    GROUP PROCESS;
    WRITE_MODE MAN;
}
