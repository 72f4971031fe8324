/* AR: Arithmetic. */

BLOCK __arithmetic {
    LABEL "Arithmetic";
    HELP "Flow compensation and other equations.";
    KIND AR;
    ITEM_ID 0x80020890;
    PROFILE 0x0127;
    MODES OOS & MAN & AUTO;
    PARAMETERS {
        ST_REV, __st_rev;
        TAG_DESC, __tag_desc;
        STRATEGY, __strategy;
        ALERT_KEY, __alert_key;
        MODE_BLK, __mode_blk_ai;
        BLOCK_ERR, __block_err;
        PV, __pv;
        OUT, __out;
        PRE_OUT, __pre_out;
        PV_SCALE, __pv_scale;
        OUT_RANGE, __out_range;
        GRANT_DENY, __grant_deny;
        INPUT_OPTS, __input_opts;
        IN, __in;
        IN_LO, __in_lo;
        IN_1, __in_1;
        IN_2, __in_2;
        IN_3, __in_3;
        RANGE_HI, __range_hi;
        RANGE_LO, __range_lo;
        BIAS_IN_1, __bias_in_1;
        GAIN_IN_1, __gain_in_1;
        BIAS_IN_2, __bias_in_2;
        GAIN_IN_2, __gain_in_2;
        BIAS_IN_3, __bias_in_3;
        GAIN_IN_3, __gain_in_3;
        COMP_HI_LIM, __comp_hi_lim;
        COMP_LO_LIM, __comp_lo_lim;
        ARITH_TYPE, __arith_type;
        BAL_TIME, __bal_time;
        BIAS, __bias;
        GAIN, __gain;
        OUT_HI_LIM, __out_hi_lim;
        OUT_LO_LIM, __out_lo_lim;
        UPDATE_EVT, __update_evt;
        BLOCK_ALM, __block_alm;
    }
    PARAMETER_LISTS {
        VIEW_1, __ar_view_1;
        VIEW_2, __ar_view_2;
        VIEW_3, __ar_view_3;
        VIEW_4, __ar_view_4;
    }
    UNIT_ITEMS {
        __ar_pv_scale_unit, __ar_out_range_unit
    }
}

UNIT __ar_pv_scale_unit {
    PARAM.PV_SCALE.UNITS_INDEX :
        PARAM.PV, PARAM.IN, PARAM.IN_LO, PARAM.RANGE_HI, PARAM.RANGE_LO
}

UNIT __ar_out_range_unit {
    PARAM.OUT_RANGE.UNITS_INDEX :
        PARAM.OUT, PARAM.PRE_OUT, PARAM.OUT_HI_LIM, PARAM.OUT_LO_LIM
}

VARIABLE_LIST __ar_view_1 {
    ASSUMED "its members";
    MEMBERS {
        ST_REV, PARAM.ST_REV; MODE_BLK, PARAM.MODE_BLK; BLOCK_ERR, PARAM.BLOCK_ERR; PV, PARAM.PV;
        OUT, PARAM.OUT; PRE_OUT, PARAM.PRE_OUT;
    }
}

VARIABLE_LIST __ar_view_2 {
    ASSUMED "its members";
    MEMBERS {
        ST_REV, PARAM.ST_REV; PV_SCALE, PARAM.PV_SCALE; OUT_RANGE, PARAM.OUT_RANGE;
        GRANT_DENY, PARAM.GRANT_DENY; OUT_HI_LIM, PARAM.OUT_HI_LIM; OUT_LO_LIM, PARAM.OUT_LO_LIM;
    }
}

VARIABLE_LIST __ar_view_3 {
    ASSUMED "its members";
    MEMBERS {
        ST_REV, PARAM.ST_REV; MODE_BLK, PARAM.MODE_BLK; BLOCK_ERR, PARAM.BLOCK_ERR; PV, PARAM.PV;
        OUT, PARAM.OUT; PRE_OUT, PARAM.PRE_OUT; IN, PARAM.IN; IN_LO, PARAM.IN_LO; IN_1, PARAM.IN_1;
        IN_2, PARAM.IN_2; IN_3, PARAM.IN_3;
    }
}

VARIABLE_LIST __ar_view_4 {
    ASSUMED "its members";
    MEMBERS {
        ST_REV, PARAM.ST_REV; STRATEGY, PARAM.STRATEGY; ALERT_KEY, PARAM.ALERT_KEY;
        INPUT_OPTS, PARAM.INPUT_OPTS; RANGE_HI, PARAM.RANGE_HI; RANGE_LO, PARAM.RANGE_LO;
        BIAS_IN_1, PARAM.BIAS_IN_1; GAIN_IN_1, PARAM.GAIN_IN_1; BIAS_IN_2, PARAM.BIAS_IN_2;
        GAIN_IN_2, PARAM.GAIN_IN_2; BIAS_IN_3, PARAM.BIAS_IN_3; GAIN_IN_3, PARAM.GAIN_IN_3;
        COMP_HI_LIM, PARAM.COMP_HI_LIM; COMP_LO_LIM, PARAM.COMP_LO_LIM; ARITH_TYPE, PARAM.ARITH_TYPE;
        BAL_TIME, PARAM.BAL_TIME; BIAS, PARAM.BIAS; GAIN, PARAM.GAIN;
    }
}

