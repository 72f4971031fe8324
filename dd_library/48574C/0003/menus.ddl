/* The ST 700's menus and charts. The manual 34-ST-25-48 gives the parameters and their use, but not the
   vendor's menus, so the arrangement is ours. */

/* Pressure transducer */

MENU process_variables_root_menu_pressure {
    LABEL "Measurement";
    STYLE WINDOW;
    ITEMS { pressure_page, conditions_page }
}

MENU pressure_page {
    LABEL "Pressure";
    STYLE PAGE;
    ITEMS {
        pressure_gauge, COLUMNBREAK, pressure_chart, ROWBREAK, PARAM.PRIMARY_VALUE.VALUE, COLUMNBREAK,
        PARAM.PRIMARY_VALUE.STATUS
    }
}

MENU conditions_page {
    LABEL "Temperatures and static pressure";
    STYLE PAGE;
    ITEMS {
        PARAM.SECONDARY_VALUE.VALUE, PARAM.EL_TEMPERATURE.VALUE, COLUMNBREAK,
        IF (PARAM.PRIMARY_VALUE_TYPE == 107) { PARAM.TERTIARY_VALUE.VALUE }
        ROWBREAK, temperature_chart
    }
}

MENU device_root_menu_pressure {
    LABEL "Setup";
    STYLE MENU;
    ITEMS { range_window, calibration_window, sensor_window }
}

MENU range_window {
    LABEL "Range and units";
    STYLE WINDOW;
    ITEMS { range_page, level_page }
}

MENU range_page {
    LABEL "Range";
    STYLE PAGE;
    ITEMS { __mode_group, ROWBREAK, PARAM.PRIMARY_VALUE_RANGE, COLUMNBREAK, units_group }
}

MENU units_group {
    LABEL "Other units";
    STYLE GROUP;
    ITEMS { PARAM.SECONDARY_VALUE_UNIT, PARAM.EL_TEMP_UNIT, PARAM.TERTIARY_VALUE_UNIT }
}

MENU level_page {
    LABEL "Tank level";
    STYLE PAGE;
    ITEMS { PARAM.TANK_RANGE, level_bar, COLUMNBREAK, PARAM.LEVEL_COEFF }
}

MENU calibration_window {
    LABEL "Calibration";
    STYLE WINDOW;
    ITEMS { corrections_page, history_page }
}

MENU corrections_page {
    LABEL "Corrections";
    STYLE PAGE;
    ITEMS {
        PARAM.PRIMARY_VALUE.VALUE, COLUMNBREAK, PARAM.CAL_STATUS, ROWBREAK, corrections_group, COLUMNBREAK,
        points_group
    }
}

MENU corrections_group {
    LABEL "Correct with the applied pressure";
    STYLE GROUP;
    ITEMS { zero_correct, lrv_correct, urv_correct, SEPARATOR, corrects_reset }
}

MENU points_group {
    LABEL "Calibration points";
    STYLE GROUP;
    ITEMS {
        PARAM.CAL_POINT_LO (READ_ONLY), PARAM.CAL_POINT_HI (READ_ONLY), PARAM.CAL_MIN_SPAN, PARAM.CAL_UNIT
    }
}

MENU history_page {
    LABEL "History";
    STYLE PAGE;
    ITEMS { __calibration_record_group, COLUMNBREAK, times_group }
}

MENU times_group {
    LABEL "Times of the corrections";
    STYLE GROUP;
    ITEMS { PARAM.UPLOAD_CALIB_DATA, PARAM.CURR_TIME_DATE, PARAM.LAST_TIME_DATE, PARAM.PREV_TIME_DATE }
}

MENU sensor_window {
    LABEL "Meter body";
    STYLE WINDOW;
    ITEMS {
        PARAM.SENSOR_TYPE, PARAM.PRIMARY_VALUE_TYPE, PARAM.SENSOR_SN, PARAM.MET_BOD_BCODE,
        PARAM.SENSOR_ISOLATOR_MTL, PARAM.SENSOR_FILL_FLUID, PARAM.CHAR_DATE, PARAM.HARD_REV, PARAM.FIRM_REV,
        COLUMNBREAK, PARAM.SENSOR_RANGE, PARAM.SENSOR_MAX_OP, PARAM.SENSOR_MAX_SP
    }
}

MENU diagnostic_root_menu_pressure {
    LABEL "Diagnostics";
    STYLE WINDOW;
    ITEMS { __block_state_group }
}

