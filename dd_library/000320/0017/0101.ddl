/* ABB FSM4000 magnetic flowmeter, written from its German interface description. It is not the
   vendor's registered description. The manual gives the transducer block's indices and German names;
   the symbolic names from index 32 on are ours. */

MANUFACTURER 0x000320, DEVICE_TYPE 0x0017, DEVICE_REVISION 1, DD_REVISION 1

IMPORT MANUFACTURER 0, DEVICE_TYPE 0, DEVICE_REVISION 0, DD_REVISION 0 {
    BLOCK __resource_block_2;
    BLOCK __analog_input_block;
    BLOCK __proportional_integral_derivative_block;
    REDEFINITIONS {
        BLOCK __proportional_integral_derivative_block {
            REDEFINE LABEL "Enhanced PID control";
            PARAMETERS {
                ADD T1_RATE, t1_rate;
                ADD BETA, beta;
                ADD GAMMA, gamma;
            }
        }

        VARIABLE_LIST __pid_view_3 {
            ASSUMED "its members";
        }
    }
}

/* PID block */

VARIABLE t1_rate {
    LABEL "Derivative lag";
    HELP "The time constant of the lag on the derivative action.";
    CLASS CONTAINED;
    HANDLING READ & WRITE;
    GROUP TUNING;
    ASSUMED "its type and meaning";
    CONSTANT_UNIT "s";
    TYPE FLOAT { DEFAULT_VALUE 0; }
}

VARIABLE beta {
    LABEL "Proportional setpoint weight";
    HELP "The share of the setpoint that the proportional action sees.";
    CLASS CONTAINED;
    HANDLING READ & WRITE;
    GROUP TUNING;
    ASSUMED "its type and meaning";
    TYPE FLOAT { DEFAULT_VALUE 1; }
}

VARIABLE gamma {
    LABEL "Derivative setpoint weight";
    HELP "The share of the setpoint that the derivative action sees.";
    CLASS CONTAINED;
    HANDLING READ & WRITE;
    GROUP TUNING;
    ASSUMED "its type and meaning";
    TYPE FLOAT { DEFAULT_VALUE 0; }
}

/* Transducer block */

BLOCK flow_block {
    LABEL "Flow transducer";
    HELP "Measures the flow and counts its totals.";
    MODES OOS & AUTO;
    MENU_ITEMS { process_variables_root_menu_flow, device_root_menu_flow, diagnostic_root_menu_flow }
    PARAMETERS {
        ST_REV, flow_st_rev;
        TAG_DESC, flow_tag_desc;
        STRATEGY, flow_strategy;
        ALERT_KEY, flow_alert_key;
        MODE_BLK, flow_mode_blk;
        BLOCK_ERR, flow_block_err;
        UPDATE_EVT, flow_update_evt;
        BLOCK_ALM, flow_block_alm;
        TRANSDUCER_DIRECTORY, flow_transducer_directory;
        TRANSDUCER_TYPE, flow_transducer_type;
        XD_ERROR, flow_xd_error;
        COLLECTION_DIRECTORY, flow_collection_directory;
        PRIMARY_VALUE_TYPE, primary_value_type;
        PRIMARY_VALUE, primary_value;
        PRIMARY_VALUE_RANGE, primary_value_range;
        CAL_POINT_HI, cal_point_hi;
        CAL_POINT_LO, cal_point_lo;
        CAL_MIN_SPAN, cal_min_span;
        CAL_UNIT, cal_unit;
        SENSOR_TYPE, sensor_type;
        SENSOR_RANGE, sensor_range;
        SENSOR_SN, sensor_sn;
        SENSOR_CAL_METHOD, sensor_cal_method;
        SENSOR_CAL_LOC, sensor_cal_loc;
        SENSOR_CAL_DATE, sensor_cal_date;
        SENSOR_CAL_WHO, sensor_cal_who;
        LIN_TYPE, lin_type;
        SECONDARY_VALUE, secondary_value;
        SECONDARY_VALUE_UNIT, secondary_value_unit;
        THIRD_VALUE, third_value;
        FOURTH_VALUE, fourth_value;
        PROGRAM_PROTECTION_CODE, program_protection_code;
        LANGUAGE, language;
        OPERATING_MODE, operating_mode;
        FLOW_DIRECTION, flow_direction;
        DIRECTION_INDICATION, direction_indication;
        QMAX_UNIT, qmax_unit;
        TOTALIZER_UNIT, totalizer_unit;
        DENSITY, density;
        DATA_50HZ, data_50hz;
        DATA_60HZ, data_60hz;
        DATA_70HZ, data_70hz;
        PRIMARY_ELEMENT, primary_element;
        QMAX_DN, qmax_dn;
        QMAX, qmax;
        DAMPING, damping;
        LOW_FLOW_CUTOFF, low_flow_cutoff;
        EMPTY_PIPE_DETECTOR, empty_pipe_detector;
        EMPTY_PIPE_MODE, empty_pipe_mode;
        EMPTY_PIPE_ADJUST_EMPTY, empty_pipe_adjust_empty;
        START_ADJUST_EMPTY, start_adjust_empty;
        EMPTY_PIPE_ADJUST_FULL, empty_pipe_adjust_full;
        START_ADJUST_FULL, start_adjust_full;
        EMPTY_PIPE_THRESHOLD, empty_pipe_threshold;
        EMPTY_PIPE_ALARM, empty_pipe_alarm;
        DISPLAY_MODE, display_mode;
        DISPLAY_LINE_1, display_line_1;
        DISPLAY_LINE_2, display_line_2;
        DISPLAY_LINE_3, display_line_3;
        DISPLAY_LINE_4, display_line_4;
        CONTRAST, contrast;
        MIN_ALARM, min_alarm;
        MAX_ALARM, max_alarm;
        OVERFLOW_FORWARD, overflow_forward;
        TOTALIZER_FORWARD, totalizer_forward;
        OVERFLOW_REVERSE, overflow_reverse;
        TOTALIZER_REVERSE, totalizer_reverse;
        OVERFLOW_NET, overflow_net;
        TOTALIZER_NET, totalizer_net;
        TOTALIZER_RESET, totalizer_reset;
        CONTACT_OUTPUT, contact_output;
        INSTRUMENT_NUMBER, instrument_number;
        MANUFACTURE_CODE, manufacture_code;
        PRIMARY_TAG, primary_tag;
        CONVERTER_TAG, converter_tag;
        MEMORY_TEST, memory_test;
        CONTACT_OUTPUT_TEST, contact_output_test;
        SIMULATION_MODE, simulation_mode;
        SIMULATION_VALUE, simulation_value;
        SYSTEM_ZERO, system_zero;
        START_ZERO_ADJUST, start_zero_adjust;
        VERSION, version;
        DRIVER, driver;
        NOISE_REDUCTION, noise_reduction;
        NOISE_VOLTAGE_RESET, noise_voltage_reset;
        PRIMARY_ADJUST, primary_adjust;
        DIP_SWITCHES, dip_switches;
        POWER_FAILURES, power_failures;
        DSP_RESETS, dsp_resets;
        CONVERTER_STATUS, converter_status;
        ERROR_REGISTER, error_register;
        WARNING_REGISTER, warning_register;
        ERROR_HISTORY, error_history;
        WARNING_HISTORY, warning_history;
        ERROR_MASK, error_mask;
        WARNING_MASK, warning_mask;
        MASKED_ERRORS, masked_errors;
        MASKED_WARNINGS, masked_warnings;
        ERROR_WARNING_SIMULATION, error_warning_simulation;
        SIMULATED_ERRORS, simulated_errors;
        SIMULATED_WARNINGS, simulated_warnings;
        ERROR_PRIORITY, error_priority;
        WARNING_PRIORITY, warning_priority;
        ERROR_WARNING_SETUP, error_warning_setup;
    }
    PARAMETER_LISTS {
        VIEW_1, flow_dynamic_view;
        VIEW_2, flow_static_view;
        VIEW_3, flow_dynamic_view;
        VIEW_4, flow_static_view;
    }
    UNIT_ITEMS { flow_unit, range_unit, total_unit, count_unit, calibration_unit }
}

