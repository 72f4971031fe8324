/* SC: Signal characterizer. */

BLOCK __signal_characterizer {
    LABEL "Signal characterizer";
    HELP "Maps inputs through a curve of up to 21 points.";
    KIND SC;
    ITEM_ID 0x80020750;
    MODES OOS & MAN & AUTO;
    PARAMETERS {
        ST_REV, __st_rev;
        TAG_DESC, __tag_desc;
        STRATEGY, __strategy;
        ALERT_KEY, __alert_key;
        MODE_BLK, __mode_blk_ai;
        BLOCK_ERR, __block_err;
        OUT_1, __out_1;
        OUT_2, __out_2;
        X_RANGE, __x_range;
        Y_RANGE, __y_range;
        GRANT_DENY, __grant_deny;
        IN_1, __in_1;
        IN_2, __in_2;
        SWAP_2, __swap_2;
        CURVE_X, __curve_x;
        CURVE_Y, __curve_y;
        UPDATE_EVT, __update_evt;
        BLOCK_ALM, __block_alm;
    }
    PARAMETER_LISTS {
        VIEW_1, __sc_view_1;
        VIEW_2, __sc_view_2;
        VIEW_3, __sc_view_3;
        VIEW_4, __sc_view_4;
    }
    UNIT_ITEMS {
        __sc_x_range_unit, __sc_y_range_unit
    }
}

UNIT __sc_x_range_unit {
    PARAM.X_RANGE.UNITS_INDEX :
        PARAM.IN_1, PARAM.CURVE_X
}

UNIT __sc_y_range_unit {
    PARAM.Y_RANGE.UNITS_INDEX :
        PARAM.OUT_1, PARAM.CURVE_Y
}

VARIABLE_LIST __sc_view_1 {
    ASSUMED "its members";
    MEMBERS {
        ST_REV, PARAM.ST_REV; MODE_BLK, PARAM.MODE_BLK; BLOCK_ERR, PARAM.BLOCK_ERR; OUT_1, PARAM.OUT_1;
        OUT_2, PARAM.OUT_2;
    }
}

VARIABLE_LIST __sc_view_2 {
    ASSUMED "its members";
    MEMBERS {
        ST_REV, PARAM.ST_REV; X_RANGE, PARAM.X_RANGE; Y_RANGE, PARAM.Y_RANGE;
        GRANT_DENY, PARAM.GRANT_DENY;
    }
}

VARIABLE_LIST __sc_view_3 {
    ASSUMED "its members";
    MEMBERS {
        ST_REV, PARAM.ST_REV; MODE_BLK, PARAM.MODE_BLK; BLOCK_ERR, PARAM.BLOCK_ERR; OUT_1, PARAM.OUT_1;
        OUT_2, PARAM.OUT_2; IN_1, PARAM.IN_1; IN_2, PARAM.IN_2;
    }
}

VARIABLE_LIST __sc_view_4 {
    ASSUMED "its members";
    MEMBERS {
        ST_REV, PARAM.ST_REV; STRATEGY, PARAM.STRATEGY; ALERT_KEY, PARAM.ALERT_KEY; SWAP_2, PARAM.SWAP_2;
    }
}

__x_range LIKE RECORD __scale_record {
    LABEL "X scale";
    HELP "The range and unit of the curve's inputs.";
    GROUP SCALING;
    WRITE_MODE OOS;
    DEFAULT_VALUE (100, 0, 1342, 1);
}

__y_range LIKE RECORD __scale_record {
    LABEL "Y scale";
    HELP "The range and unit of the curve's outputs.";
    GROUP SCALING;
    WRITE_MODE OOS;
    DEFAULT_VALUE (100, 0, 1342, 1);
}

VARIABLE __swap_2 {
    LABEL "Swap axes for input 2";
    HELP "With Swap, the second input goes through the curve backwards.";
    CLASS CONTAINED;
    HANDLING READ & WRITE;
    GROUP OPTIONS;
    WRITE_MODE OOS;
    TYPE ENUMERATED (1) {
        DEFAULT_VALUE 1;
        { 1, "No swap" },
        { 2, "Swap" }
    }
}

ARRAY __curve_x {
    LABEL "Curve X values";
    HELP "The points' inputs, rising. Points that are not used are infinite.";
    GROUP SCALING;
    WRITE_MODE OOS;
    TYPE __float_element;
    NUMBER_OF_ELEMENTS 21;
    DEFAULT_VALUE INFINITY;
}

ARRAY __curve_y {
    LABEL "Curve Y values";
    HELP "The points' outputs. Points that are not used are infinite.";
    GROUP SCALING;
    WRITE_MODE OOS;
    TYPE __float_element;
    NUMBER_OF_ELEMENTS 21;
    DEFAULT_VALUE INFINITY;
}
