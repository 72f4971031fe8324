/* MAI: Multiple analog input. */

BLOCK __mai_block {
    LABEL "Multiple analog input";
    HELP "Brings in eight analog values.";
    KIND MAI;
    ITEM_ID 0x800209B0;
    PROFILE 0x0130;
    MODES OOS & MAN & AUTO;
    PARAMETERS {
        ST_REV, __st_rev;
        TAG_DESC, __tag_desc;
        STRATEGY, __strategy;
        ALERT_KEY, __alert_key;
        MODE_BLK, __mode_blk_ai;
        BLOCK_ERR, __block_err;
        CHANNEL, __channel;
        OUT_1, __out_1;
        OUT_2, __out_2;
        OUT_3, __out_3;
        OUT_4, __out_4;
        OUT_5, __out_5;
        OUT_6, __out_6;
        OUT_7, __out_7;
        OUT_8, __out_8;
        UPDATE_EVT, __update_evt;
        BLOCK_ALM, __block_alm;
    }
    PARAMETER_LISTS {
        VIEW_1, __mai_view_1;
        VIEW_2, __mai_view_2;
        VIEW_3, __mai_view_3;
        VIEW_4, __mai_view_4;
    }
}

VARIABLE_LIST __mai_view_1 {
    ASSUMED "its members";
    MEMBERS {
        ST_REV, PARAM.ST_REV; MODE_BLK, PARAM.MODE_BLK; BLOCK_ERR, PARAM.BLOCK_ERR; OUT_1, PARAM.OUT_1;
        OUT_2, PARAM.OUT_2; OUT_3, PARAM.OUT_3; OUT_4, PARAM.OUT_4; OUT_5, PARAM.OUT_5;
        OUT_6, PARAM.OUT_6; OUT_7, PARAM.OUT_7; OUT_8, PARAM.OUT_8;
    }
}

VARIABLE_LIST __mai_view_2 {
    ASSUMED "its members";
    MEMBERS {
        ST_REV, PARAM.ST_REV;
    }
}

VARIABLE_LIST __mai_view_3 {
    ASSUMED "its members";
    MEMBERS {
        ST_REV, PARAM.ST_REV; MODE_BLK, PARAM.MODE_BLK; BLOCK_ERR, PARAM.BLOCK_ERR; OUT_1, PARAM.OUT_1;
        OUT_2, PARAM.OUT_2; OUT_3, PARAM.OUT_3; OUT_4, PARAM.OUT_4; OUT_5, PARAM.OUT_5;
        OUT_6, PARAM.OUT_6; OUT_7, PARAM.OUT_7; OUT_8, PARAM.OUT_8;
    }
}

VARIABLE_LIST __mai_view_4 {
    ASSUMED "its members";
    MEMBERS {
        ST_REV, PARAM.ST_REV; STRATEGY, PARAM.STRATEGY; ALERT_KEY, PARAM.ALERT_KEY;
        CHANNEL, PARAM.CHANNEL;
    }
}

__out_3 LIKE RECORD __value_float_record {
    LABEL "Output 3";
    HELP "The block's analog output number 3.";
    CLASS OUTPUT & DYNAMIC;
    GROUP PROCESS;
    WRITE_MODE MAN;
}

__out_4 LIKE RECORD __value_float_record {
    LABEL "Output 4";
    HELP "The block's analog output number 4.";
    CLASS OUTPUT & DYNAMIC;
    GROUP PROCESS;
    WRITE_MODE MAN;
}

__out_5 LIKE RECORD __value_float_record {
    LABEL "Output 5";
    HELP "The block's analog output number 5.";
    CLASS OUTPUT & DYNAMIC;
    GROUP PROCESS;
    WRITE_MODE MAN;
}

__out_6 LIKE RECORD __value_float_record {
    LABEL "Output 6";
    HELP "The block's analog output number 6.";
    CLASS OUTPUT & DYNAMIC;
    GROUP PROCESS;
    WRITE_MODE MAN;
}

__out_7 LIKE RECORD __value_float_record {
    LABEL "Output 7";
    HELP "The block's analog output number 7.";
    CLASS OUTPUT & DYNAMIC;
    GROUP PROCESS;
    WRITE_MODE MAN;
}

__out_8 LIKE RECORD __value_float_record {
    LABEL "Output 8";
    HELP "The block's analog output number 8.";
    CLASS OUTPUT & DYNAMIC;
    GROUP PROCESS;
    WRITE_MODE MAN;
}