UNIT flow_unit {
    PARAM.PRIMARY_VALUE_RANGE.UNITS_INDEX :
        PARAM.PRIMARY_VALUE
}

UNIT range_unit {
    PARAM.QMAX_UNIT :
        PARAM.QMAX, PARAM.QMAX_DN
}

UNIT total_unit {
    PARAM.SECONDARY_VALUE_UNIT :
        PARAM.SECONDARY_VALUE, PARAM.THIRD_VALUE, PARAM.FOURTH_VALUE
}

UNIT count_unit {
    PARAM.TOTALIZER_UNIT :
        PARAM.TOTALIZER_FORWARD, PARAM.TOTALIZER_REVERSE, PARAM.TOTALIZER_NET
}

UNIT calibration_unit {
    PARAM.CAL_UNIT :
        PARAM.CAL_POINT_HI, PARAM.CAL_POINT_LO, PARAM.CAL_MIN_SPAN
}

VARIABLE_LIST flow_dynamic_view {
    ASSUMED "its members";
    MEMBERS {
        ST_REV, PARAM.ST_REV; MODE_BLK, PARAM.MODE_BLK; BLOCK_ERR, PARAM.BLOCK_ERR;
        XD_ERROR, PARAM.XD_ERROR; PRIMARY_VALUE, PARAM.PRIMARY_VALUE;
        SECONDARY_VALUE, PARAM.SECONDARY_VALUE; THIRD_VALUE, PARAM.THIRD_VALUE;
        FOURTH_VALUE, PARAM.FOURTH_VALUE; ERROR_REGISTER, PARAM.ERROR_REGISTER;
        WARNING_REGISTER, PARAM.WARNING_REGISTER;
    }
}

VARIABLE_LIST flow_static_view {
    ASSUMED "its members";
    MEMBERS {
        ST_REV, PARAM.ST_REV; STRATEGY, PARAM.STRATEGY; ALERT_KEY, PARAM.ALERT_KEY;
        TRANSDUCER_TYPE, PARAM.TRANSDUCER_TYPE; PRIMARY_VALUE_TYPE, PARAM.PRIMARY_VALUE_TYPE;
        PRIMARY_VALUE_RANGE, PARAM.PRIMARY_VALUE_RANGE; SECONDARY_VALUE_UNIT, PARAM.SECONDARY_VALUE_UNIT;
    }
}

flow_st_rev LIKE VARIABLE __st_rev {
    REDEFINE LABEL "|en|Static revision|de|Statische Revision";
}

flow_tag_desc LIKE VARIABLE __tag_desc {
    REDEFINE LABEL "|en|Description|de|Beschreibung";
}

flow_strategy LIKE VARIABLE __strategy {
    REDEFINE LABEL "|en|Strategy|de|Strategie";
}

flow_alert_key LIKE VARIABLE __alert_key {
    REDEFINE LABEL "|en|Alert key|de|Alarmschlüssel";
}

flow_mode_blk LIKE RECORD __mode_blk {
    REDEFINE LABEL "|en|Mode|de|Blockbetriebsart";
}

flow_block_err LIKE VARIABLE __block_err {
    REDEFINE LABEL "|en|Block errors|de|Blockfehler";
}

flow_update_evt LIKE RECORD __update_evt {
    REDEFINE LABEL "|en|Update event|de|Änderungsereignis";
}

flow_block_alm LIKE RECORD __block_alm {
    REDEFINE LABEL "|en|Block alarm|de|Blockalarm";
}

flow_transducer_directory LIKE ARRAY __transducer_directory {
    REDEFINE LABEL "|en|Transducer directory|de|Transducer-Verzeichnis";
}

flow_transducer_type LIKE VARIABLE __transducer_type {
    REDEFINE LABEL "|en|Transducer type|de|Transducer-Typ";
}

flow_xd_error LIKE VARIABLE __xd_error {
    REDEFINE LABEL "|en|Transducer error|de|Transducer-Fehler";
}

flow_collection_directory LIKE ARRAY __collection_directory {
    REDEFINE LABEL "|en|Collection directory|de|Sammlungsverzeichnis";
}

VARIABLE primary_value_type {
    LABEL "|en|Measurement type|de|Messwerttyp";
    HELP "The kind of flow that the primary value is.";
    CLASS CONTAINED;
    HANDLING READ;
    GROUP SCALING;
    TYPE ENUMERATED (2) {
        DEFAULT_VALUE 101;
        { 100, "Mass flow" },
        { 101, "Volume flow" }
    }
}

