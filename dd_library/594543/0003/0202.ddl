/* Yokogawa EJA pressure transmitter, written from the manual IM 01C22T02-01E. It is not the vendor's
   registered description. */

MANUFACTURER 0x594543, DEVICE_TYPE 0x0003, DEVICE_REVISION 2, DD_REVISION 2

IMPORT MANUFACTURER 0, DEVICE_TYPE 0, DEVICE_REVISION 0, DD_REVISION 0 {
    BLOCK __resource_block_2;
    BLOCK __analog_input_block;
    BLOCK __proportional_integral_derivative_block;
    REDEFINITIONS {
        BLOCK __resource_block_2 {
            MENU_ITEMS { device_root_menu_resource, diagnostic_root_menu_resource }
            PARAMETERS {
                ADD SOFT_REV, soft_rev;
                ADD SOFT_DESC, soft_desc;
                ADD SIM_ENABLE_MSG, sim_enable_msg;
                ADD DEVICE_STATUS_1, device_status_1;
                ADD DEVICE_STATUS_2, device_status_2;
                ADD DEVICE_STATUS_3, device_status_3;
                ADD DEVICE_STATUS_4, device_status_4;
                ADD DEVICE_STATUS_5, device_status_5;
                ADD DEVICE_STATUS_6, device_status_6;
                ADD DEVICE_STATUS_7, device_status_7;
                ADD DEVICE_STATUS_8, device_status_8;
            }
        }

        VARIABLE_LIST __rb_view_3 {
            MEMBERS {
                ADD DEVICE_STATUS_1, PARAM.DEVICE_STATUS_1; ADD DEVICE_STATUS_2, PARAM.DEVICE_STATUS_2;
                ADD DEVICE_STATUS_3, PARAM.DEVICE_STATUS_3; ADD DEVICE_STATUS_4, PARAM.DEVICE_STATUS_4;
                ADD DEVICE_STATUS_5, PARAM.DEVICE_STATUS_5; ADD DEVICE_STATUS_6, PARAM.DEVICE_STATUS_6;
                ADD DEVICE_STATUS_7, PARAM.DEVICE_STATUS_7; ADD DEVICE_STATUS_8, PARAM.DEVICE_STATUS_8;
            }
        }

        VARIABLE __gain {
            TYPE FLOAT { ADD MIN_VALUE 0.05; ADD MAX_VALUE 20; }
        }

        VARIABLE __reset {
            TYPE FLOAT { REDEFINE MIN_VALUE 0.1; ADD MAX_VALUE 10000; }
        }
    }
}

/* Resource block */

VARIABLE soft_rev {
    LABEL "Software revision";
    HELP "The revision of the software that is running.";
    CLASS CONTAINED;
    HANDLING READ;
    GROUP OTHER;
    ASSUMED "its length";
    TYPE VISIBLE (8) { DEFAULT_VALUE "R101"; }
}

VARIABLE soft_desc {
    LABEL "Software description";
    HELP "For the maker's own use.";
    CLASS CONTAINED;
    HANDLING READ;
    GROUP OTHER;
    ASSUMED "its length";
    TYPE VISIBLE (32);
}

VARIABLE sim_enable_msg {
    LABEL "Simulation switch";
    HELP "The text REMOTE LOOP TEST SWITCH enables simulation as the switch on the amplifier does, until "
         "the power goes off.";
    CLASS CONTAINED & DYNAMIC;
    HANDLING READ & WRITE;
    GROUP DIAGNOSTICS;
    ASSUMED "its length";
    TYPE VISIBLE (32) { DEFAULT_VALUE ""; }
}