REFRESH after_choosing_a_correction {
    PARAM.UPLOAD_CALIB_DATA : PARAM.CURR_TIME_DATE, PARAM.LAST_TIME_DATE, PARAM.PREV_TIME_DATE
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

CHART temperature_chart {
    LABEL "The last ten minutes";
    TYPE STRIP;
    MEMBERS { LINE_1, meter_body_line; LINE_2, electronics_line; }
}

CHART level_bar {
    LABEL "Level";
    TYPE HORIZONTAL_BAR;
    HEIGHT XX_SMALL;
    WIDTH XX_SMALL;
    MEMBERS { LINE_1, level_line; }
}

SOURCE pressure_line {
    LABEL "Pressure";
    MEMBERS { SHOWN, PARAM.PRIMARY_VALUE.VALUE; }
    Y_AXIS pressure_axis;
}

SOURCE meter_body_line {
    LABEL "Meter body";
    MEMBERS { SHOWN, PARAM.SECONDARY_VALUE.VALUE; }
}

SOURCE electronics_line {
    LABEL "Electronics";
    MEMBERS { SHOWN, PARAM.EL_TEMPERATURE.VALUE; }
}

SOURCE level_line {
    LABEL "Level";
    MEMBERS { SHOWN, PARAM.QUATENARY_VALUE.VALUE; }
    Y_AXIS share_axis;
}

AXIS pressure_axis {
    LABEL "Pressure";
    MIN_VALUE PARAM.PRIMARY_VALUE_RANGE.EU_0;
    MAX_VALUE PARAM.PRIMARY_VALUE_RANGE.EU_100;
}

AXIS share_axis {
    LABEL "Share";
    MIN_VALUE 0;
    MAX_VALUE 100;
    CONSTANT_UNIT "%";
}

/* Diagnostic transducer */

MENU diagnostic_root_menu_wear {
    LABEL "Service data";
    STYLE WINDOW;
    ITEMS { wear_page, extremes_page, supply_page }
}

MENU wear_page {
    LABEL "Wear";
    STYLE PAGE;
    ITEMS { wear_bars, COLUMNBREAK, PARAM.TIME_IN_SERVICE, PARAM.SENS_GEN_DIAGNOSTICS }
}

MENU extremes_page {
    LABEL "Extremes";
    STYLE PAGE;
    ITEMS { PARAM.EL_TEMP_DIAGNOSTIC, COLUMNBREAK, PARAM.UPLOAD_TRACK_DATA, PARAM.SENSOR_DIAGNOSTICS }
}

MENU supply_page {
    LABEL "Supply";
    STYLE PAGE;
    ITEMS { PARAM.OP_VOLTAGE, PARAM.POWER_TRAC, COLUMNBREAK, PARAM.SENS_VOLT_DIAGNOSTICS }
}

REFRESH after_choosing_a_history { PARAM.UPLOAD_TRACK_DATA : PARAM.SENSOR_DIAGNOSTICS }

CHART wear_bars {
    LABEL "Electronics";
    TYPE HORIZONTAL_BAR;
    HEIGHT X_SMALL;
    WIDTH X_SMALL;
    MEMBERS { LINE_1, life_line; LINE_2, stress_line; }
}

SOURCE life_line {
    LABEL "Service life used";
    MEMBERS { SHOWN, PARAM.SERVICE_LIFE; }
    Y_AXIS share_axis;
}

SOURCE stress_line {
    LABEL "Time under stress";
    MEMBERS { SHOWN, PARAM.STRESS_MONITOR; }
    Y_AXIS share_axis;
}

/* LCD transducer */

MENU device_root_menu_display {
    LABEL "Display";
    STYLE WINDOW;
    ITEMS { display_page, first_screens_page, last_screens_page }
}

MENU display_page {
    LABEL "General";
    STYLE PAGE;
    ITEMS {
        __mode_group, ROWBREAK, PARAM.LANGUAGE, PARAM.LCD_CONTRAST, PARAM.DISP_SEQ_TIME, PARAM.PREF_UNITS,
        COLUMNBREAK, PARAM.DISPLAY_TYPE, PARAM.DISP_FW_VER
    }
}

MENU first_screens_page {
    LABEL "Screens 1 to 4";
    STYLE PAGE;
    ITEMS {
        screen_1_group, COLUMNBREAK, screen_2_group, ROWBREAK, screen_3_group, COLUMNBREAK, screen_4_group
    }
}

MENU last_screens_page {
    LABEL "Screens 5 to 8";
    STYLE PAGE;
    ITEMS {
        screen_5_group, COLUMNBREAK, screen_6_group, ROWBREAK, screen_7_group, COLUMNBREAK, screen_8_group
    }
}

MENU screen_1_group {
    LABEL "Screen 1";
    STYLE GROUP;
    ITEMS {
        PARAM.DISPLAY_TEMPLATE_1,
        IF (PARAM.DISPLAY_TEMPLATE_1 != 0) {
            PARAM.BLOCK_TYPE_1, PARAM.PARAM_INDEX_1, PARAM.UNIT_TYPES_1, PARAM.CUSTOM_UNIT_1,
            PARAM.CUSTOM_TAG_1, PARAM.DECIMALS_1
        }
    }
}

MENU screen_2_group {
    LABEL "Screen 2";
    STYLE GROUP;
    ITEMS {
        PARAM.DISPLAY_TEMPLATE_2,
        IF (PARAM.DISPLAY_TEMPLATE_2 != 0) {
            PARAM.BLOCK_TYPE_2, PARAM.PARAM_INDEX_2, PARAM.UNIT_TYPES_2, PARAM.CUSTOM_UNIT_2,
            PARAM.CUSTOM_TAG_2, PARAM.DECIMALS_2
        }
    }
}

MENU screen_3_group {
    LABEL "Screen 3";
    STYLE GROUP;
    ITEMS {
        PARAM.DISPLAY_TEMPLATE_3,
        IF (PARAM.DISPLAY_TEMPLATE_3 != 0) {
            PARAM.BLOCK_TYPE_3, PARAM.PARAM_INDEX_3, PARAM.UNIT_TYPES_3, PARAM.CUSTOM_UNIT_3,
            PARAM.CUSTOM_TAG_3, PARAM.DECIMALS_3
        }
    }
}

MENU screen_4_group {
    LABEL "Screen 4";
    STYLE GROUP;
    ITEMS {
        PARAM.DISPLAY_TEMPLATE_4,
        IF (PARAM.DISPLAY_TEMPLATE_4 != 0) {
            PARAM.BLOCK_TYPE_4, PARAM.PARAM_INDEX_4, PARAM.UNIT_TYPES_4, PARAM.CUSTOM_UNIT_4,
            PARAM.CUSTOM_TAG_4, PARAM.DECIMALS_4
        }
    }
}

MENU screen_5_group {
    LABEL "Screen 5";
    STYLE GROUP;
    ITEMS {
        PARAM.DISPLAY_TEMPLATE_5,
        IF (PARAM.DISPLAY_TEMPLATE_5 != 0) {
            PARAM.BLOCK_TYPE_5, PARAM.PARAM_INDEX_5, PARAM.UNIT_TYPES_5, PARAM.CUSTOM_UNIT_5,
            PARAM.CUSTOM_TAG_5, PARAM.DECIMALS_5
        }
    }
}

MENU screen_6_group {
    LABEL "Screen 6";
    STYLE GROUP;
    ITEMS {
        PARAM.DISPLAY_TEMPLATE_6,
        IF (PARAM.DISPLAY_TEMPLATE_6 != 0) {
            PARAM.BLOCK_TYPE_6, PARAM.PARAM_INDEX_6, PARAM.UNIT_TYPES_6, PARAM.CUSTOM_UNIT_6,
            PARAM.CUSTOM_TAG_6, PARAM.DECIMALS_6
        }
    }
}

MENU screen_7_group {
    LABEL "Screen 7";
    STYLE GROUP;
    ITEMS {
        PARAM.DISPLAY_TEMPLATE_7,
        IF (PARAM.DISPLAY_TEMPLATE_7 != 0) {
            PARAM.BLOCK_TYPE_7, PARAM.PARAM_INDEX_7, PARAM.UNIT_TYPES_7, PARAM.CUSTOM_UNIT_7,
            PARAM.CUSTOM_TAG_7, PARAM.DECIMALS_7
        }
    }
}

MENU screen_8_group {
    LABEL "Screen 8";
    STYLE GROUP;
    ITEMS {
        PARAM.DISPLAY_TEMPLATE_8,
        IF (PARAM.DISPLAY_TEMPLATE_8 != 0) {
            PARAM.BLOCK_TYPE_8, PARAM.PARAM_INDEX_8, PARAM.UNIT_TYPES_8, PARAM.CUSTOM_UNIT_8,
            PARAM.CUSTOM_TAG_8, PARAM.DECIMALS_8
        }
    }
}

/* Flow transducer */

MENU device_root_menu_flow {
    LABEL "Flow";
    STYLE WINDOW;
    ITEMS {
        __mode_group, ROWBREAK, PARAM.FLOW_TYPE, PARAM.FLOW_UNITS, PARAM.RATED_FLOW,
        PARAM.DIFFERENTIAL_PRESSURE.VALUE, COLUMNBREAK, flow_gauge
    }
}

REFRESH after_choosing_a_flow_type { PARAM.FLOW_TYPE : PARAM.FLOW_UNITS, PARAM.RATED_FLOW }

CHART flow_gauge {
    LABEL "Flow";
    TYPE GAUGE;
    HEIGHT SMALL;
    WIDTH SMALL;
    MEMBERS { LINE_1, flow_line; }
}

SOURCE flow_line {
    LABEL "Flow";
    MEMBERS { SHOWN, PARAM.FLOW_RATE.VALUE; }
    Y_AXIS flow_axis;
}

AXIS flow_axis {
    LABEL "Flow";
    MIN_VALUE 0;
    MAX_VALUE PARAM.RATED_FLOW;
}

/* Resource block */

MENU device_root_menu_resource {
    LABEL "Device";
    STYLE WINDOW;
    ITEMS { identity_page, __protection_page }
}

MENU identity_page {
    LABEL "Identity";
    STYLE PAGE;
    ITEMS { __identity_group, COLUMNBREAK, model_group }
}

MENU model_group {
    LABEL "Model";
    STYLE GROUP;
    ITEMS {
        PARAM.MODEL_KEY, PARAM.MOD_PART_1, PARAM.MOD_PART_2, PARAM.MOD_PART_3, PARAM.MOD_PART_4,
        PARAM.HARDWARE_REV, PARAM.SOFTWARE_REV, PARAM.INSTALL_DATE, PARAM.MAINTENANCE_MODE
    }
}