primary_value LIKE RECORD __value_float_record {
    LABEL "|en|Flow|de|Durchfluss";
    HELP "The measured flow, which goes to channel 1.";
    HANDLING READ;
    GROUP PROCESS;
}

primary_value_range LIKE RECORD __scale_record {
    LABEL "|en|Flow range|de|Durchflussbereich";
    HELP "The range and unit of the flow. The manual sets the unit through QMAX_UNIT.";
    GROUP SCALING;
    WRITE_MODE OOS;
    ASSUMED "that it can be written";
    DEFAULT_VALUE (100, 0, 1349, 2);
}

VARIABLE cal_point_hi {
    LABEL "|en|Upper calibration point|de|Oberer Kalibrierpunkt";
    HELP "The highest calibrated flow.";
    CLASS CONTAINED;
    HANDLING READ & WRITE;
    GROUP SCALING;
    WRITE_MODE OOS;
    CALIBRATION;
    ASSUMED "that it can be written";
    TYPE FLOAT { DEFAULT_VALUE 100; }
}

VARIABLE cal_point_lo {
    LABEL "|en|Lower calibration point|de|Unterer Kalibrierpunkt";
    HELP "The lowest calibrated flow.";
    CLASS CONTAINED;
    HANDLING READ & WRITE;
    GROUP SCALING;
    WRITE_MODE OOS;
    CALIBRATION;
    ASSUMED "that it can be written";
    TYPE FLOAT { DEFAULT_VALUE 0; }
}

VARIABLE cal_min_span {
    LABEL "|en|Least calibration span|de|Kleinste Kalibrierspanne";
    HELP "The two calibration points must be at least this far apart.";
    CLASS CONTAINED;
    HANDLING READ;
    GROUP SCALING;
    TYPE FLOAT { DEFAULT_VALUE 1; }
}

VARIABLE cal_unit {
    LABEL "|en|Calibration unit|de|Kalibriereinheit";
    HELP "The unit of the calibration points.";
    CLASS CONTAINED;
    HANDLING READ & WRITE;
    GROUP SCALING;
    WRITE_MODE OOS;
    CALIBRATION;
    ASSUMED "that it can be written";
    TYPE ENUMERATED (2) { DEFAULT_VALUE 1349; }
}

VARIABLE sensor_type {
    LABEL "|en|Sensor type|de|Sensortyp";
    HELP "The measuring principle, by its number in the standard.";
    CLASS CONTAINED;
    HANDLING READ;
    GROUP OTHER;
    TYPE ENUMERATED (2);
}

sensor_range LIKE RECORD __scale_record {
    LABEL "|en|Sensor range|de|Sensorbereich";
    HELP "The limits of the flow tube.";
    HANDLING READ;
    GROUP SCALING;
    DEFAULT_VALUE (200, -200, 1349, 2);
}

VARIABLE sensor_sn {
    LABEL "|en|Sensor serial number|de|Seriennummer des Sensors";
    HELP "The serial number of the flow tube.";
    CLASS CONTAINED;
    HANDLING READ;
    GROUP OTHER;
    ASSUMED "its length";
    TYPE VISIBLE (32);
}

VARIABLE sensor_cal_method {
    LABEL "|en|Calibration method|de|Kalibriermethode";
    HELP "How the sensor was last calibrated.";
    CLASS CONTAINED;
    HANDLING READ & WRITE;
    GROUP OTHER;
    WRITE_MODE OOS;
    CALIBRATION;
    ASSUMED "that it can be written";
    TYPE ENUMERATED (1) {
        DEFAULT_VALUE 103;
        { 100, "Volumetric" },
        { 101, "Static weighing" },
        { 102, "Dynamic weighing" },
        { 103, "Factory trim, standard" },
        { 104, "User trim, standard" },
        { 105, "Factory trim, special" },
        { 106, "User trim, special" },
        { 255, "Other" }
    }
}

VARIABLE sensor_cal_loc {
    LABEL "|en|Calibration place|de|Kalibrierort";
    HELP "Where the sensor was last calibrated.";
    CLASS CONTAINED;
    HANDLING READ & WRITE;
    GROUP OTHER;
    WRITE_MODE OOS;
    CALIBRATION;
    ASSUMED "its length";
    TYPE VISIBLE (32) { DEFAULT_VALUE ""; }
}

VARIABLE sensor_cal_date {
    LABEL "|en|Calibration date|de|Kalibrierdatum";
    HELP "When the sensor was last calibrated.";
    CLASS CONTAINED;
    HANDLING READ & WRITE;
    GROUP OTHER;
    WRITE_MODE OOS;
    CALIBRATION;
    ASSUMED "that it can be written";
    TYPE DATE_AND_TIME;
}

VARIABLE sensor_cal_who {
    LABEL "|en|Calibrated by|de|Kalibriert von";
    HELP "Who last calibrated the sensor.";
    CLASS CONTAINED;
    HANDLING READ & WRITE;
    GROUP OTHER;
    WRITE_MODE OOS;
    CALIBRATION;
    ASSUMED "its length";
    TYPE VISIBLE (32) { DEFAULT_VALUE ""; }
}

VARIABLE lin_type {
    LABEL "|en|Linearization|de|Linearisierung";
    HELP "How the signal is linearized, by its number in the standard.";
    CLASS CONTAINED;
    HANDLING READ;
    GROUP SCALING;
    ASSUMED "its type";
    TYPE ENUMERATED (1);
}

secondary_value LIKE RECORD __value_float_record {
    LABEL "|en|Forward total|de|Zählerstand >V";
    HELP "The forward totalizer, which goes to channel 2.";
    HANDLING READ;
    GROUP PROCESS;
}

VARIABLE secondary_value_unit {
    LABEL "|en|Unit of the totals|de|Einheit der Zählerstände";
    HELP "The unit of channels 2 to 4. The manual sets it through TOTALIZER_UNIT.";
    CLASS CONTAINED;
    HANDLING READ & WRITE;
    GROUP SCALING;
    WRITE_MODE OOS;
    ASSUMED "that it can be written";
    TYPE ENUMERATED (2) { DEFAULT_VALUE 1034; }
}