VARIABLE device_status_1 {
    LABEL "Device status 1";
    HELP "The resource block, the simulation switch and the link objects.";
    CLASS CONTAINED & DYNAMIC;
    HANDLING READ;
    GROUP DIAGNOSTICS;
    TYPE BIT_ENUMERATED (4) {
        DEFAULT_VALUE 0;
        { 0x00000100, "Simulation switch on" },
        { 0x00000200, "Resource block out of service (AL.21)" },
        { 0x00001000, "Amplifier failure 2 (AL.03)" },
        { 0x00010000, "Link object 1 or 17 not open" },
        { 0x00020000, "Link object 2 not open" },
        { 0x00040000, "Link object 3 not open" },
        { 0x00080000, "Link object 4 not open" },
        { 0x00100000, "Link object 5 not open" },
        { 0x00200000, "Link object 6 not open" },
        { 0x00400000, "Link object 7 not open" },
        { 0x00800000, "Link object 8 not open" },
        { 0x01000000, "Link object 9 not open" },
        { 0x02000000, "Link object 10 not open" },
        { 0x04000000, "Link object 11 not open" },
        { 0x08000000, "Link object 12 not open" },
        { 0x10000000, "Link object 13 not open" },
        { 0x20000000, "Link object 14 not open" },
        { 0x40000000, "Link object 15 not open" },
        { 0x80000000, "Link object 16 not open" }
    }
}

VARIABLE device_status_2 {
    LABEL "Device status 2";
    HELP "Failures of the hardware, and values out of range.";
    CLASS CONTAINED & DYNAMIC;
    HANDLING READ;
    GROUP DIAGNOSTICS;
    TYPE BIT_ENUMERATED (4) {
        DEFAULT_VALUE 0;
        { 0x00010000, "Value outside the display range (AL.61)" },
        { 0x00080000, "Zero adjustment out of range (AL.64)" },
        { 0x00200000, "Temperature out of range (AL.43)" },
        { 0x00400000, "Static pressure out of range (AL.42)" },
        { 0x00800000, "Differential pressure out of range (AL.41)" },
        { 0x01000000, "Amplifier failure 3 (AL.02)" },
        { 0x02000000, "Amplifier failure 2 (AL.03)" },
        { 0x04000000, "Amplifier failure 1 (AL.02)" },
        { 0x08000000, "Capsule failure 3 (AL.01)" },
        { 0x40000000, "Capsule failure 2 (AL.01)" },
        { 0x80000000, "Capsule failure 1 (AL.01)" }
    }
}

VARIABLE device_status_3 {
    LABEL "Device status 3";
    HELP "Blocks that are not in normal operation.";
    CLASS CONTAINED & DYNAMIC;
    HANDLING READ;
    GROUP DIAGNOSTICS;
    TYPE BIT_ENUMERATED (4) {
        DEFAULT_VALUE 0;
        { 0x00000010, "Transducer block out of service (AL.22)" },
        { 0x00020000, "AI2 simulation active" },
        { 0x00040000, "AI2 in Man" },
        { 0x00080000, "AI2 out of service" },
        { 0x00100000, "AI1 not scheduled (AL.20)" },
        { 0x00200000, "AI1 simulation active (AL.62)" },
        { 0x00400000, "AI1 in Man (AL.63)" },
        { 0x00800000, "AI1 out of service (AL.23)" },
        { 0x10000000, "PID error 2" },
        { 0x20000000, "PID error 1" },
        { 0x40000000, "PID in bypass" },
        { 0x80000000, "PID out of service" }
    }
}

VARIABLE device_status_4 {
    LABEL "Device status 4";
    HELP "Not used in this device.";
    CLASS CONTAINED & DYNAMIC;
    HANDLING READ;
    GROUP DIAGNOSTICS;
    TYPE BITSTRING (32) { DEFAULT_VALUE 0; }
}

VARIABLE device_status_5 {
    LABEL "Device status 5";
    HELP "Not used in this device.";
    CLASS CONTAINED & DYNAMIC;
    HANDLING READ;
    GROUP DIAGNOSTICS;
    TYPE BITSTRING (32) { DEFAULT_VALUE 0; }
}

VARIABLE device_status_6 {
    LABEL "Device status 6";
    HELP "Not used in this device.";
    CLASS CONTAINED & DYNAMIC;
    HANDLING READ;
    GROUP DIAGNOSTICS;
    TYPE BITSTRING (32) { DEFAULT_VALUE 0; }
}

VARIABLE device_status_7 {
    LABEL "Device status 7";
    HELP "Not used in this device.";
    CLASS CONTAINED & DYNAMIC;
    HANDLING READ;
    GROUP DIAGNOSTICS;
    TYPE BITSTRING (32) { DEFAULT_VALUE 0; }
}

