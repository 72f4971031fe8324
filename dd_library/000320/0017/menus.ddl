/* The FSM4000's menus and charts. Its interface description gives the parameters and their use; the
   arrangement is ours. */

MENU process_variables_root_menu_flow {
    LABEL "Measurement";
    STYLE WINDOW;
    ITEMS { flow_page, totals_page }
}

MENU flow_page {
    LABEL "Flow";
    STYLE PAGE;
    ITEMS {
        flow_gauge, COLUMNBREAK, flow_chart, ROWBREAK, PARAM.PRIMARY_VALUE.VALUE, COLUMNBREAK,
        PARAM.PRIMARY_VALUE.STATUS
    }
}

MENU totals_page {
    LABEL "Totals";
    STYLE PAGE;
    ITEMS {
        PARAM.SECONDARY_VALUE.VALUE, PARAM.THIRD_VALUE.VALUE, PARAM.FOURTH_VALUE.VALUE, COLUMNBREAK,
        PARAM.OVERFLOW_FORWARD, PARAM.OVERFLOW_REVERSE, PARAM.OVERFLOW_NET
    }
}

MENU device_root_menu_flow {
    LABEL "Setup";
    STYLE WINDOW;
    ITEMS { range_page, empty_pipe_page, display_page, sensor_page }
}

MENU range_page {
    LABEL "Range";
    STYLE PAGE;
    ITEMS {
        __mode_group, ROWBREAK, PARAM.QMAX, PARAM.QMAX_UNIT, PARAM.QMAX_DN, PARAM.TOTALIZER_UNIT,
        PARAM.DENSITY, PARAM.MIN_ALARM, PARAM.MAX_ALARM, COLUMNBREAK, PARAM.OPERATING_MODE,
        PARAM.FLOW_DIRECTION, PARAM.DIRECTION_INDICATION, PARAM.DAMPING, PARAM.LOW_FLOW_CUTOFF,
        PARAM.NOISE_REDUCTION, PARAM.CONTACT_OUTPUT
    }
}

MENU empty_pipe_page {
    LABEL "Empty pipe";
    STYLE PAGE;
    ITEMS {
        PARAM.EMPTY_PIPE_DETECTOR,
        IF (PARAM.EMPTY_PIPE_DETECTOR == 1) {
            PARAM.EMPTY_PIPE_MODE, PARAM.EMPTY_PIPE_THRESHOLD, PARAM.EMPTY_PIPE_ALARM
        }
    }
}

MENU display_page {
    LABEL "Display";
    STYLE PAGE;
    ITEMS {
        PARAM.LANGUAGE, PARAM.DISPLAY_MODE, PARAM.CONTRAST, COLUMNBREAK, PARAM.DISPLAY_LINE_1,
        PARAM.DISPLAY_LINE_2, PARAM.DISPLAY_LINE_3, PARAM.DISPLAY_LINE_4
    }
}

MENU sensor_page {
    LABEL "Sensor";
    STYLE PAGE;
    ITEMS {
        PARAM.SENSOR_TYPE, PARAM.SENSOR_SN, PARAM.INSTRUMENT_NUMBER, PARAM.VERSION, PARAM.PRIMARY_TAG,
        PARAM.CONVERTER_TAG, COLUMNBREAK, __calibration_record_group
    }
}

MENU diagnostic_root_menu_flow {
    LABEL "Diagnostics";
    STYLE WINDOW;
    ITEMS { registers_page, simulation_page }
}

MENU registers_page {
    LABEL "Errors and warnings";
    STYLE PAGE;
    ITEMS {
        __block_state_group, ROWBREAK, PARAM.ERROR_REGISTER, PARAM.ERROR_MASK, PARAM.POWER_FAILURES,
        COLUMNBREAK, PARAM.WARNING_REGISTER, PARAM.WARNING_MASK, PARAM.DSP_RESETS
    }
}

MENU simulation_page {
    LABEL "Simulation";
    STYLE PAGE;
    ITEMS {
        PARAM.SIMULATION_MODE,
        IF (PARAM.SIMULATION_MODE == 1) { PARAM.SIMULATION_VALUE }
        COLUMNBREAK, PARAM.ERROR_WARNING_SIMULATION,
        IF (PARAM.ERROR_WARNING_SIMULATION == 1) { PARAM.SIMULATED_ERRORS, PARAM.SIMULATED_WARNINGS }
    }
}

CHART flow_gauge {
    LABEL "Flow";
    TYPE GAUGE;
    HEIGHT SMALL;
    WIDTH SMALL;
    MEMBERS { LINE_1, flow_line; }
}

CHART flow_chart {
    LABEL "The last two minutes";
    TYPE STRIP;
    LENGTH 120000;
    MEMBERS { LINE_1, flow_line; }
}

SOURCE flow_line {
    LABEL "Flow";
    MEMBERS { SHOWN, PARAM.PRIMARY_VALUE.VALUE; }
    Y_AXIS flow_axis;
}

AXIS flow_axis {
    LABEL "Flow";
    MIN_VALUE PARAM.PRIMARY_VALUE_RANGE.EU_0;
    MAX_VALUE PARAM.PRIMARY_VALUE_RANGE.EU_100;
}