VARIABLE __input_opts {
    LABEL "Input options";
    HELP "Which inputs are used although they are uncertain or bad.";
    CLASS CONTAINED;
    HANDLING READ & WRITE;
    GROUP OPTIONS;
    TYPE BIT_ENUMERATED (2) {
        DEFAULT_VALUE 0;
        { 0x0001, "Use uncertain IN" },
        { 0x0002, "Use uncertain IN_LO" },
        { 0x0004, "Use uncertain IN_1" },
        { 0x0008, "Use bad IN_1" },
        { 0x0010, "Use uncertain IN_2" },
        { 0x0020, "Use bad IN_2" },
        { 0x0040, "Use uncertain IN_3" },
        { 0x0080, "Use bad IN_3" }
    }
}

__in_lo LIKE RECORD __value_float_record {
    LABEL "Low range input";
    HELP "The value from a transmitter for the low end of the range.";
    CLASS INPUT & DYNAMIC;
    GROUP PROCESS;
}

VARIABLE __range_hi {
    LABEL "Range extension high limit";
    HELP "Above it, PV is IN alone.";
    CLASS CONTAINED;
    HANDLING READ & WRITE;
    GROUP SCALING;
    TYPE FLOAT { DEFAULT_VALUE 0; }
}

VARIABLE __range_lo {
    LABEL "Range extension low limit";
    HELP "Below it, PV is IN_LO alone. Between the two limits the inputs are blended.";
    CLASS CONTAINED;
    HANDLING READ & WRITE;
    GROUP SCALING;
    TYPE FLOAT { DEFAULT_VALUE 0; }
}

VARIABLE __bias_in_1 {
    LABEL "Bias of input 1";
    HELP "Added to IN_1 before its gain is applied.";
    CLASS CONTAINED;
    HANDLING READ & WRITE;
    GROUP TUNING;
    TYPE FLOAT { DEFAULT_VALUE 0; }
}

VARIABLE __gain_in_1 {
    LABEL "Gain of input 1";
    HELP "The factor for IN_1 and its bias.";
    CLASS CONTAINED;
    HANDLING READ & WRITE;
    GROUP TUNING;
    TYPE FLOAT { DEFAULT_VALUE 1; }
}

VARIABLE __bias_in_2 {
    LABEL "Bias of input 2";
    HELP "Added to IN_2 before its gain is applied.";
    CLASS CONTAINED;
    HANDLING READ & WRITE;
    GROUP TUNING;
    TYPE FLOAT { DEFAULT_VALUE 0; }
}

VARIABLE __gain_in_2 {
    LABEL "Gain of input 2";
    HELP "The factor for IN_2 and its bias.";
    CLASS CONTAINED;
    HANDLING READ & WRITE;
    GROUP TUNING;
    TYPE FLOAT { DEFAULT_VALUE 1; }
}

VARIABLE __bias_in_3 {
    LABEL "Bias of input 3";
    HELP "Added to IN_3 before its gain is applied.";
    CLASS CONTAINED;
    HANDLING READ & WRITE;
    GROUP TUNING;
    TYPE FLOAT { DEFAULT_VALUE 0; }
}

VARIABLE __gain_in_3 {
    LABEL "Gain of input 3";
    HELP "The factor for IN_3 and its bias.";
    CLASS CONTAINED;
    HANDLING READ & WRITE;
    GROUP TUNING;
    TYPE FLOAT { DEFAULT_VALUE 1; }
}

VARIABLE __comp_hi_lim {
    LABEL "Compensation high limit";
    HELP "The largest factor that PV is multiplied by.";
    CLASS CONTAINED;
    HANDLING READ & WRITE;
    GROUP SCALING;
    TYPE FLOAT { DEFAULT_VALUE INFINITY; }
}

VARIABLE __comp_lo_lim {
    LABEL "Compensation low limit";
    HELP "The smallest factor that PV is multiplied by.";
    CLASS CONTAINED;
    HANDLING READ & WRITE;
    GROUP SCALING;
    TYPE FLOAT { DEFAULT_VALUE -INFINITY; }
}

VARIABLE __arith_type {
    LABEL "Function";
    HELP "The equation that the block works out.";
    CLASS CONTAINED;
    HANDLING READ & WRITE;
    GROUP OPTIONS;
    TYPE ENUMERATED (1) {
        { 1, "Flow compensation, linear" },
        { 2, "Flow compensation, square root" },
        { 3, "Flow compensation, approximate" },
        { 4, "BTU flow" },
        { 5, "Multiply and divide" },
        { 6, "Average" },
        { 7, "Sum" },
        { 8, "Fourth-order polynomial" },
        { 9, "HTG compensated level" }
    }
}