VARIABLE device_status_8 {
    LABEL "Device status 8";
    HELP "Not used in this device.";
    CLASS CONTAINED & DYNAMIC;
    HANDLING READ;
    GROUP DIAGNOSTICS;
    TYPE BITSTRING (32) { DEFAULT_VALUE 0; }
}

/* Transducer block */

pressure_block LIKE BLOCK __generic_xdcr_block {
    MENU_ITEMS {
        process_variables_root_menu_pressure, device_root_menu_pressure, diagnostic_root_menu_pressure
    }
    REDEFINE LABEL "Pressure transducer";
    PARAMETERS {
        ADD PRIMARY_VALUE_TYPE, primary_value_type;
        ADD PRIMARY_VALUE, primary_value;
        ADD PRIMARY_VALUE_RANGE, primary_value_range;
        ADD CAL_POINT_HI, cal_point_hi;
        ADD CAL_POINT_LO, cal_point_lo;
        ADD CAL_MIN_SPAN, cal_min_span;
        ADD CAL_UNIT, cal_unit;
        ADD SENSOR_TYPE, sensor_type;
        ADD SENSOR_RANGE, sensor_range;
        ADD SENSOR_SN, sensor_sn;
        ADD SENSOR_CAL_METHOD, sensor_cal_method;
        ADD SENSOR_CAL_LOC, sensor_cal_loc;
        ADD SENSOR_CAL_DATE, sensor_cal_date;
        ADD SENSOR_CAL_WHO, sensor_cal_who;
        ADD SECONDARY_VALUE, secondary_value;
        ADD SECONDARY_VALUE_UNIT, secondary_value_unit;
        ADD TERTIARY_VALUE, tertiary_value;
        ADD TERTIARY_VALUE_UNIT, tertiary_value_unit;
        ADD TRIM_PV_ZERO, trim_pv_zero;
        ADD TRIM_MODE, trim_mode;
        ADD EXT_ZERO_ENABLE, ext_zero_enable;
        ADD MODEL, model;
        ADD DISPLAY_MODE, display_mode;
        ADD DISPLAY_CYCLE, display_cycle;
        ADD ALARM_SUM, alarm_sum;
        ADD TEST_1, unused_test;
        ADD TEST_2, unused_test;
        ADD TEST_3, unused_test;
        ADD TEST_4, unused_test;
        ADD TEST_5, unused_test;
        ADD TEST_6, unused_test;
        ADD TEST_7, unused_test;
        ADD TEST_8, unused_test;
        ADD TEST_9, unused_test;
        ADD TEST_10, unused_test;
        ADD TEST_11, unused_test;
        ADD TEST_12, unused_test;
        ADD TEST_13, unused_test;
        ADD TEST_14, unused_test;
        ADD TEST_15, unused_test;
        ADD TEST_16, unused_test;
        ADD TEST_17, unused_test;
    }
    PARAMETER_LISTS {
        VIEW_1, pressure_view_1;
        VIEW_2, pressure_view_2;
        VIEW_3, pressure_view_3;
        VIEW_4, pressure_view_4;
    }
    UNIT_ITEMS { pressure_unit, calibration_unit, static_pressure_unit, temperature_unit }
}

UNIT pressure_unit {
    PARAM.PRIMARY_VALUE_RANGE.UNITS_INDEX :
        PARAM.PRIMARY_VALUE
}

UNIT calibration_unit {
    PARAM.CAL_UNIT :
        PARAM.CAL_POINT_HI, PARAM.CAL_POINT_LO, PARAM.CAL_MIN_SPAN, PARAM.TRIM_PV_ZERO
}

UNIT static_pressure_unit {
    PARAM.SECONDARY_VALUE_UNIT :
        PARAM.SECONDARY_VALUE
}

UNIT temperature_unit {
    PARAM.TERTIARY_VALUE_UNIT :
        PARAM.TERTIARY_VALUE
}

VARIABLE_LIST pressure_view_1 {
    MEMBERS {
        ST_REV, PARAM.ST_REV; MODE_BLK, PARAM.MODE_BLK; BLOCK_ERR, PARAM.BLOCK_ERR;
        TRANSDUCER_TYPE, PARAM.TRANSDUCER_TYPE; XD_ERROR, PARAM.XD_ERROR;
        PRIMARY_VALUE, PARAM.PRIMARY_VALUE; SECONDARY_VALUE, PARAM.SECONDARY_VALUE;
        TERTIARY_VALUE, PARAM.TERTIARY_VALUE; ALARM_SUM, PARAM.ALARM_SUM;
    }
}