third_value LIKE RECORD __value_float_record {
    LABEL "|en|Reverse total|de|Zählerstand <R";
    HELP "The reverse totalizer, which goes to channel 3.";
    HANDLING READ;
    GROUP PROCESS;
}

fourth_value LIKE RECORD __value_float_record {
    LABEL "|en|Net total|de|Zählerstand Differenz";
    HELP "Forward minus reverse, which goes to channel 4.";
    HANDLING READ;
    GROUP PROCESS;
}

VARIABLE program_protection_code {
    LABEL "|en|Program protection code|de|ProgschutzKode";
    HELP "The code that unlocks the keypad.";
    CLASS CONTAINED;
    HANDLING READ & WRITE;
    GROUP OPTIONS;
    WRITE_MODE OOS;
    ASSUMED "its type";
    TYPE UNSIGNED_INTEGER (2) { DEFAULT_VALUE 0; }
}

VARIABLE language {
    LABEL "|en|Language|de|Sprache";
    HELP "The language of the display.";
    CLASS CONTAINED;
    HANDLING READ & WRITE;
    GROUP OPTIONS;
    WRITE_MODE OOS;
    ASSUMED "its type";
    TYPE UNSIGNED_INTEGER (1) { DEFAULT_VALUE 0; }
}

VARIABLE operating_mode {
    LABEL "|en|Operating mode|de|Betriebsart";
    HELP "How the converter processes the signal.";
    CLASS CONTAINED;
    HANDLING READ & WRITE;
    GROUP OPTIONS;
    WRITE_MODE OOS;
    ASSUMED "its type";
    TYPE UNSIGNED_INTEGER (1) { DEFAULT_VALUE 0; }
}

VARIABLE flow_direction {
    LABEL "|en|Flow direction|de|Fliessrichtung";
    HELP "The directions in which flow is measured.";
    CLASS CONTAINED;
    HANDLING READ & WRITE;
    GROUP OPTIONS;
    WRITE_MODE OOS;
    ASSUMED "its type";
    TYPE UNSIGNED_INTEGER (1) { DEFAULT_VALUE 0; }
}

VARIABLE direction_indication {
    LABEL "|en|Direction indication|de|Richtungsanzeige";
    HELP "Which way through the tube counts as forward.";
    CLASS CONTAINED;
    HANDLING READ & WRITE;
    GROUP OPTIONS;
    WRITE_MODE OOS;
    ASSUMED "its type";
    TYPE UNSIGNED_INTEGER (1) { DEFAULT_VALUE 0; }
}

VARIABLE qmax_unit {
    LABEL "|en|Flow unit|de|Einheit Qmax";
    HELP "The unit of channel 1. XD_SCALE of an AI block on that channel must have it too.";
    CLASS CONTAINED;
    HANDLING READ & WRITE;
    GROUP SCALING;
    WRITE_MODE OOS;
    ASSUMED "its type";
    TYPE ENUMERATED (2) { DEFAULT_VALUE 1349; }
}

VARIABLE totalizer_unit {
    LABEL "|en|Totalizer unit|de|Einheit Zähler";
    HELP "The unit of channels 2 to 4. XD_SCALE of an AI block on one of them must have it too.";
    CLASS CONTAINED;
    HANDLING READ & WRITE;
    GROUP SCALING;
    WRITE_MODE OOS;
    ASSUMED "its type";
    TYPE ENUMERATED (2) { DEFAULT_VALUE 1034; }
}

VARIABLE density {
    LABEL "|en|Density|de|Dichte";
    HELP "The density of the liquid, for units of mass.";
    CLASS CONTAINED;
    HANDLING READ & WRITE;
    GROUP SCALING;
    WRITE_MODE OOS;
    ASSUMED "its type";
    TYPE FLOAT { DEFAULT_VALUE 1; }
}

VARIABLE data_50hz {
    LABEL "|en|Data for 50 Hz|de|Data 50Hz";
    HELP "The flow tube's calibration data at 50 Hz.";
    CLASS CONTAINED;
    HANDLING READ;
    GROUP OTHER;
    CALIBRATION;
    ASSUMED "its type";
    TYPE OCTET (16);
}

VARIABLE data_60hz {
    LABEL "|en|Data for 60 Hz|de|Data 60Hz";
    HELP "The flow tube's calibration data at 60 Hz.";
    CLASS CONTAINED;
    HANDLING READ;
    GROUP OTHER;
    CALIBRATION;
    ASSUMED "its type";
    TYPE OCTET (16);
}

VARIABLE data_70hz {
    LABEL "|en|Data for 70 Hz|de|Data 70Hz";
    HELP "The flow tube's calibration data at 70 Hz.";
    CLASS CONTAINED;
    HANDLING READ;
    GROUP OTHER;
    CALIBRATION;
    ASSUMED "its type";
    TYPE OCTET (16);
}

VARIABLE primary_element {
    LABEL "|en|Flow tube|de|Aufnehmer";
    HELP "The data of the flow tube.";
    CLASS CONTAINED;
    HANDLING READ;
    GROUP OTHER;
    CALIBRATION;
    ASSUMED "its type";
    TYPE OCTET (16);
}

VARIABLE qmax_dn {
    LABEL "|en|Largest range of the tube|de|Qmax DN";
    HELP "The highest flow that this size of tube is made for.";
    CLASS CONTAINED;
    HANDLING READ;
    GROUP SCALING;
    ASSUMED "its type";
    TYPE FLOAT { DEFAULT_VALUE 200; }
}

VARIABLE qmax {
    LABEL "|en|Flow at 100 %|de|Qmax";
    HELP "The end of the measuring range.";
    CLASS CONTAINED;
    HANDLING READ & WRITE;
    GROUP SCALING;
    WRITE_MODE OOS;
    ASSUMED "its type";
    TYPE FLOAT { DEFAULT_VALUE 100; }
}

VARIABLE damping {
    LABEL "|en|Damping|de|Dämpfung";
    HELP "The time constant of the flow signal.";
    CLASS CONTAINED;
    HANDLING READ & WRITE;
    GROUP TUNING;
    WRITE_MODE OOS;
    ASSUMED "its type";
    CONSTANT_UNIT "s";
    TYPE FLOAT { DEFAULT_VALUE 5; }
}

