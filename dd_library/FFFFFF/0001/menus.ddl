/* The generic positioner's menus. The valve's setpoint and readback are those of its AO block. */

MENU process_variables_root_menu_valve {
    LABEL "Valve";
    STYLE WINDOW;
    ITEMS { position_gauge, COLUMNBREAK, travel_chart, ROWBREAK, output_group }
}

MENU output_group {
    LABEL "Analog output block";
    STYLE GROUP;
    ITEMS {
        __analog_output_block[0].PARAM.MODE_BLK.ACTUAL,
        __analog_output_block[0].PARAM.OUT.VALUE (READ_ONLY), COLUMNBREAK,
        __analog_output_block[0].PARAM.SP.VALUE (READ_ONLY),
        __analog_output_block[0].PARAM.READBACK.VALUE
    }
}

MENU device_root_menu_valve {
    LABEL "Calibration";
    STYLE WINDOW;
    ITEMS { __mode_group, ROWBREAK, stops_group, COLUMNBREAK, position_gauge }
}

MENU stops_group {
    LABEL "Travel";
    STYLE GROUP;
    ITEMS {
        "The calibration drives the valve to both of its stops.",
        travel_calibration, PARAM.TRAVEL_CAL_STATE, SEPARATOR,
        PARAM.STOP_CLOSED, PARAM.STOP_OPEN, PARAM.TRAVEL_TIME
    }
}

MENU diagnostic_root_menu_valve {
    LABEL "Diagnostics";
    STYLE WINDOW;
    ITEMS { __block_state_group }
}

MENU device_root_menu_resource {
    LABEL "Device";
    STYLE WINDOW;
    ITEMS { identity_page, __protection_page }
}

MENU identity_page {
    LABEL "Identity";
    STYLE PAGE;
    ITEMS { __identity_group }
}

CHART position_gauge {
    LABEL "Position";
    TYPE GAUGE;
    HEIGHT SMALL;
    WIDTH SMALL;
    MEMBERS { LINE_1, position_line; }
}

CHART travel_chart {
    LABEL "The last two minutes";
    TYPE STRIP;
    LENGTH 120000;
    MEMBERS { LINE_1, demand_line; LINE_2, position_line; }
}

SOURCE position_line {
    LABEL "Position";
    MEMBERS { SHOWN, PARAM.TRAVEL_POSITION; }
    Y_AXIS travel_axis;
}

SOURCE demand_line {
    LABEL "Demand";
    MEMBERS { SHOWN, __analog_output_block[0].PARAM.OUT.VALUE; }
    Y_AXIS travel_axis;
}

AXIS travel_axis {
    LABEL "Travel";
    MIN_VALUE 0;
    MAX_VALUE 100;
}