VARIABLE_LIST pressure_view_2 {
    MEMBERS {
        ST_REV, PARAM.ST_REV; TRANSDUCER_TYPE, PARAM.TRANSDUCER_TYPE;
        PRIMARY_VALUE_TYPE, PARAM.PRIMARY_VALUE_TYPE; CAL_POINT_HI, PARAM.CAL_POINT_HI;
        CAL_POINT_LO, PARAM.CAL_POINT_LO; SECONDARY_VALUE_UNIT, PARAM.SECONDARY_VALUE_UNIT;
        TERTIARY_VALUE_UNIT, PARAM.TERTIARY_VALUE_UNIT; EXT_ZERO_ENABLE, PARAM.EXT_ZERO_ENABLE;
        DISPLAY_MODE, PARAM.DISPLAY_MODE; DISPLAY_CYCLE, PARAM.DISPLAY_CYCLE;
    }
}

VARIABLE_LIST pressure_view_3 {
    MEMBERS {
        ST_REV, PARAM.ST_REV; MODE_BLK, PARAM.MODE_BLK; BLOCK_ERR, PARAM.BLOCK_ERR;
        TRANSDUCER_TYPE, PARAM.TRANSDUCER_TYPE; XD_ERROR, PARAM.XD_ERROR;
        PRIMARY_VALUE, PARAM.PRIMARY_VALUE; SECONDARY_VALUE, PARAM.SECONDARY_VALUE;
        TERTIARY_VALUE, PARAM.TERTIARY_VALUE; ALARM_SUM, PARAM.ALARM_SUM;
    }
}

VARIABLE_LIST pressure_view_4 {
    MEMBERS {
        ST_REV, PARAM.ST_REV; STRATEGY, PARAM.STRATEGY; ALERT_KEY, PARAM.ALERT_KEY;
        TRANSDUCER_TYPE, PARAM.TRANSDUCER_TYPE; XD_ERROR, PARAM.XD_ERROR;
        PRIMARY_VALUE_TYPE, PARAM.PRIMARY_VALUE_TYPE; CAL_POINT_HI, PARAM.CAL_POINT_HI;
        CAL_POINT_LO, PARAM.CAL_POINT_LO; CAL_MIN_SPAN, PARAM.CAL_MIN_SPAN; CAL_UNIT, PARAM.CAL_UNIT;
        SENSOR_TYPE, PARAM.SENSOR_TYPE; SENSOR_RANGE, PARAM.SENSOR_RANGE;
        SENSOR_CAL_METHOD, PARAM.SENSOR_CAL_METHOD; SENSOR_CAL_LOC, PARAM.SENSOR_CAL_LOC;
        SENSOR_CAL_DATE, PARAM.SENSOR_CAL_DATE; SENSOR_CAL_WHO, PARAM.SENSOR_CAL_WHO;
        SECONDARY_VALUE_UNIT, PARAM.SECONDARY_VALUE_UNIT; TERTIARY_VALUE_UNIT, PARAM.TERTIARY_VALUE_UNIT;
        TRIM_MODE, PARAM.TRIM_MODE; EXT_ZERO_ENABLE, PARAM.EXT_ZERO_ENABLE;
        DISPLAY_MODE, PARAM.DISPLAY_MODE; DISPLAY_CYCLE, PARAM.DISPLAY_CYCLE;
    }
}

VARIABLE primary_value_type {
    LABEL "Measurement type";
    HELP "The kind of pressure that the primary value is.";
    CLASS CONTAINED;
    HANDLING READ & WRITE;
    GROUP SCALING;
    WRITE_MODE OOS;
    TYPE ENUMERATED (2) {
        DEFAULT_VALUE 107;
        { 107, "Differential pressure" },
        { 108, "Gauge pressure" },
        { 109, "Absolute pressure" }
    }
}