VARIABLE low_flow_cutoff {
    LABEL "|en|Low flow cutoff|de|Schleichmenge";
    HELP "A flow below this counts as zero.";
    CLASS CONTAINED;
    HANDLING READ & WRITE;
    GROUP SCALING;
    WRITE_MODE OOS;
    ASSUMED "its type";
    CONSTANT_UNIT "%";
    TYPE FLOAT { DEFAULT_VALUE 1; }
}

VARIABLE empty_pipe_detector {
    LABEL "|en|Empty pipe detector|de|Detektor leeres Rohr";
    HELP "Switches the detection of an empty pipe on.";
    CLASS CONTAINED;
    HANDLING READ & WRITE;
    GROUP OPTIONS;
    WRITE_MODE OOS;
    ASSUMED "its type and the numbers of its choices";
    TYPE ENUMERATED (1) {
        DEFAULT_VALUE 0;
        { 0, "Off" },
        { 1, "On" }
    }
}

VARIABLE empty_pipe_mode {
    LABEL "|en|Empty pipe mode|de|DLR Mode";
    HELP "How the empty pipe detector works.";
    CLASS CONTAINED;
    HANDLING READ & WRITE;
    GROUP OPTIONS;
    WRITE_MODE OOS;
    ASSUMED "its type";
    TYPE UNSIGNED_INTEGER (1) { DEFAULT_VALUE 0; }
}

VARIABLE empty_pipe_adjust_empty {
    LABEL "|en|Empty pipe value, empty|de|Abgl. DLR leer";
    HELP "The detector's adjustment with an empty pipe.";
    CLASS CONTAINED;
    HANDLING READ & WRITE;
    GROUP SCALING;
    WRITE_MODE OOS;
    CALIBRATION;
    ASSUMED "its type";
    TYPE FLOAT;
}

VARIABLE start_adjust_empty {
    LABEL "|en|Adjust with an empty pipe|de|Start automat. Abgleich DLR leer";
    HELP "Starts the automatic adjustment with an empty pipe.";
    CLASS CONTAINED & DYNAMIC;
    HANDLING READ & WRITE;
    GROUP OTHER;
    WRITE_MODE OOS;
    CALIBRATION;
    ASSUMED "its type and the numbers of its choices";
    TYPE ENUMERATED (1) {
        { 0, "No action" },
        { 1, "Start" }
    }
}

VARIABLE empty_pipe_adjust_full {
    LABEL "|en|Empty pipe value, full|de|Abgl. DLR voll";
    HELP "The detector's adjustment with a full pipe.";
    CLASS CONTAINED;
    HANDLING READ & WRITE;
    GROUP SCALING;
    WRITE_MODE OOS;
    CALIBRATION;
    ASSUMED "its type";
    TYPE FLOAT;
}

VARIABLE start_adjust_full {
    LABEL "|en|Adjust with a full pipe|de|Start automat. Abgleich DLR voll";
    HELP "Starts the automatic adjustment with a full pipe.";
    CLASS CONTAINED & DYNAMIC;
    HANDLING READ & WRITE;
    GROUP OTHER;
    WRITE_MODE OOS;
    CALIBRATION;
    ASSUMED "its type and the numbers of its choices";
    TYPE ENUMERATED (1) {
        { 0, "No action" },
        { 1, "Start" }
    }
}

VARIABLE empty_pipe_threshold {
    LABEL "|en|Empty pipe threshold|de|Schaltschwelle";
    HELP "Where the detector changes between full and empty.";
    CLASS CONTAINED;
    HANDLING READ & WRITE;
    GROUP ALARMS;
    WRITE_MODE OOS;
    ASSUMED "its type";
    TYPE FLOAT;
}

VARIABLE empty_pipe_alarm {
    LABEL "|en|Empty pipe alarm|de|Alarm l. Rohr";
    HELP "Whether an empty pipe raises an alarm.";
    CLASS CONTAINED;
    HANDLING READ & WRITE;
    GROUP ALARMS;
    WRITE_MODE OOS;
    ASSUMED "its type and the numbers of its choices";
    TYPE ENUMERATED (1) {
        DEFAULT_VALUE 0;
        { 0, "Off" },
        { 1, "On" }
    }
}

VARIABLE display_mode {
    LABEL "|en|Display mode|de|Anzeigemodus";
    HELP "The layout of the display.";
    CLASS CONTAINED;
    HANDLING READ & WRITE;
    GROUP OPTIONS;
    WRITE_MODE OOS;
    ASSUMED "its type";
    TYPE UNSIGNED_INTEGER (1) { DEFAULT_VALUE 0; }
}

VARIABLE display_line_1 {
    LABEL "|en|Display line 1|de|Anzeige 1. Zeile";
    HELP "What this line shows: the address, or a value or status of a block.";
    CLASS CONTAINED;
    HANDLING READ & WRITE;
    GROUP OPTIONS;
    WRITE_MODE OOS;
    ASSUMED "its type";
    TYPE UNSIGNED_INTEGER (1) { DEFAULT_VALUE 0; }
}

VARIABLE display_line_2 {
    LABEL "|en|Display line 2|de|Anzeige 2. Zeile";
    HELP "What this line shows: the address, or a value or status of a block.";
    CLASS CONTAINED;
    HANDLING READ & WRITE;
    GROUP OPTIONS;
    WRITE_MODE OOS;
    ASSUMED "its type";
    TYPE UNSIGNED_INTEGER (1) { DEFAULT_VALUE 0; }
}

VARIABLE display_line_3 {
    LABEL "|en|Display line 3|de|Anzeige 3. Zeile";
    HELP "What this line shows: the address, or a value or status of a block.";
    CLASS CONTAINED;
    HANDLING READ & WRITE;
    GROUP OPTIONS;
    WRITE_MODE OOS;
    ASSUMED "its type";
    TYPE UNSIGNED_INTEGER (1) { DEFAULT_VALUE 0; }
}

VARIABLE display_line_4 {
    LABEL "|en|Display line 4|de|Anzeige 4. Zeile";
    HELP "What this line shows: the address, or a value or status of a block.";
    CLASS CONTAINED;
    HANDLING READ & WRITE;
    GROUP OPTIONS;
    WRITE_MODE OOS;
    ASSUMED "its type";
    TYPE UNSIGNED_INTEGER (1) { DEFAULT_VALUE 0; }
}

