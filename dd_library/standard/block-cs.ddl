/* CS: Control selector. */

BLOCK __control_selector_block {
    LABEL "Control selector";
    HELP "Chooses the highest, lowest or middle of three controllers.";
    KIND CS;
    ITEM_ID 0x800202F0;
    PROFILE 0x010A;
    MODES OOS & MAN & AUTO;
    PARAMETERS {
        ST_REV, __st_rev;
        TAG_DESC, __tag_desc;
        STRATEGY, __strategy;
        ALERT_KEY, __alert_key;
        MODE_BLK, __mode_blk_ai;
        BLOCK_ERR, __block_err;
        OUT, __out;
        OUT_SCALE, __out_scale;
        GRANT_DENY, __grant_deny;
        STATUS_OPTS, __status_opts;
        SEL_1, __sel_1;
        SEL_2, __sel_2;
        SEL_3, __sel_3;
        SEL_TYPE, __sel_type;
        BKCAL_IN, __bkcal_in;
        OUT_HI_LIM, __out_hi_lim;
        OUT_LO_LIM, __out_lo_lim;
        BKCAL_SEL_1, __bkcal_sel_1;
        BKCAL_SEL_2, __bkcal_sel_2;
        BKCAL_SEL_3, __bkcal_sel_3;
        UPDATE_EVT, __update_evt;
        BLOCK_ALM, __block_alm;
    }
    PARAMETER_LISTS {
        VIEW_1, __cs_view_1;
        VIEW_2, __cs_view_2;
        VIEW_3, __cs_view_3;
        VIEW_4, __cs_view_4;
    }
    UNIT_ITEMS {
        __cs_out_scale_unit
    }
}

UNIT __cs_out_scale_unit {
    PARAM.OUT_SCALE.UNITS_INDEX :
        PARAM.OUT, PARAM.BKCAL_IN, PARAM.OUT_HI_LIM, PARAM.OUT_LO_LIM, PARAM.SEL_1, PARAM.SEL_2,
        PARAM.SEL_3, PARAM.BKCAL_SEL_1, PARAM.BKCAL_SEL_2, PARAM.BKCAL_SEL_3
}

VARIABLE_LIST __cs_view_1 {
    ASSUMED "its members";
    MEMBERS {
        ST_REV, PARAM.ST_REV; MODE_BLK, PARAM.MODE_BLK; BLOCK_ERR, PARAM.BLOCK_ERR; OUT, PARAM.OUT;
    }
}

VARIABLE_LIST __cs_view_2 {
    ASSUMED "its members";
    MEMBERS {
        ST_REV, PARAM.ST_REV; OUT_SCALE, PARAM.OUT_SCALE; GRANT_DENY, PARAM.GRANT_DENY;
        OUT_HI_LIM, PARAM.OUT_HI_LIM; OUT_LO_LIM, PARAM.OUT_LO_LIM;
    }
}

VARIABLE_LIST __cs_view_3 {
    ASSUMED "its members";
    MEMBERS {
        ST_REV, PARAM.ST_REV; MODE_BLK, PARAM.MODE_BLK; BLOCK_ERR, PARAM.BLOCK_ERR; OUT, PARAM.OUT;
        SEL_1, PARAM.SEL_1; SEL_2, PARAM.SEL_2; SEL_3, PARAM.SEL_3; BKCAL_IN, PARAM.BKCAL_IN;
        BKCAL_SEL_1, PARAM.BKCAL_SEL_1; BKCAL_SEL_2, PARAM.BKCAL_SEL_2; BKCAL_SEL_3, PARAM.BKCAL_SEL_3;
    }
}

VARIABLE_LIST __cs_view_4 {
    ASSUMED "its members";
    MEMBERS {
        ST_REV, PARAM.ST_REV; STRATEGY, PARAM.STRATEGY; ALERT_KEY, PARAM.ALERT_KEY;
        STATUS_OPTS, PARAM.STATUS_OPTS; SEL_TYPE, PARAM.SEL_TYPE;
    }
}

__sel_1 LIKE RECORD __value_float_record {
    LABEL "Selector input 1";
    HELP "The output of one of the controllers to choose from.";
    CLASS INPUT & DYNAMIC;
    GROUP PROCESS;
}

__sel_2 LIKE RECORD __value_float_record {
    LABEL "Selector input 2";
    HELP "The output of one of the controllers to choose from.";
    CLASS INPUT & DYNAMIC;
    GROUP PROCESS;
}

__sel_3 LIKE RECORD __value_float_record {
    LABEL "Selector input 3";
    HELP "The output of one of the controllers to choose from.";
    CLASS INPUT & DYNAMIC;
    GROUP PROCESS;
}

VARIABLE __sel_type {
    LABEL "Selection";
    HELP "Which of the inputs goes to the output.";
    CLASS CONTAINED;
    HANDLING READ & WRITE;
    GROUP OPTIONS;
    WRITE_MODE MAN;
    TYPE ENUMERATED (1) {
        DEFAULT_VALUE 0;
        { 0, "Not set" },
        { 1, "High" },
        { 2, "Low" },
        { 3, "Middle" }
    }
}

__bkcal_sel_1 LIKE RECORD __value_float_record {
    LABEL "Back calculation output 1";
    HELP "Goes to BKCAL_IN of the controller on SEL_1.";
    CLASS OUTPUT & DYNAMIC;
    HANDLING READ;
    GROUP PROCESS;
}

__bkcal_sel_2 LIKE RECORD __value_float_record {
    LABEL "Back calculation output 2";
    HELP "Goes to BKCAL_IN of the controller on SEL_2.";
    CLASS OUTPUT & DYNAMIC;
    HANDLING READ;
    GROUP PROCESS;
}

__bkcal_sel_3 LIKE RECORD __value_float_record {
    LABEL "Back calculation output 3";
    HELP "Goes to BKCAL_IN of the controller on SEL_3.";
    CLASS OUTPUT & DYNAMIC;
    HANDLING READ;
    GROUP PROCESS;
}