primary_value LIKE RECORD __value_float_record {
    LABEL "Pressure";
    HELP "The measured pressure, which goes to channel 1.";
    HANDLING READ;
    GROUP PROCESS;
}

primary_value_range LIKE RECORD __scale_record {
    LABEL "Pressure range";
    HELP "The capsule's range. Its unit follows XD_SCALE of the first AI block.";
    HANDLING READ;
    GROUP SCALING;
    DEFAULT_VALUE (100, -100, 1133, 2);
}

VARIABLE cal_point_hi {
    LABEL "Upper calibration point";
    HELP "While trimming is enabled, a write makes the applied pressure read this value.";
    CLASS CONTAINED;
    HANDLING READ & WRITE;
    GROUP SCALING;
    WRITE_MODE OOS;
    CALIBRATION;
    TYPE FLOAT { DEFAULT_VALUE 100; }
}

VARIABLE cal_point_lo {
    LABEL "Lower calibration point";
    HELP "While trimming is enabled, a write makes the applied pressure read this value.";
    CLASS CONTAINED;
    HANDLING READ & WRITE;
    GROUP SCALING;
    WRITE_MODE OOS;
    CALIBRATION;
    TYPE FLOAT { DEFAULT_VALUE 0; }
}

VARIABLE cal_min_span {
    LABEL "Least calibration span";
    HELP "The two calibration points must be at least this far apart.";
    CLASS CONTAINED;
    HANDLING READ;
    GROUP SCALING;
    TYPE FLOAT { DEFAULT_VALUE 1; }
}

VARIABLE cal_unit {
    LABEL "Calibration unit";
    HELP "The unit of the calibration points.";
    CLASS CONTAINED;
    HANDLING READ;
    GROUP SCALING;
    TYPE ENUMERATED (2) { DEFAULT_VALUE 1133; }
}

VARIABLE sensor_type {
    LABEL "Sensor type";
    HELP "The measuring principle.";
    CLASS CONTAINED;
    HANDLING READ;
    GROUP OTHER;
    TYPE ENUMERATED (2) {
        DEFAULT_VALUE 126;
        { 126, "Silicon resonant" }
    }
}

sensor_range LIKE RECORD __scale_record {
    LABEL "Sensor range";
    HELP "The limits of the capsule.";
    HANDLING READ;
    GROUP SCALING;
    DEFAULT_VALUE (100, -100, 1133, 2);
}

VARIABLE sensor_sn {
    LABEL "Sensor serial number";
    HELP "The serial number of the capsule.";
    CLASS CONTAINED;
    HANDLING READ;
    GROUP OTHER;
    ASSUMED "its length";
    TYPE VISIBLE (32);
}

VARIABLE sensor_cal_method {
    LABEL "Calibration method";
    HELP "How the sensor was last calibrated.";
    CLASS CONTAINED;
    HANDLING READ & WRITE;
    GROUP OTHER;
    WRITE_MODE OOS;
    CALIBRATION;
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
    LABEL "Calibration place";
    HELP "Where the sensor was last calibrated.";
    CLASS CONTAINED;
    HANDLING READ & WRITE;
    GROUP OTHER;
    WRITE_MODE OOS;
    CALIBRATION;
    TYPE VISIBLE (32) { DEFAULT_VALUE ""; }
}

VARIABLE sensor_cal_date {
    LABEL "Calibration date";
    HELP "When the sensor was last calibrated.";
    CLASS CONTAINED;
    HANDLING READ & WRITE;
    GROUP OTHER;
    WRITE_MODE OOS;
    CALIBRATION;
    ASSUMED "its length: a date has 7 bytes, but the manual counts 6";
    TYPE DATE_AND_TIME;
}

VARIABLE sensor_cal_who {
    LABEL "Calibrated by";
    HELP "Who last calibrated the sensor.";
    CLASS CONTAINED;
    HANDLING READ & WRITE;
    GROUP OTHER;
    WRITE_MODE OOS;
    CALIBRATION;
    TYPE VISIBLE (32) { DEFAULT_VALUE ""; }
}

secondary_value LIKE RECORD __value_float_record {
    LABEL "Static pressure";
    HELP "The line pressure, which goes to channel 2.";
    HANDLING READ;
    GROUP PROCESS;
}