VARIABLE contrast {
    LABEL "|en|Contrast|de|Kontrast";
    HELP "The contrast of the display.";
    CLASS CONTAINED;
    HANDLING READ & WRITE;
    GROUP OPTIONS;
    WRITE_MODE OOS;
    ASSUMED "its type";
    TYPE UNSIGNED_INTEGER (1);
}

VARIABLE min_alarm {
    LABEL "|en|Low flow alarm|de|Min. Alarm";
    HELP "Below this flow, error B is set.";
    CLASS CONTAINED;
    HANDLING READ & WRITE;
    GROUP ALARMS;
    WRITE_MODE OOS;
    ASSUMED "its type";
    CONSTANT_UNIT "%";
    TYPE FLOAT { DEFAULT_VALUE 0; }
}

VARIABLE max_alarm {
    LABEL "|en|High flow alarm|de|Max. Alarm";
    HELP "Above this flow, error A is set.";
    CLASS CONTAINED;
    HANDLING READ & WRITE;
    GROUP ALARMS;
    WRITE_MODE OOS;
    ASSUMED "its type";
    CONSTANT_UNIT "%";
    TYPE FLOAT { DEFAULT_VALUE 100; }
}

VARIABLE overflow_forward {
    LABEL "|en|Forward overflows|de|Überlauf V";
    HELP "How often the forward totalizer has run over.";
    CLASS CONTAINED & DYNAMIC;
    HANDLING READ;
    GROUP PROCESS;
    ASSUMED "its type";
    TYPE UNSIGNED_INTEGER (2);
}

VARIABLE totalizer_forward {
    LABEL "|en|Forward totalizer|de|Zähler >V";
    HELP "The count of the forward totalizer.";
    CLASS CONTAINED & DYNAMIC;
    HANDLING READ;
    GROUP PROCESS;
    ASSUMED "its type";
    TYPE FLOAT;
}

VARIABLE overflow_reverse {
    LABEL "|en|Reverse overflows|de|Überlauf <R";
    HELP "How often the reverse totalizer has run over.";
    CLASS CONTAINED & DYNAMIC;
    HANDLING READ;
    GROUP PROCESS;
    ASSUMED "its type";
    TYPE UNSIGNED_INTEGER (2);
}

VARIABLE totalizer_reverse {
    LABEL "|en|Reverse totalizer|de|Zähler <R";
    HELP "The count of the reverse totalizer.";
    CLASS CONTAINED & DYNAMIC;
    HANDLING READ;
    GROUP PROCESS;
    ASSUMED "its type";
    TYPE FLOAT;
}

VARIABLE overflow_net {
    LABEL "|en|Net overflows|de|Überlauf Diff.";
    HELP "How often the net totalizer has run over.";
    CLASS CONTAINED & DYNAMIC;
    HANDLING READ;
    GROUP PROCESS;
    ASSUMED "its type";
    TYPE UNSIGNED_INTEGER (2);
}

VARIABLE totalizer_net {
    LABEL "|en|Net totalizer|de|Zähler Diff.";
    HELP "The count of the net totalizer.";
    CLASS CONTAINED & DYNAMIC;
    HANDLING READ;
    GROUP PROCESS;
    ASSUMED "its type";
    TYPE FLOAT;
}

VARIABLE totalizer_reset {
    LABEL "|en|Reset the totalizers|de|Zähler löschen";
    HELP "Sets the totalizers to zero.";
    CLASS CONTAINED & DYNAMIC;
    HANDLING READ & WRITE;
    GROUP OTHER;
    WRITE_MODE OOS;
    ASSUMED "its type and the numbers of its choices";
    TYPE ENUMERATED (1) {
        { 0, "No action" },
        { 1, "Reset" }
    }
}

VARIABLE contact_output {
    LABEL "|en|Contact output|de|Schaltausgang";
    HELP "What the contact output signals.";
    CLASS CONTAINED;
    HANDLING READ & WRITE;
    GROUP OPTIONS;
    WRITE_MODE OOS;
    ASSUMED "its type";
    TYPE UNSIGNED_INTEGER (1) { DEFAULT_VALUE 0; }
}

VARIABLE instrument_number {
    LABEL "|en|Instrument number|de|Geräte Nr.";
    HELP "The serial number, which also ends the device id.";
    CLASS CONTAINED;
    HANDLING READ;
    GROUP OTHER;
    ASSUMED "its type";
    TYPE UNSIGNED_INTEGER (2);
}

VARIABLE manufacture_code {
    LABEL "|en|Manufacture code|de|Manufacture Code";
    HELP "The maker's production code.";
    CLASS CONTAINED;
    HANDLING READ;
    GROUP OTHER;
    ASSUMED "its type";
    TYPE VISIBLE (8);
}

VARIABLE primary_tag {
    LABEL "|en|Flow tube tag|de|Aufnehmer TAG";
    HELP "A tag for the flow tube.";
    CLASS CONTAINED;
    HANDLING READ & WRITE;
    GROUP OTHER;
    WRITE_MODE OOS;
    ASSUMED "its type";
    TYPE VISIBLE (32) { DEFAULT_VALUE ""; }
}

VARIABLE converter_tag {
    LABEL "|en|Converter tag|de|Messumform. TAG";
    HELP "A tag for the converter.";
    CLASS CONTAINED;
    HANDLING READ & WRITE;
    GROUP OTHER;
    WRITE_MODE OOS;
    ASSUMED "its type";
    TYPE VISIBLE (32) { DEFAULT_VALUE ""; }
}

VARIABLE memory_test {
    LABEL "|en|Memory test|de|Memory Test";
    HELP "Starts a test of the memory. CONVERTER_STATUS shows how it goes.";
    CLASS CONTAINED & DYNAMIC;
    HANDLING READ & WRITE;
    GROUP DIAGNOSTICS;
    WRITE_MODE OOS;
    ASSUMED "its type";
    TYPE UNSIGNED_INTEGER (1);
}

VARIABLE contact_output_test {
    LABEL "|en|Contact output test|de|Funktionstest Schaltausgang";
    HELP "Switches the contact output for a test.";
    CLASS CONTAINED & DYNAMIC;
    HANDLING READ & WRITE;
    GROUP DIAGNOSTICS;
    WRITE_MODE OOS;
    ASSUMED "its type";
    TYPE UNSIGNED_INTEGER (1);
}

