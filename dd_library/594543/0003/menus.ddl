/* The EJA's menus and charts. The manual IM 01C22T02-01E gives the parameters and their use; the
   arrangement is ours. */

MENU process_variables_root_menu_pressure {
    LABEL "Measurement";
    STYLE WINDOW;
    ITEMS {
        pressure_gauge, COLUMNBREAK, pressure_chart, ROWBREAK, PARAM.PRIMARY_VALUE.VALUE,
        PARAM.PRIMARY_VALUE.STATUS, COLUMNBREAK, PARAM.SECONDARY_VALUE.VALUE, PARAM.TERTIARY_VALUE.VALUE
    }
}

MENU device_root_menu_pressure {
    LABEL "Setup";
    STYLE WINDOW;
    ITEMS { range_page, indicator_page, calibration_page, sensor_page }
}

MENU range_page {
    LABEL "Range";
    STYLE PAGE;
    ITEMS {
        "The range and its unit follow XD_SCALE of the AI block on channel 1.", ROWBREAK,
        PARAM.PRIMARY_VALUE_RANGE, COLUMNBREAK,
        PARAM.PRIMARY_VALUE_TYPE, PARAM.SECONDARY_VALUE_UNIT, PARAM.TERTIARY_VALUE_UNIT
    }
}

MENU indicator_page {
    LABEL "Indicator";
    STYLE PAGE;
    ITEMS { PARAM.DISPLAY_MODE, PARAM.DISPLAY_CYCLE, PARAM.EXT_ZERO_ENABLE }
}

MENU calibration_page {
    LABEL "Calibration";
    STYLE PAGE;
    ITEMS { __mode_group, ROWBREAK, points_group, COLUMNBREAK, __calibration_record_group }
}

MENU points_group {
    LABEL "Calibration points";
    STYLE GROUP;
    ITEMS {
        PARAM.TRIM_MODE (READ_ONLY), PARAM.CAL_POINT_LO (READ_ONLY), PARAM.CAL_POINT_HI (READ_ONLY),
        PARAM.CAL_MIN_SPAN, PARAM.CAL_UNIT
    }
}

MENU sensor_page {
    LABEL "Sensor";
    STYLE PAGE;
    ITEMS { PARAM.MODEL, PARAM.SENSOR_TYPE, PARAM.SENSOR_SN, COLUMNBREAK, PARAM.SENSOR_RANGE }
}

MENU diagnostic_root_menu_pressure {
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
    ITEMS { __identity_group, COLUMNBREAK, PARAM.SOFT_REV, PARAM.SOFT_DESC }
}

MENU diagnostic_root_menu_resource {
    LABEL "Device status";
    STYLE WINDOW;
    ITEMS {
        PARAM.DEVICE_STATUS_1, PARAM.DEVICE_STATUS_2, PARAM.DEVICE_STATUS_3, PARAM.DEVICE_STATUS_4,
        COLUMNBREAK, PARAM.DEVICE_STATUS_5, PARAM.DEVICE_STATUS_6, PARAM.DEVICE_STATUS_7,
        PARAM.DEVICE_STATUS_8
    }
}

CHART pressure_gauge {
    LABEL "Pressure";
    TYPE GAUGE;
    HEIGHT SMALL;
    WIDTH SMALL;
    MEMBERS { LINE_1, pressure_line; }
}

CHART pressure_chart {
    LABEL "The last two minutes";
    TYPE STRIP;
    LENGTH 120000;
    MEMBERS { LINE_1, pressure_line; }
}

SOURCE pressure_line {
    LABEL "Pressure";
    MEMBERS { SHOWN, PARAM.PRIMARY_VALUE.VALUE; }
    Y_AXIS pressure_axis;
}

AXIS pressure_axis {
    LABEL "Pressure";
    MIN_VALUE PARAM.PRIMARY_VALUE_RANGE.EU_0;
    MAX_VALUE PARAM.PRIMARY_VALUE_RANGE.EU_100;
}