VARIABLE secondary_value_unit {
    LABEL "Static pressure unit";
    HELP "Follows XD_SCALE of the second AI block.";
    CLASS CONTAINED;
    HANDLING READ;
    GROUP SCALING;
    TYPE ENUMERATED (2) { DEFAULT_VALUE 1132; }
}

tertiary_value LIKE RECORD __value_float_record {
    LABEL "Capsule temperature";
    HELP "The temperature of the capsule.";
    HANDLING READ;
    GROUP PROCESS;
}

VARIABLE tertiary_value_unit {
    LABEL "Temperature unit";
    HELP "The unit of the capsule temperature.";
    CLASS CONTAINED;
    HANDLING READ & WRITE;
    GROUP SCALING;
    WRITE_MODE OOS;
    TYPE ENUMERATED (2) {
        DEFAULT_VALUE 1001;
        { 1001, "°C" },
        { 1002, "°F" }
    }
}

VARIABLE trim_pv_zero {
    LABEL "Zero trim";
    HELP "While trimming is enabled, writing 0 makes the applied pressure read zero. No other value is "
         "taken.";
    CLASS CONTAINED;
    HANDLING READ & WRITE;
    GROUP SCALING;
    WRITE_MODE OOS;
    CALIBRATION;
    ASSUMED "its type";
    TYPE FLOAT { MIN_VALUE 0; MAX_VALUE 0; DEFAULT_VALUE 0; }
}

VARIABLE trim_mode {
    LABEL "Trim mode";
    HELP "Allows or forbids zero and span trims, or removes those that were made.";
    CLASS CONTAINED;
    HANDLING READ & WRITE;
    GROUP SCALING;
    WRITE_MODE OOS;
    CALIBRATION;
    ASSUMED "the numbers of its choices";
    TYPE ENUMERATED (1) {
        DEFAULT_VALUE 0;
        { 0, "Trim disable" },
        { 1, "Trim enable" },
        { 2, "Trim data clear" }
    }
}

VARIABLE ext_zero_enable {
    LABEL "External zero screw";
    HELP "Whether the screw on the housing can move the zero.";
    CLASS CONTAINED;
    HANDLING READ & WRITE;
    GROUP OPTIONS;
    WRITE_MODE OOS;
    ASSUMED "the numbers of its choices";
    TYPE ENUMERATED (1) {
        DEFAULT_VALUE 0;
        { 0, "Enable" },
        { 1, "Disable" }
    }
}

VARIABLE model {
    LABEL "Model code";
    HELP "The model and suffix codes.";
    CLASS CONTAINED;
    HANDLING READ;
    GROUP OTHER;
    ASSUMED "its length";
    TYPE VISIBLE (32) { DEFAULT_VALUE "EJA"; }
}

VARIABLE display_mode {
    LABEL "Display mode";
    HELP "How the indicator shows the output of the first AI block.";
    CLASS CONTAINED;
    HANDLING READ & WRITE;
    GROUP OPTIONS;
    WRITE_MODE OOS;
    TYPE ENUMERATED (1) {
        DEFAULT_VALUE 1;
        { 1, "Engineering unit" },
        { 2, "Percent" },
        { 3, "Engineering unit / 10" },
        { 4, "Engineering unit / 100" },
        { 5, "Engineering unit / 1000" },
        { 6, "Engineering unit / 10000" },
        { 7, "Engineering unit / 1000000" }
    }
}

VARIABLE display_cycle {
    LABEL "Display cycle";
    HELP "The indicator is refreshed once in this many block executions. Raise it in the cold.";
    CLASS CONTAINED;
    HANDLING READ & WRITE;
    GROUP OPTIONS;
    WRITE_MODE OOS;
    TYPE UNSIGNED_INTEGER (1) { DEFAULT_VALUE 1; }
}

alarm_sum LIKE RECORD __alarm_sum {
    REDEFINE DEFAULT_VALUE (0, 0, 0, 0xFFFF);
}

VARIABLE unused_test {
    LABEL "Not used";
    HELP "For the maker's own tests.";
    CLASS CONTAINED;
    HANDLING READ;
    GROUP OTHER;
    ASSUMED "its type";
    TYPE UNSIGNED_INTEGER (1);
}

#include "menus.ddl"