VARIABLE simulation_mode {
    LABEL "|en|Flow simulation|de|Simulation Mode";
    HELP "Puts SIMULATION_VALUE in place of the measured flow.";
    CLASS CONTAINED & DYNAMIC;
    HANDLING READ & WRITE;
    GROUP DIAGNOSTICS;
    WRITE_MODE OOS;
    ASSUMED "its type and the numbers of its choices";
    TYPE ENUMERATED (1) {
        { 0, "Off" },
        { 1, "On" }
    }
}

VARIABLE simulation_value {
    LABEL "|en|Simulated flow|de|Simulationswert";
    HELP "The flow while simulation is on.";
    CLASS CONTAINED & DYNAMIC;
    HANDLING READ & WRITE;
    GROUP DIAGNOSTICS;
    WRITE_MODE OOS;
    ASSUMED "its type";
    CONSTANT_UNIT "%";
    TYPE FLOAT;
}

VARIABLE system_zero {
    LABEL "|en|System zero|de|Systemnullpunkt";
    HELP "The correction of the zero.";
    CLASS CONTAINED;
    HANDLING READ & WRITE;
    GROUP SCALING;
    WRITE_MODE OOS;
    CALIBRATION;
    ASSUMED "its type";
    TYPE FLOAT { DEFAULT_VALUE 0; }
}

VARIABLE start_zero_adjust {
    LABEL "|en|Adjust the system zero|de|Start automatischer Abgleich Systemnullpunkt";
    HELP "Starts the automatic zero adjustment. The pipe must be full and the liquid still.";
    CLASS CONTAINED & DYNAMIC;
    HANDLING READ & WRITE;
    GROUP OTHER;
    WRITE_MODE OOS;
    CALIBRATION;
    ASSUMED "its type and the numbers of its choices";
    TYPE ENUMERATED (1) {
        { 0, "No action" },
        { 1, "Start" }
    }
}

VARIABLE version {
    LABEL "|en|Software version|de|Version";
    HELP "The version of the converter's software.";
    CLASS CONTAINED;
    HANDLING READ;
    GROUP OTHER;
    ASSUMED "its type";
    TYPE VISIBLE (16);
}

VARIABLE driver {
    LABEL "|en|Coil driver|de|Driver";
    HELP "Service data of the coil driver.";
    CLASS CONTAINED & DYNAMIC;
    HANDLING READ;
    GROUP DIAGNOSTICS;
    ASSUMED "its type";
    TYPE OCTET (16);
}

VARIABLE noise_reduction {
    LABEL "|en|Noise reduction|de|Noise Reduction";
    HELP "The setting of the noise filter.";
    CLASS CONTAINED;
    HANDLING READ & WRITE;
    GROUP TUNING;
    WRITE_MODE OOS;
    ASSUMED "its type";
    TYPE UNSIGNED_INTEGER (1) { DEFAULT_VALUE 0; }
}

VARIABLE noise_voltage_reset {
    LABEL "|en|Noise voltage reset|de|Noise voltage reset";
    HELP "Resets the measured noise voltage.";
    CLASS CONTAINED & DYNAMIC;
    HANDLING READ & WRITE;
    GROUP DIAGNOSTICS;
    WRITE_MODE OOS;
    ASSUMED "its type";
    TYPE UNSIGNED_INTEGER (1);
}

VARIABLE primary_adjust {
    LABEL "|en|Flow tube adjustment|de|Primary Adjust";
    HELP "Matches the converter to the flow tube.";
    CLASS CONTAINED & DYNAMIC;
    HANDLING READ & WRITE;
    GROUP OTHER;
    WRITE_MODE OOS;
    CALIBRATION;
    ASSUMED "its type";
    TYPE UNSIGNED_INTEGER (1);
}

VARIABLE dip_switches {
    LABEL "|en|DIP switches|de|DIP-Schalter";
    HELP "The ten switches. 1 enables simulation and 2 protects against writes.";
    CLASS CONTAINED & DYNAMIC;
    HANDLING READ;
    GROUP DIAGNOSTICS;
    ASSUMED "its type";
    TYPE UNSIGNED_INTEGER (2);
}

VARIABLE power_failures {
    LABEL "|en|Power failures|de|Netzausfall";
    HELP "Counts the losses of power.";
    CLASS CONTAINED & DYNAMIC;
    HANDLING READ;
    GROUP DIAGNOSTICS;
    ASSUMED "its type";
    TYPE UNSIGNED_INTEGER (2);
}

VARIABLE dsp_resets {
    LABEL "|en|Signal processor resets|de|DSP Reset";
    HELP "Counts the resets of the signal processor.";
    CLASS CONTAINED & DYNAMIC;
    HANDLING READ;
    GROUP DIAGNOSTICS;
    ASSUMED "its type";
    TYPE UNSIGNED_INTEGER (2);
}

VARIABLE converter_status {
    LABEL "|en|Converter status|de|Messumformer-Status";
    HELP "How tests and adjustments are going.";
    CLASS CONTAINED & DYNAMIC;
    HANDLING READ;
    GROUP DIAGNOSTICS;
    TYPE BIT_ENUMERATED (4) {
        DEFAULT_VALUE 0;
        { 0x00000020, "Contact output test" },
        { 0x00000400, "Function test failed" },
        { 0x00000800, "Averaging" },
        { 0x00001000, "Automatic adjustment failed" },
        { 0x00002000, "Automatic adjustment running" },
        { 0x00004000, "Simulation on" },
        { 0x00008000, "Function test on" }
    }
}

VARIABLE error_bits {
    TYPE BIT_ENUMERATED (4) {
        { 0x00000001, "Error A: high flow alarm" },
        { 0x00000002, "Error 6: totalizer fault" },
        { 0x00000004, "Error 5: internal database" },
        { 0x00000010, "Error 3: flow above 105 %" },
        { 0x00000020, "Error 2: coil driver" },
        { 0x00000040, "Error 1: A/D converter or DSP" },
        { 0x00000080, "Error 0: empty pipe" },
        { 0x00001000, "Error D: old flow tube" },
        { 0x00002000, "Error F: FRAM in the flow tube" },
        { 0x00004000, "Error C: external database" },
        { 0x00008000, "Error B: low flow alarm" }
    }
}

VARIABLE warning_bits {
    TYPE BIT_ENUMERATED (4) {
        { 0x00000001, "Warning 10: reverse flow" },
        { 0x00000002, "Warning 9c: net totalizer overflow" },
        { 0x00000004, "Warning 9b: reverse totalizer overflow" },
        { 0x00000008, "Warning 9a: forward totalizer overflow" },
        { 0x00000010, "Warning 4: function test" },
        { 0x00000020, "Warning 3: test mode" },
        { 0x00000040, "Warning 1: flow simulation" },
        { 0x00000080, "Warning 2: totalizer reset" },
        { 0x00000100, "Warning 14: value held" },
        { 0x00000200, "Warning 13: automatic adjustment running" },
        { 0x00002000, "Warning 8b: external database updated" },
        { 0x00004000, "Warning 8a: internal database updated" },
        { 0x00008000, "Warning 7: external data loaded" },
        { 0x00800000, "Warning 15: errors and warnings simulated" }
    }
}

error_register LIKE VARIABLE error_bits {
    LABEL "|en|Errors|de|Fehlerregister aktuell";
    HELP "The errors that are present now.";
    CLASS CONTAINED & DYNAMIC;
    HANDLING READ;
    GROUP DIAGNOSTICS;
    DEFAULT_VALUE 0;
}

warning_register LIKE VARIABLE warning_bits {
    LABEL "|en|Warnings|de|Warnungsregister aktuell";
    HELP "The warnings that are present now.";
    CLASS CONTAINED & DYNAMIC;
    HANDLING READ;
    GROUP DIAGNOSTICS;
    DEFAULT_VALUE 0;
}

error_history LIKE VARIABLE error_bits {
    LABEL "|en|Past errors|de|Fehlerregister Historie";
    HELP "The errors that have been present. It can be cleared.";
    CLASS CONTAINED & DYNAMIC;
    HANDLING READ & WRITE;
    GROUP DIAGNOSTICS;
    ASSUMED "that writing zeros clears it";
    DEFAULT_VALUE 0;
}

warning_history LIKE VARIABLE warning_bits {
    LABEL "|en|Past warnings|de|Warnungsregister Historie";
    HELP "The warnings that have been present. It can be cleared.";
    CLASS CONTAINED & DYNAMIC;
    HANDLING READ & WRITE;
    GROUP DIAGNOSTICS;
    ASSUMED "that writing zeros clears it";
    DEFAULT_VALUE 0;
}

error_mask LIKE VARIABLE error_bits {
    LABEL "|en|Error mask|de|Maske für Fehlerregister";
    HELP "The errors that affect the status of the channels.";
    CLASS CONTAINED;
    HANDLING READ & WRITE;
    GROUP DIAGNOSTICS;
    DEFAULT_VALUE 0xF0F7;
}

warning_mask LIKE VARIABLE warning_bits {
    LABEL "|en|Warning mask|de|Maske für Warnungsregister";
    HELP "The warnings that affect the status of the channels.";
    CLASS CONTAINED;
    HANDLING READ & WRITE;
    GROUP DIAGNOSTICS;
    DEFAULT_VALUE 0;
}

masked_errors LIKE VARIABLE error_bits {
    LABEL "|en|Masked errors|de|Maskiertes Fehlerregister";
    HELP "The present errors that ERROR_MASK lets through.";
    CLASS CONTAINED & DYNAMIC;
    HANDLING READ;
    GROUP DIAGNOSTICS;
    DEFAULT_VALUE 0;
}

masked_warnings LIKE VARIABLE warning_bits {
    LABEL "|en|Masked warnings|de|Maskiertes Warnungsregister";
    HELP "The present warnings that WARNING_MASK lets through.";
    CLASS CONTAINED & DYNAMIC;
    HANDLING READ;
    GROUP DIAGNOSTICS;
    DEFAULT_VALUE 0;
}

VARIABLE error_warning_simulation {
    LABEL "|en|Simulate errors and warnings|de|Fehler+Warnungs Simulation";
    HELP "Puts the two simulated registers in place of the real ones. It ends five minutes after the last "
         "change.";
    CLASS CONTAINED & DYNAMIC;
    HANDLING READ & WRITE;
    GROUP DIAGNOSTICS;
    ASSUMED "its type and the numbers of its choices";
    TYPE ENUMERATED (1) {
        { 0, "Off" },
        { 1, "On" }
    }
}

simulated_errors LIKE VARIABLE error_bits {
    LABEL "|en|Simulated errors|de|Fehler Simulation Wert";
    HELP "The errors that count while they are simulated.";
    CLASS CONTAINED & DYNAMIC;
    HANDLING READ & WRITE;
    GROUP DIAGNOSTICS;
    DEFAULT_VALUE 0;
}

simulated_warnings LIKE VARIABLE warning_bits {
    LABEL "|en|Simulated warnings|de|Warnungs Simulation Wert";
    HELP "The warnings that count while they are simulated.";
    CLASS CONTAINED & DYNAMIC;
    HANDLING READ & WRITE;
    GROUP DIAGNOSTICS;
    DEFAULT_VALUE 0;
}

VARIABLE error_priority {
    LABEL "|en|Error priority|de|Fehler Priorität";
    HELP "The priority of errors.";
    CLASS CONTAINED;
    HANDLING READ & WRITE;
    GROUP ALARMS;
    ASSUMED "its type";
    TYPE UNSIGNED_INTEGER (1) { DEFAULT_VALUE 0; }
}

VARIABLE warning_priority {
    LABEL "|en|Warning priority|de|Warnung Priorität";
    HELP "The priority of warnings.";
    CLASS CONTAINED;
    HANDLING READ & WRITE;
    GROUP ALARMS;
    ASSUMED "its type";
    TYPE UNSIGNED_INTEGER (1) { DEFAULT_VALUE 0; }
}

VARIABLE error_warning_setup {
    LABEL "|en|Error and warning setup|de|Fehler+Warnung Einstellung";
    HELP "How errors and warnings are reported.";
    CLASS CONTAINED;
    HANDLING READ & WRITE;
    GROUP ALARMS;
    ASSUMED "its type";
    TYPE UNSIGNED_INTEGER (1) { DEFAULT_VALUE 0; }
}

#include "menus.ddl"
