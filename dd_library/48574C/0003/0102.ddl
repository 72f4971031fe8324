/* Honeywell ST 700 pressure transmitter, written from the manual 34-ST-25-48. It is not the vendor's
   registered description. The manual lists parameters without offsets, so the place of every one
   beyond the standard is assumed. */

MANUFACTURER 0x48574C, DEVICE_TYPE 0x0003, DEVICE_REVISION 1, DD_REVISION 2

IMPORT MANUFACTURER 0, DEVICE_TYPE 0, DEVICE_REVISION 0, DD_REVISION 0 {
    BLOCK __resource_block_with_diagnostics;
    BLOCK __analog_input_block;
    BLOCK __proportional_integral_derivative_block;
    BLOCK __input_selector;
    BLOCK __integrator;
    BLOCK __arithmetic;
    BLOCK __signal_characterizer;
    REDEFINITIONS {
        VARIABLE __channel {
            ASSUMED "the numbers of its channels";
        }

        BLOCK __resource_block_with_diagnostics {
            ASSUMED_FROM 42;
            MENU_ITEMS { device_root_menu_resource, __field_diagnostics_window }
            PARAMETERS {
                ADD HARDWARE_REV, hardware_rev;
                ADD SOFTWARE_REV, software_rev;
                ADD MODEL_KEY, model_key;
                ADD MOD_PART_1, mod_part_1;
                ADD MOD_PART_2, mod_part_2;
                ADD MOD_PART_3, mod_part_3;
                ADD MOD_PART_4, mod_part_4;
                ADD HW_SIMULATE_JUMPER_STATE, hw_simulate_jumper_state;
                ADD INSTALL_DATE, install_date;
                ADD MAINTENANCE_MODE, maintenance_mode;
            }
        }

        BLOCK __proportional_integral_derivative_block {
            REDEFINE LABEL "PID control with auto tuning";
            ASSUMED_FROM 66;
            PARAMETERS {
                REDEFINE GAIN, pid_gain;
                ADD PID_FORM, pid_form;
                ADD ALGO_TYPE, algo_type;
                ADD OUT_LAG, out_lag;
                ADD GAIN_NLIN, gain_nlin;
                ADD GAIN_COMP, gain_comp;
                ADD ERROR_ABS, error_abs;
                ADD WSP, wsp;
                ADD AT_TYPE, at_type;
                ADD TUNING_CRITERIA, tuning_criteria;
                ADD TUNE_REQ, tune_req;
                ADD ATI, ati;
                ADD AT_MODE, at_mode;
                ADD AT_ERROR, at_error;
                ADD AT_GAIN, at_gain;
                ADD AT_RESET, at_reset;
                ADD AT_RATE, at_rate;
            }
            UNIT_ITEMS { ADD setpoint_unit }
        }

        VARIABLE_LIST __pid_view_3 {
            ASSUMED "its members";
        }

        VARIABLE __pv_ftime {
            TYPE FLOAT { ADD MAX_VALUE 200; }
        }

        VARIABLE __rate {
            TYPE FLOAT { ADD MAX_VALUE 7500; }
        }

        VARIABLE __reset {
            TYPE FLOAT { REDEFINE MIN_VALUE 0.25; REDEFINE DEFAULT_VALUE INFINITY; }
        }

        VARIABLE __arith_type {
            TYPE ENUMERATED { ADD { 10, "Fourth-order polynomial of PV" } }
        }

        /* The manual names these conditions, but not their bits. */

        VARIABLE __fd_fail_active {
            TYPE BIT_ENUMERATED {
                ADD { 0x00000002, "Meter body fault" }
                ADD { 0x00000004, "Communication board fault" }
                ADD { 0x00000008, "No communication with the meter body" }
                ADD { 0x00000010, "Meter body overload" }
                ADD { 0x00000020, "Communication board too hot" }
                ADD { 0x00000040, "No factory calibration" }
                ADD { 0x00000080, "Low supply voltage" }
                ADD { 0x00000100, "High supply voltage" }
                ADD { 0x00000200, "Unreliable sensor communication" }
            }
        }

        VARIABLE __fd_offspec_active {
            TYPE BIT_ENUMERATED {
                ADD { 0x00000002, "Meter body fault" }
                ADD { 0x00000004, "Communication board fault" }
                ADD { 0x00000008, "No communication with the meter body" }
                ADD { 0x00000010, "Meter body overload" }
                ADD { 0x00000020, "Communication board too hot" }
                ADD { 0x00000040, "No factory calibration" }
                ADD { 0x00000080, "Low supply voltage" }
                ADD { 0x00000100, "High supply voltage" }
                ADD { 0x00000200, "Unreliable sensor communication" }
            }
        }

        VARIABLE __fd_maint_active {
            TYPE BIT_ENUMERATED {
                ADD { 0x00000002, "Meter body fault" }
                ADD { 0x00000004, "Communication board fault" }
                ADD { 0x00000008, "No communication with the meter body" }
                ADD { 0x00000010, "Meter body overload" }
                ADD { 0x00000020, "Communication board too hot" }
                ADD { 0x00000040, "No factory calibration" }
                ADD { 0x00000080, "Low supply voltage" }
                ADD { 0x00000100, "High supply voltage" }
                ADD { 0x00000200, "Unreliable sensor communication" }
            }
        }

        VARIABLE __fd_check_active {
            TYPE BIT_ENUMERATED {
                ADD { 0x00000002, "Meter body fault" }
                ADD { 0x00000004, "Communication board fault" }
                ADD { 0x00000008, "No communication with the meter body" }
                ADD { 0x00000010, "Meter body overload" }
                ADD { 0x00000020, "Communication board too hot" }
                ADD { 0x00000040, "No factory calibration" }
                ADD { 0x00000080, "Low supply voltage" }
                ADD { 0x00000100, "High supply voltage" }
                ADD { 0x00000200, "Unreliable sensor communication" }
            }
        }

        VARIABLE __fd_fail_map {
            TYPE BIT_ENUMERATED {
                ADD { 0x00000002, "Meter body fault" }
                ADD { 0x00000004, "Communication board fault" }
                ADD { 0x00000008, "No communication with the meter body" }
                ADD { 0x00000010, "Meter body overload" }
                ADD { 0x00000020, "Communication board too hot" }
                ADD { 0x00000040, "No factory calibration" }
                ADD { 0x00000080, "Low supply voltage" }
                ADD { 0x00000100, "High supply voltage" }
                ADD { 0x00000200, "Unreliable sensor communication" }
            }
        }

        VARIABLE __fd_offspec_map {
            TYPE BIT_ENUMERATED {
                ADD { 0x00000002, "Meter body fault" }
                ADD { 0x00000004, "Communication board fault" }
                ADD { 0x00000008, "No communication with the meter body" }
                ADD { 0x00000010, "Meter body overload" }
                ADD { 0x00000020, "Communication board too hot" }
                ADD { 0x00000040, "No factory calibration" }
                ADD { 0x00000080, "Low supply voltage" }
                ADD { 0x00000100, "High supply voltage" }
                ADD { 0x00000200, "Unreliable sensor communication" }
            }
        }

        VARIABLE __fd_maint_map {
            TYPE BIT_ENUMERATED {
                ADD { 0x00000002, "Meter body fault" }
                ADD { 0x00000004, "Communication board fault" }
                ADD { 0x00000008, "No communication with the meter body" }
                ADD { 0x00000010, "Meter body overload" }
                ADD { 0x00000020, "Communication board too hot" }
                ADD { 0x00000040, "No factory calibration" }
                ADD { 0x00000080, "Low supply voltage" }
                ADD { 0x00000100, "High supply voltage" }
                ADD { 0x00000200, "Unreliable sensor communication" }
            }
        }

        VARIABLE __fd_check_map {
            TYPE BIT_ENUMERATED {
                ADD { 0x00000002, "Meter body fault" }
                ADD { 0x00000004, "Communication board fault" }
                ADD { 0x00000008, "No communication with the meter body" }
                ADD { 0x00000010, "Meter body overload" }
                ADD { 0x00000020, "Communication board too hot" }
                ADD { 0x00000040, "No factory calibration" }
                ADD { 0x00000080, "Low supply voltage" }
                ADD { 0x00000100, "High supply voltage" }
                ADD { 0x00000200, "Unreliable sensor communication" }
            }
        }

        VARIABLE __fd_fail_mask {
            TYPE BIT_ENUMERATED {
                ADD { 0x00000002, "Meter body fault" }
                ADD { 0x00000004, "Communication board fault" }
                ADD { 0x00000008, "No communication with the meter body" }
                ADD { 0x00000010, "Meter body overload" }
                ADD { 0x00000020, "Communication board too hot" }
                ADD { 0x00000040, "No factory calibration" }
                ADD { 0x00000080, "Low supply voltage" }
                ADD { 0x00000100, "High supply voltage" }
                ADD { 0x00000200, "Unreliable sensor communication" }
            }
        }

        VARIABLE __fd_offspec_mask {
            TYPE BIT_ENUMERATED {
                ADD { 0x00000002, "Meter body fault" }
                ADD { 0x00000004, "Communication board fault" }
                ADD { 0x00000008, "No communication with the meter body" }
                ADD { 0x00000010, "Meter body overload" }
                ADD { 0x00000020, "Communication board too hot" }
                ADD { 0x00000040, "No factory calibration" }
                ADD { 0x00000080, "Low supply voltage" }
                ADD { 0x00000100, "High supply voltage" }
                ADD { 0x00000200, "Unreliable sensor communication" }
            }
        }

        VARIABLE __fd_maint_mask {
            TYPE BIT_ENUMERATED {
                ADD { 0x00000002, "Meter body fault" }
                ADD { 0x00000004, "Communication board fault" }
                ADD { 0x00000008, "No communication with the meter body" }
                ADD { 0x00000010, "Meter body overload" }
                ADD { 0x00000020, "Communication board too hot" }
                ADD { 0x00000040, "No factory calibration" }
                ADD { 0x00000080, "Low supply voltage" }
                ADD { 0x00000100, "High supply voltage" }
                ADD { 0x00000200, "Unreliable sensor communication" }
            }
        }

        VARIABLE __fd_check_mask {
            TYPE BIT_ENUMERATED {
                ADD { 0x00000002, "Meter body fault" }
                ADD { 0x00000004, "Communication board fault" }
                ADD { 0x00000008, "No communication with the meter body" }
                ADD { 0x00000010, "Meter body overload" }
                ADD { 0x00000020, "Communication board too hot" }
                ADD { 0x00000040, "No factory calibration" }
                ADD { 0x00000080, "Low supply voltage" }
                ADD { 0x00000100, "High supply voltage" }
                ADD { 0x00000200, "Unreliable sensor communication" }
            }
        }

        VARIABLE __diagnostic_simulate_value {
            TYPE BIT_ENUMERATED {
                ADD { 0x00000002, "Meter body fault" }
                ADD { 0x00000004, "Communication board fault" }
                ADD { 0x00000008, "No communication with the meter body" }
                ADD { 0x00000010, "Meter body overload" }
                ADD { 0x00000020, "Communication board too hot" }
                ADD { 0x00000040, "No factory calibration" }
                ADD { 0x00000080, "Low supply voltage" }
                ADD { 0x00000100, "High supply voltage" }
                ADD { 0x00000200, "Unreliable sensor communication" }
            }
        }

        VARIABLE __diagnostic_value {
            TYPE BIT_ENUMERATED {
                ADD { 0x00000002, "Meter body fault" }
                ADD { 0x00000004, "Communication board fault" }
                ADD { 0x00000008, "No communication with the meter body" }
                ADD { 0x00000010, "Meter body overload" }
                ADD { 0x00000020, "Communication board too hot" }
                ADD { 0x00000040, "No factory calibration" }
                ADD { 0x00000080, "Low supply voltage" }
                ADD { 0x00000100, "High supply voltage" }
                ADD { 0x00000200, "Unreliable sensor communication" }
            }
        }
    }
}

/* Resource block */

VARIABLE hardware_rev {
    LABEL "Hardware revision";
    HELP "The hardware revision of the communication module.";
    CLASS CONTAINED;
    HANDLING READ;
    GROUP OTHER;
    ASSUMED "its type";
    TYPE VISIBLE (8);
}

VARIABLE software_rev {
    LABEL "Software revision";
    HELP "The software revision of the communication module.";
    CLASS CONTAINED;
    HANDLING READ;
    GROUP OTHER;
    ASSUMED "its type";
    TYPE VISIBLE (8);
}

VARIABLE model_key {
    LABEL "Model key";
    HELP "The key number of the transmitter.";
    CLASS CONTAINED;
    HANDLING READ;
    GROUP OTHER;
    ASSUMED "its length";
    TYPE VISIBLE (8);
}

VARIABLE mod_part_1 {
    LABEL "Model number, part 1";
    HELP "A part of the code for the materials of construction.";
    CLASS CONTAINED;
    HANDLING READ;
    GROUP OTHER;
    ASSUMED "its length";
    TYPE VISIBLE (32);
}

VARIABLE mod_part_2 {
    LABEL "Model number, part 2";
    HELP "A part of the code for the materials of construction.";
    CLASS CONTAINED;
    HANDLING READ;
    GROUP OTHER;
    ASSUMED "its length";
    TYPE VISIBLE (32);
}

VARIABLE mod_part_3 {
    LABEL "Model number, part 3";
    HELP "A part of the code for the materials of construction.";
    CLASS CONTAINED;
    HANDLING READ;
    GROUP OTHER;
    ASSUMED "its length";
    TYPE VISIBLE (32);
}

VARIABLE mod_part_4 {
    LABEL "Model number, part 4";
    HELP "A part of the code for the materials of construction.";
    CLASS CONTAINED;
    HANDLING READ;
    GROUP OTHER;
    ASSUMED "its length";
    TYPE VISIBLE (32);
}

VARIABLE hw_simulate_jumper_state {
    LABEL "Simulation jumper";
    HELP "Whether the jumper allows simulation.";
    CLASS CONTAINED & DYNAMIC;
    HANDLING READ;
    GROUP DIAGNOSTICS;
    ASSUMED "its type and the numbers of its choices";
    TYPE ENUMERATED (1) {
        { 0, "Disabled" },
        { 1, "Enabled" }
    }
}

VARIABLE install_date {
    LABEL "Installation date";
    HELP "When the device first got the time from a host.";
    CLASS CONTAINED;
    HANDLING READ;
    GROUP OTHER;
    ASSUMED "its type";
    TYPE DATE_AND_TIME;
}

VARIABLE maintenance_mode {
    LABEL "Maintenance mode";
    HELP "The device is available for maintenance while its resource block is out of service.";
    CLASS CONTAINED & DYNAMIC;
    HANDLING READ;
    GROUP DIAGNOSTICS;
    ASSUMED "its type and the numbers of its choices";
    TYPE ENUMERATED (1) {
        { 0, "Check with operator" },
        { 1, "Available for maintenance" }
    }
}

/* PID block */

pid_gain LIKE VARIABLE __gain {
    TYPE FLOAT { ADD MIN_VALUE 0.004; ADD MAX_VALUE 250; REDEFINE DEFAULT_VALUE 0; }
}

UNIT setpoint_unit {
    PARAM.PV_SCALE.UNITS_INDEX :
        PARAM.WSP, PARAM.ERROR_ABS
}

VARIABLE pid_form {
    LABEL "Equation form";
    HELP "The robust form lets you set OUT_LAG.";
    CLASS CONTAINED;
    HANDLING READ & WRITE;
    GROUP TUNING;
    WRITE_MODE MAN;
    ASSUMED "its type";
    TYPE ENUMERATED (1) {
        DEFAULT_VALUE 1;
        { 1, "Ideal" },
        { 2, "Robust" }
    }
}

VARIABLE algo_type {
    LABEL "Algorithm";
    HELP "A: all three actions work on the error. B: the derivative works on PV. C: the proportional "
         "action does too.";
    CLASS CONTAINED;
    HANDLING READ & WRITE;
    GROUP TUNING;
    WRITE_MODE MAN;
    ASSUMED "its type and the numbers of its choices";
    TYPE ENUMERATED (1) {
        DEFAULT_VALUE 2;
        { 1, "A" },
        { 2, "B" },
        { 3, "C" }
    }
}

VARIABLE out_lag {
    LABEL "Output lag";
    HELP "The time constant of a filter on the output; 0 for none. The ideal form fixes it.";
    CLASS CONTAINED;
    HANDLING IF (PARAM.PID_FORM == 2) { READ & WRITE; } ELSE { READ; }
    GROUP TUNING;
    CONSTANT_UNIT "s";
    TYPE FLOAT { MIN_VALUE 0; MAX_VALUE 7500; DEFAULT_VALUE 0; }
}

VARIABLE gain_nlin {
    LABEL "Non-linear gain";
    HELP "Multiplied by the size of the error and added to GAIN; 0 for none.";
    CLASS CONTAINED;
    HANDLING READ & WRITE;
    GROUP TUNING;
    TYPE FLOAT { MIN_VALUE 0; MAX_VALUE 250; DEFAULT_VALUE 0; }
}

VARIABLE gain_comp {
    LABEL "Composite gain";
    HELP "GAIN with its non-linear part.";
    CLASS CONTAINED & DYNAMIC;
    HANDLING READ;
    GROUP TUNING;
    TYPE FLOAT;
}

VARIABLE error_abs {
    LABEL "Size of the error";
    HELP "How far PV is from the working setpoint.";
    CLASS CONTAINED & DYNAMIC;
    HANDLING READ;
    GROUP PROCESS;
    TYPE FLOAT;
}

wsp LIKE RECORD __value_float_record {
    LABEL "Working setpoint";
    HELP "The setpoint after its limits and rate limits.";
    HANDLING READ;
    GROUP PROCESS;
    ASSUMED "its type";
}

VARIABLE at_type {
    LABEL "Auto tuning type";
    HELP "The method of automatic tuning.";
    CLASS CONTAINED;
    HANDLING READ & WRITE;
    GROUP TUNING;
    ASSUMED "its type and the numbers of its choices";
    TYPE ENUMERATED (1) {
        DEFAULT_VALUE 0;
        { 0, "Disable" },
        { 1, "Cycle tune" }
    }
}

VARIABLE tuning_criteria {
    LABEL "Tuning criteria";
    HELP "Normal overshoots little. Fast aims at quarter damping.";
    CLASS CONTAINED;
    HANDLING READ & WRITE;
    GROUP TUNING;
    ASSUMED "its type and the numbers of its choices";
    TYPE ENUMERATED (1) {
        DEFAULT_VALUE 0;
        { 0, "Normal" },
        { 1, "Fast" }
    }
}

VARIABLE tune_req {
    LABEL "Tuning request";
    HELP "Starts automatic tuning, which moves the output to and fro.";
    CLASS CONTAINED & DYNAMIC;
    HANDLING READ & WRITE;
    GROUP TUNING;
    ASSUMED "its type and the numbers of its choices";
    TYPE ENUMERATED (1) {
        DEFAULT_VALUE 0;
        { 0, "Off" },
        { 1, "On" }
    }
}

VARIABLE ati {
    LABEL "Auto tuning indicator";
    HELP "On while the block tunes itself.";
    CLASS CONTAINED & DYNAMIC;
    HANDLING READ;
    GROUP TUNING;
    ASSUMED "its type and the numbers of its choices";
    TYPE ENUMERATED (1) {
        { 0, "Off" },
        { 1, "On" }
    }
}

VARIABLE at_mode {
    LABEL "Auto tuning mode";
    HELP "Whether automatic tuning can start.";
    CLASS CONTAINED & DYNAMIC;
    HANDLING READ;
    GROUP TUNING;
    ASSUMED "its type and the numbers of its choices";
    TYPE ENUMERATED (1) {
        { 0, "Inactive" },
        { 1, "AT ready" }
    }
}

VARIABLE at_error {
    LABEL "Auto tuning result";
    HELP "How automatic tuning is going, or how it ended.";
    CLASS CONTAINED & DYNAMIC;
    HANDLING READ;
    GROUP TUNING;
    ASSUMED "its type and the numbers of its choices";
    TYPE ENUMERATED (1) {
        { 0, "Not ready" },
        { 1, "Run" },
        { 2, "OK" },
        { 3, "Abort" }
    }
}

VARIABLE at_gain {
    LABEL "Tuned gain";
    HELP "The gain that automatic tuning found.";
    CLASS CONTAINED & DYNAMIC;
    HANDLING READ;
    GROUP TUNING;
    TYPE FLOAT;
}

VARIABLE at_reset {
    LABEL "Tuned integral time";
    HELP "The integral time that automatic tuning found.";
    CLASS CONTAINED & DYNAMIC;
    HANDLING READ;
    GROUP TUNING;
    CONSTANT_UNIT "s";
    TYPE FLOAT;
}

VARIABLE at_rate {
    LABEL "Tuned derivative time";
    HELP "The derivative time that automatic tuning found.";
    CLASS CONTAINED & DYNAMIC;
    HANDLING READ;
    GROUP TUNING;
    CONSTANT_UNIT "s";
    TYPE FLOAT;
}

/* Pressure transducer block */

BLOCK pressure_block {
    LABEL "Pressure transducer";
    HELP "Measures pressure and temperature, and works out a level.";
    MODES OOS & AUTO;
    ASSUMED_FROM 9;
    PARAMETERS {
        ST_REV, __st_rev;
        TAG_DESC, __tag_desc;
        STRATEGY, __strategy;
        ALERT_KEY, __alert_key;
        MODE_BLK, __mode_blk;
        BLOCK_ERR, __block_err;
        UPDATE_EVT, __update_evt;
        BLOCK_ALM, __block_alm;
        TRANSDUCER_DIRECTORY, __transducer_directory;
        TRANSDUCER_TYPE, __transducer_type;
        COLLECTION_DIRECTORY, __collection_directory;
        PRIMARY_VALUE, pressure_primary_value;
        PRIMARY_VALUE_TYPE, pressure_primary_value_type;
        PRIMARY_VALUE_RANGE, pressure_primary_value_range;
        CAL_POINT_HI, pressure_cal_point_hi;
        CAL_POINT_LO, pressure_cal_point_lo;
        CAL_MIN_SPAN, pressure_cal_min_span;
        CAL_UNIT, pressure_cal_unit;
        CAL_ACTION, pressure_cal_action;
        XD_ERROR, __xd_error;
        SENSOR_ISOLATOR_MTL, pressure_sensor_isolator_mtl;
        SENSOR_TYPE, pressure_sensor_type;
        SENSOR_RANGE, pressure_sensor_range;
        SENSOR_SN, pressure_sensor_sn;
        SENSOR_CAL_METHOD, pressure_sensor_cal_method;
        SENSOR_CAL_LOC, pressure_sensor_cal_loc;
        SENSOR_CAL_DATE, pressure_sensor_cal_date;
        SENSOR_CAL_WHO, pressure_sensor_cal_who;
        SENSOR_FILL_FLUID, pressure_sensor_fill_fluid;
        SECONDARY_VALUE, pressure_secondary_value;
        SECONDARY_VALUE_UNIT, pressure_secondary_value_unit;
        SECONDARY_VALUE_TYPE, pressure_secondary_value_type;
        SECONDARY_VALUE_UPPER_RANGE, pressure_secondary_value_upper_range;
        SECONDARY_VALUE_LOWER_RANGE, pressure_secondary_value_lower_range;
        TERTIARY_VALUE, pressure_tertiary_value;
        TERTIARY_VALUE_UNIT, pressure_tertiary_value_unit;
        TERTIARY_VALUE_TYPE, pressure_tertiary_value_type;
        TERTIARY_VALUE_UPPER_RANGE, pressure_tertiary_value_upper_range;
        TERTIARY_VALUE_LOWER_RANGE, pressure_tertiary_value_lower_range;
        EL_TEMPERATURE, pressure_el_temperature;
        EL_TEMP_UNIT, pressure_el_temp_unit;
        CAL_STATUS, pressure_cal_status;
        QUATENARY_VALUE, pressure_quatenary_value;
        TANK_RANGE, pressure_tank_range;
        LEVEL_COEFF, pressure_level_coeff;
        MET_BOD_BCODE, pressure_met_bod_bcode;
        SENSOR_MAX_OP, pressure_sensor_max_op;
        SENSOR_MAX_SP, pressure_sensor_max_sp;
        CHAR_DATE, pressure_char_date;
        HARD_REV, pressure_hard_rev;
        FIRM_REV, pressure_firm_rev;
        CURR_TIME_DATE, pressure_curr_time_date;
        LAST_TIME_DATE, pressure_last_time_date;
        PREV_TIME_DATE, pressure_prev_time_date;
        UPLOAD_CALIB_DATA, pressure_upload_calib_data;
    }
    PARAMETER_LISTS {
        VIEW_1, pressure_dynamic_view;
        VIEW_2, pressure_static_view;
        VIEW_3, pressure_dynamic_view;
        VIEW_4, pressure_static_view;
    }
    UNIT_ITEMS { pressure_unit, calibration_unit, body_unit, static_unit, electronics_unit }
    MENU_ITEMS {
        process_variables_root_menu_pressure, device_root_menu_pressure, diagnostic_root_menu_pressure
    }
    REFRESH_ITEMS { after_choosing_a_correction }
    METHOD_ITEMS { zero_correct, lrv_correct, urv_correct, corrects_reset }
    LOCAL_PARAMETERS {
        TARGET_BEFORE, target_before;
        LOWER_POINT_BEFORE, lower_point_before;
        UPPER_POINT_BEFORE, upper_point_before;
    }
}

UNIT pressure_unit {
    PARAM.PRIMARY_VALUE_RANGE.UNITS_INDEX :
        PARAM.PRIMARY_VALUE
}

UNIT calibration_unit {
    PARAM.CAL_UNIT :
        PARAM.CAL_POINT_HI, PARAM.CAL_POINT_LO, PARAM.CAL_MIN_SPAN
}

UNIT body_unit {
    PARAM.SECONDARY_VALUE_UNIT :
        PARAM.SECONDARY_VALUE, PARAM.SECONDARY_VALUE_UPPER_RANGE, PARAM.SECONDARY_VALUE_LOWER_RANGE
}

UNIT static_unit {
    PARAM.TERTIARY_VALUE_UNIT :
        PARAM.TERTIARY_VALUE, PARAM.TERTIARY_VALUE_UPPER_RANGE, PARAM.TERTIARY_VALUE_LOWER_RANGE
}

UNIT electronics_unit {
    PARAM.EL_TEMP_UNIT :
        PARAM.EL_TEMPERATURE
}

VARIABLE_LIST pressure_dynamic_view {
    ASSUMED "its members";
    MEMBERS {
        ST_REV, PARAM.ST_REV; MODE_BLK, PARAM.MODE_BLK; BLOCK_ERR, PARAM.BLOCK_ERR;
        XD_ERROR, PARAM.XD_ERROR; PRIMARY_VALUE, PARAM.PRIMARY_VALUE;
        SECONDARY_VALUE, PARAM.SECONDARY_VALUE; TERTIARY_VALUE, PARAM.TERTIARY_VALUE;
        QUATENARY_VALUE, PARAM.QUATENARY_VALUE; EL_TEMPERATURE, PARAM.EL_TEMPERATURE;
    }
}

VARIABLE_LIST pressure_static_view {
    ASSUMED "its members";
    MEMBERS {
        ST_REV, PARAM.ST_REV; STRATEGY, PARAM.STRATEGY; ALERT_KEY, PARAM.ALERT_KEY;
        TRANSDUCER_TYPE, PARAM.TRANSDUCER_TYPE; PRIMARY_VALUE_TYPE, PARAM.PRIMARY_VALUE_TYPE;
        PRIMARY_VALUE_RANGE, PARAM.PRIMARY_VALUE_RANGE; SENSOR_RANGE, PARAM.SENSOR_RANGE;
    }
}

pressure_primary_value LIKE RECORD __value_float_record {
    LABEL "Pressure";
    HELP "The measured pressure.";
    HANDLING READ;
    GROUP PROCESS;
}

VARIABLE pressure_primary_value_type {
    LABEL "Measurement type";
    HELP "The kind of pressure that the primary value is.";
    CLASS CONTAINED;
    HANDLING READ;
    GROUP SCALING;
    TYPE ENUMERATED (2) {
        DEFAULT_VALUE 107;
        { 107, "Differential pressure" },
        { 108, "Gauge pressure" },
        { 109, "Absolute pressure" }
    }
}

pressure_primary_value_range LIKE RECORD __scale_record {
    LABEL "Pressure range";
    HELP "The range and unit of the pressure. XD_SCALE of an AI block on this channel must have the same "
         "unit.";
    GROUP SCALING;
    WRITE_MODE OOS;
    DEFAULT_VALUE (100, 0, 1146, 2);
}

VARIABLE pressure_cal_point_hi {
    LABEL "Upper calibration point";
    HELP "The pressure that is applied for the upper correction.";
    CLASS CONTAINED;
    HANDLING READ & WRITE;
    GROUP SCALING;
    WRITE_MODE OOS;
    CALIBRATION;
    TYPE FLOAT { DEFAULT_VALUE 100; }
}

VARIABLE pressure_cal_point_lo {
    LABEL "Lower calibration point";
    HELP "The pressure that is applied for the lower correction.";
    CLASS CONTAINED;
    HANDLING READ & WRITE;
    GROUP SCALING;
    WRITE_MODE OOS;
    CALIBRATION;
    TYPE FLOAT { DEFAULT_VALUE 0; }
}

VARIABLE pressure_cal_min_span {
    LABEL "Least calibration span";
    HELP "The two calibration points must be at least this far apart.";
    CLASS CONTAINED;
    HANDLING READ;
    GROUP SCALING;
    TYPE FLOAT { DEFAULT_VALUE 4; }
}

VARIABLE pressure_cal_unit {
    LABEL "Calibration unit";
    HELP "The unit of the calibration points.";
    CLASS CONTAINED;
    HANDLING READ & WRITE;
    GROUP SCALING;
    WRITE_MODE OOS;
    CALIBRATION;
    TYPE ENUMERATED (2) { DEFAULT_VALUE 1146; }
}

VARIABLE pressure_cal_action {
    LABEL "Calibration action";
    HELP "Makes a correction with the pressure that is applied now. CAL_STATUS gives the result.";
    CLASS CONTAINED & DYNAMIC;
    HANDLING READ & WRITE;
    GROUP SCALING;
    WRITE_MODE OOS;
    CALIBRATION;
    ASSUMED "its type and the numbers of its choices";
    TYPE ENUMERATED (1) {
        DEFAULT_VALUE 0;
        { 0, "None" },
        { 1, "Zero correct" },
        { 2, "LRV correct" },
        { 3, "URV correct" },
        { 4, "Corrects reset" }
    }
}

VARIABLE pressure_sensor_isolator_mtl {
    LABEL "Diaphragm material";
    HELP "The material of the isolating diaphragms, by its number in the standard.";
    CLASS CONTAINED;
    HANDLING READ;
    GROUP OTHER;
    ASSUMED "its type";
    TYPE ENUMERATED (2);
}

VARIABLE pressure_sensor_type {
    LABEL "Sensor type";
    HELP "The measuring principle, by its number in the standard.";
    CLASS CONTAINED;
    HANDLING READ;
    GROUP OTHER;
    TYPE ENUMERATED (2);
}

pressure_sensor_range LIKE RECORD __scale_record {
    LABEL "Sensor range";
    HELP "The limits of the sensor.";
    HANDLING READ;
    GROUP SCALING;
    DEFAULT_VALUE (400, -400, 1146, 2);
}

VARIABLE pressure_sensor_sn {
    LABEL "Sensor serial number";
    HELP "The serial number of the sensor.";
    CLASS CONTAINED;
    HANDLING READ;
    GROUP OTHER;
    ASSUMED "its length";
    TYPE VISIBLE (32);
}

VARIABLE pressure_sensor_cal_method {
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

VARIABLE pressure_sensor_cal_loc {
    LABEL "Calibration place";
    HELP "Where the sensor was last calibrated.";
    CLASS CONTAINED;
    HANDLING READ & WRITE;
    GROUP OTHER;
    WRITE_MODE OOS;
    CALIBRATION;
    ASSUMED "its length";
    TYPE VISIBLE (32) { DEFAULT_VALUE ""; }
}

VARIABLE pressure_sensor_cal_date {
    LABEL "Calibration date";
    HELP "When the sensor was last calibrated.";
    CLASS CONTAINED;
    HANDLING READ & WRITE;
    GROUP OTHER;
    WRITE_MODE OOS;
    CALIBRATION;
    TYPE DATE_AND_TIME;
}

VARIABLE pressure_sensor_cal_who {
    LABEL "Calibrated by";
    HELP "Who last calibrated the sensor.";
    CLASS CONTAINED;
    HANDLING READ & WRITE;
    GROUP OTHER;
    WRITE_MODE OOS;
    CALIBRATION;
    ASSUMED "its length";
    TYPE VISIBLE (32) { DEFAULT_VALUE ""; }
}

VARIABLE pressure_sensor_fill_fluid {
    LABEL "Fill fluid";
    HELP "The fluid in the sensor, by its number in the standard.";
    CLASS CONTAINED;
    HANDLING READ;
    GROUP OTHER;
    ASSUMED "its type";
    TYPE ENUMERATED (2);
}

pressure_secondary_value LIKE RECORD __value_float_record {
    LABEL "Meter body temperature";
    HELP "The measured meter body temperature.";
    HANDLING READ;
    GROUP PROCESS;
}

VARIABLE pressure_secondary_value_unit {
    LABEL "Meter body temperature unit";
    HELP "XD_SCALE of an AI block on this channel must have the same unit.";
    CLASS CONTAINED;
    HANDLING READ & WRITE;
    GROUP SCALING;
    WRITE_MODE OOS;
    TYPE ENUMERATED (2) {
        DEFAULT_VALUE 1001;
        { 1000, "K" },
        { 1001, "°C" },
        { 1002, "°F" },
        { 1003, "°R" }
    }
}

VARIABLE pressure_secondary_value_type {
    LABEL "Meter body temperature type";
    HELP "The kind of measurement.";
    CLASS CONTAINED;
    HANDLING READ;
    GROUP SCALING;
    ASSUMED "its type and the numbers of its choices";
    TYPE ENUMERATED (2) {
        DEFAULT_VALUE 105;
        { 105, "Non-process temperature" }
    }
}

VARIABLE pressure_secondary_value_upper_range {
    LABEL "Meter body temperature upper limit";
    HELP "The highest value that is measured.";
    CLASS CONTAINED;
    HANDLING READ;
    GROUP SCALING;
    ASSUMED "its type";
    TYPE FLOAT { DEFAULT_VALUE 125; }
}

VARIABLE pressure_secondary_value_lower_range {
    LABEL "Meter body temperature lower limit";
    HELP "The lowest value that is measured.";
    CLASS CONTAINED;
    HANDLING READ;
    GROUP SCALING;
    ASSUMED "its type";
    TYPE FLOAT { DEFAULT_VALUE -40; }
}

pressure_tertiary_value LIKE RECORD __value_float_record {
    LABEL "Static pressure";
    HELP "The measured static pressure.";
    HANDLING READ;
    GROUP PROCESS;
}

VARIABLE pressure_tertiary_value_unit {
    LABEL "Static pressure unit";
    HELP "XD_SCALE of an AI block on this channel must have the same unit.";
    CLASS CONTAINED;
    HANDLING READ & WRITE;
    GROUP SCALING;
    WRITE_MODE OOS;
    TYPE ENUMERATED (2) { DEFAULT_VALUE 1141; }
}

VARIABLE pressure_tertiary_value_type {
    LABEL "Static pressure type";
    HELP "The kind of measurement.";
    CLASS CONTAINED;
    HANDLING READ;
    GROUP SCALING;
    ASSUMED "its type and the numbers of its choices";
    TYPE ENUMERATED (2) {
        DEFAULT_VALUE 108;
        { 108, "Gauge pressure" }
    }
}

VARIABLE pressure_tertiary_value_upper_range {
    LABEL "Static pressure upper limit";
    HELP "The highest value that is measured.";
    CLASS CONTAINED;
    HANDLING READ;
    GROUP SCALING;
    ASSUMED "its type";
    TYPE FLOAT { DEFAULT_VALUE 4500; }
}

VARIABLE pressure_tertiary_value_lower_range {
    LABEL "Static pressure lower limit";
    HELP "The lowest value that is measured.";
    CLASS CONTAINED;
    HANDLING READ;
    GROUP SCALING;
    ASSUMED "its type";
    TYPE FLOAT { DEFAULT_VALUE 0; }
}

pressure_el_temperature LIKE RECORD __value_float_record {
    LABEL "Electronics temperature";
    HELP "The temperature inside the electronics housing.";
    HANDLING READ;
    GROUP PROCESS;
}

VARIABLE pressure_el_temp_unit {
    LABEL "Electronics temperature unit";
    HELP "XD_SCALE of an AI block on this channel must have the same unit.";
    CLASS CONTAINED;
    HANDLING READ & WRITE;
    GROUP SCALING;
    WRITE_MODE OOS;
    TYPE ENUMERATED (2) {
        DEFAULT_VALUE 1001;
        { 1000, "K" },
        { 1001, "°C" },
        { 1002, "°F" },
        { 1003, "°R" }
    }
}

VARIABLE pressure_cal_status {
    LABEL "Calibration status";
    HELP "How the last correction went.";
    CLASS CONTAINED & DYNAMIC;
    HANDLING READ;
    GROUP DIAGNOSTICS;
    ASSUMED "its type and the numbers of its choices";
    TYPE ENUMERATED (1) {
        DEFAULT_VALUE 0;
        { 0, "None" },
        { 1, "Success" },
        { 2, "Failed" },
        { 3, "Executing" }
    }
}

pressure_quatenary_value LIKE RECORD __value_float_record {
    LABEL "Level";
    HELP "The filling in percent, from the polynomial of LEVEL_COEFF.";
    HANDLING READ;
    GROUP PROCESS;
    CONSTANT_UNIT "%";
}

pressure_tank_range LIKE RECORD __scale_record {
    LABEL "Tank range";
    HELP "The pressures of the full and the empty tank, with the head of any fill fluid.";
    GROUP SCALING;
    WRITE_MODE OOS;
    DEFAULT_VALUE (100, 0, 1146, 2);
}

ARRAY pressure_level_coeff {
    LABEL "Level coefficients";
    HELP "C0 to C5 of the polynomial in the height, as a fraction of TANK_RANGE. The level is 100 times "
         "its value.";
    GROUP SCALING;
    WRITE_MODE OOS;
    TYPE pressure_level_coeff_element;
    NUMBER_OF_ELEMENTS 6;
    DEFAULT_VALUE (0, 1, 0, 0, 0, 0);
}

VARIABLE pressure_level_coeff_element {
    LABEL "Level coefficients";
    CLASS CONTAINED;
    HANDLING READ & WRITE;
    TYPE FLOAT;
}

VARIABLE pressure_met_bod_bcode {
    LABEL "Meter body bar code";
    HELP "The bar code of the installed meter body.";
    CLASS CONTAINED;
    HANDLING READ;
    GROUP OTHER;
    ASSUMED "its type";
    TYPE VISIBLE (32);
}

VARIABLE pressure_sensor_max_op {
    LABEL "Highest overpressure";
    HELP "The overpressure that the sensor withstands.";
    CLASS CONTAINED;
    HANDLING READ;
    GROUP OTHER;
    ASSUMED "its type";
    TYPE FLOAT;
}

VARIABLE pressure_sensor_max_sp {
    LABEL "Highest static pressure";
    HELP "The static pressure that the sensor withstands.";
    CLASS CONTAINED;
    HANDLING READ;
    GROUP OTHER;
    ASSUMED "its type";
    TYPE FLOAT;
}

VARIABLE pressure_char_date {
    LABEL "Characterization date";
    HELP "When the meter body was characterized.";
    CLASS CONTAINED;
    HANDLING READ;
    GROUP OTHER;
    ASSUMED "its type";
    TYPE DATE_AND_TIME;
}

VARIABLE pressure_hard_rev {
    LABEL "Sensor hardware revision";
    HELP "The hardware revision of the sensor module.";
    CLASS CONTAINED;
    HANDLING READ;
    GROUP OTHER;
    ASSUMED "its type";
    TYPE VISIBLE (8);
}

VARIABLE pressure_firm_rev {
    LABEL "Sensor firmware revision";
    HELP "The firmware revision of the sensor module.";
    CLASS CONTAINED;
    HANDLING READ;
    GROUP OTHER;
    ASSUMED "its type";
    TYPE VISIBLE (8);
}

VARIABLE pressure_curr_time_date {
    LABEL "Latest calibration";
    HELP "Its time, for the correction chosen in UPLOAD_CALIB_DATA.";
    CLASS CONTAINED & DYNAMIC;
    HANDLING READ;
    GROUP DIAGNOSTICS;
    ASSUMED "its type";
    TYPE DATE_AND_TIME;
}

VARIABLE pressure_last_time_date {
    LABEL "Second latest calibration";
    HELP "Its time, for the correction chosen in UPLOAD_CALIB_DATA.";
    CLASS CONTAINED & DYNAMIC;
    HANDLING READ;
    GROUP DIAGNOSTICS;
    ASSUMED "its type";
    TYPE DATE_AND_TIME;
}

VARIABLE pressure_prev_time_date {
    LABEL "Third latest calibration";
    HELP "Its time, for the correction chosen in UPLOAD_CALIB_DATA.";
    CLASS CONTAINED & DYNAMIC;
    HANDLING READ;
    GROUP DIAGNOSTICS;
    ASSUMED "its type";
    TYPE DATE_AND_TIME;
}

VARIABLE pressure_upload_calib_data {
    LABEL "Calibration history";
    HELP "The correction whose three latest times are shown.";
    CLASS CONTAINED & DYNAMIC;
    HANDLING READ & WRITE;
    GROUP DIAGNOSTICS;
    ASSUMED "its type and the numbers of its choices";
    TYPE ENUMERATED (1) {
        DEFAULT_VALUE 0;
        { 0, "None" },
        { 1, "Zero correct" },
        { 2, "LRV correct" },
        { 3, "URV correct" },
        { 4, "Corrects reset" }
    }
}

/* Diagnostic transducer block */

BLOCK diagnostic_block {
    MENU_ITEMS { diagnostic_root_menu_wear }
    REFRESH_ITEMS { after_choosing_a_history }
    LABEL "Diagnostic transducer";
    HELP "Keeps the history of the sensor and the electronics.";
    MODES OOS & AUTO;
    ASSUMED_FROM 9;
    PARAMETERS {
        ST_REV, __st_rev;
        TAG_DESC, __tag_desc;
        STRATEGY, __strategy;
        ALERT_KEY, __alert_key;
        MODE_BLK, __mode_blk;
        BLOCK_ERR, __block_err;
        UPDATE_EVT, __update_evt;
        BLOCK_ALM, __block_alm;
        EL_TEMP_DIAGNOSTIC, diagnostic_el_temp_diagnostic;
        SENSOR_DIAGNOSTICS, diagnostic_sensor_diagnostics;
        POWER_TRAC, diagnostic_power_trac;
        OP_VOLTAGE, diagnostic_op_voltage;
        TIME_IN_SERVICE, diagnostic_time_in_service;
        SENS_TIME_IN_SERVICE, diagnostic_sens_time_in_service;
        SERVICE_LIFE, diagnostic_service_life;
        SENS_SERVICE_LIFE_HELP, diagnostic_sens_service_life_help;
        STRESS_MONITOR, diagnostic_stress_monitor;
        SENS_VOLT_DIAGNOSTICS, diagnostic_sens_volt_diagnostics;
        SENS_GEN_DIAGNOSTICS, diagnostic_sens_gen_diagnostics;
        UPLOAD_TRACK_DATA, diagnostic_upload_track_data;
        HON_RES_1, diagnostic_hon_res_1;
        HON_RES_2, diagnostic_hon_res_2;
    }
    PARAMETER_LISTS {
        VIEW_1, diagnostic_dynamic_view;
        VIEW_2, diagnostic_static_view;
        VIEW_3, diagnostic_dynamic_view;
        VIEW_4, diagnostic_static_view;
    }
    UNIT_ITEMS { }
}

VARIABLE_LIST diagnostic_dynamic_view {
    ASSUMED "its members";
    MEMBERS {
        ST_REV, PARAM.ST_REV; MODE_BLK, PARAM.MODE_BLK; BLOCK_ERR, PARAM.BLOCK_ERR;
        TIME_IN_SERVICE, PARAM.TIME_IN_SERVICE; SERVICE_LIFE, PARAM.SERVICE_LIFE;
        STRESS_MONITOR, PARAM.STRESS_MONITOR;
    }
}

VARIABLE_LIST diagnostic_static_view {
    ASSUMED "its members";
    MEMBERS {
        ST_REV, PARAM.ST_REV; STRATEGY, PARAM.STRATEGY; ALERT_KEY, PARAM.ALERT_KEY;
        UPLOAD_TRACK_DATA, PARAM.UPLOAD_TRACK_DATA;
    }
}

RECORD diagnostic_el_temp_diagnostic {
    LABEL "Electronics temperature history";
    HELP "Its extremes, and the time spent within a tenth of the range from its limits.";
    GROUP DIAGNOSTICS;
    ASSUMED "its members";
    MEMBERS {
        MAXIMUM, el_temp_diagnostic_maximum;
        MINIMUM, el_temp_diagnostic_minimum;
        UNITS_INDEX, el_temp_diagnostic_units_index;
        OVER_RANGE_CTR, el_temp_diagnostic_over_range_ctr;
        OVER_RANGE_DATE, el_temp_diagnostic_over_range_date;
        UNDER_RANGE_CTR, el_temp_diagnostic_under_range_ctr;
        UNDER_RANGE_DATE, el_temp_diagnostic_under_range_date;
    }
}

VARIABLE el_temp_diagnostic_maximum {
    LABEL "Highest value";
    CLASS CONTAINED & DYNAMIC;
    HANDLING READ;
    TYPE FLOAT;
}

VARIABLE el_temp_diagnostic_minimum {
    LABEL "Lowest value";
    CLASS CONTAINED & DYNAMIC;
    HANDLING READ;
    TYPE FLOAT;
}

VARIABLE el_temp_diagnostic_units_index {
    LABEL "Unit";
    CLASS CONTAINED & DYNAMIC;
    HANDLING READ;
    TYPE ENUMERATED (2);
}

VARIABLE el_temp_diagnostic_over_range_ctr {
    LABEL "Time over range";
    CLASS CONTAINED & DYNAMIC;
    HANDLING READ;
    CONSTANT_UNIT "min";
    TYPE UNSIGNED_INTEGER (4);
}

VARIABLE el_temp_diagnostic_over_range_date {
    LABEL "Last went over range";
    CLASS CONTAINED & DYNAMIC;
    HANDLING READ;
    TYPE DATE_AND_TIME;
}

VARIABLE el_temp_diagnostic_under_range_ctr {
    LABEL "Time under range";
    CLASS CONTAINED & DYNAMIC;
    HANDLING READ;
    CONSTANT_UNIT "min";
    TYPE UNSIGNED_INTEGER (4);
}

VARIABLE el_temp_diagnostic_under_range_date {
    LABEL "Last went under range";
    CLASS CONTAINED & DYNAMIC;
    HANDLING READ;
    TYPE DATE_AND_TIME;
}

RECORD diagnostic_sensor_diagnostics {
    LABEL "Sensor history";
    HELP "The extremes and the time out of range of the value chosen in UPLOAD_TRACK_DATA.";
    GROUP DIAGNOSTICS;
    ASSUMED "its members";
    MEMBERS {
        MAXIMUM, sensor_diagnostics_maximum;
        MINIMUM, sensor_diagnostics_minimum;
        UNITS_INDEX, sensor_diagnostics_units_index;
        OVER_RANGE_CTR, sensor_diagnostics_over_range_ctr;
        OVER_RANGE_DATE, sensor_diagnostics_over_range_date;
        UNDER_RANGE_CTR, sensor_diagnostics_under_range_ctr;
        UNDER_RANGE_DATE, sensor_diagnostics_under_range_date;
    }
}

VARIABLE sensor_diagnostics_maximum {
    LABEL "Highest value";
    CLASS CONTAINED & DYNAMIC;
    HANDLING READ;
    TYPE FLOAT;
}

VARIABLE sensor_diagnostics_minimum {
    LABEL "Lowest value";
    CLASS CONTAINED & DYNAMIC;
    HANDLING READ;
    TYPE FLOAT;
}

VARIABLE sensor_diagnostics_units_index {
    LABEL "Unit";
    CLASS CONTAINED & DYNAMIC;
    HANDLING READ;
    TYPE ENUMERATED (2);
}

VARIABLE sensor_diagnostics_over_range_ctr {
    LABEL "Time over range";
    CLASS CONTAINED & DYNAMIC;
    HANDLING READ;
    CONSTANT_UNIT "min";
    TYPE UNSIGNED_INTEGER (4);
}

VARIABLE sensor_diagnostics_over_range_date {
    LABEL "Last went over range";
    CLASS CONTAINED & DYNAMIC;
    HANDLING READ;
    TYPE DATE_AND_TIME;
}

VARIABLE sensor_diagnostics_under_range_ctr {
    LABEL "Time under range";
    CLASS CONTAINED & DYNAMIC;
    HANDLING READ;
    CONSTANT_UNIT "min";
    TYPE UNSIGNED_INTEGER (4);
}

VARIABLE sensor_diagnostics_under_range_date {
    LABEL "Last went under range";
    CLASS CONTAINED & DYNAMIC;
    HANDLING READ;
    TYPE DATE_AND_TIME;
}

RECORD diagnostic_power_trac {
    LABEL "Power cycles";
    HELP "How often and when the device was last powered up.";
    GROUP DIAGNOSTICS;
    ASSUMED "its members";
    MEMBERS {
        POWER_CYCLES, power_trac_power_cycles;
        LAST_POWER_UP, power_trac_last_power_up;
    }
}

VARIABLE power_trac_power_cycles {
    LABEL "Number of power-ups";
    CLASS CONTAINED & DYNAMIC;
    HANDLING READ;
    TYPE UNSIGNED_INTEGER (4);
}

VARIABLE power_trac_last_power_up {
    LABEL "Last power-up";
    CLASS CONTAINED & DYNAMIC;
    HANDLING READ;
    TYPE DATE_AND_TIME;
}

RECORD diagnostic_op_voltage {
    LABEL "Operating voltage";
    HELP "The voltage at the terminals, now and at its lowest.";
    GROUP DIAGNOSTICS;
    ASSUMED "its members";
    MEMBERS {
        SUPPLY_VOLTAGE, op_voltage_supply_voltage;
        VOLTAGE_STATUS, op_voltage_voltage_status;
        MINIMUM_VOLTAGE, op_voltage_minimum_voltage;
        MINIMUM_VOLTAGE_DATE, op_voltage_minimum_voltage_date;
    }
}

VARIABLE op_voltage_supply_voltage {
    LABEL "Supply voltage";
    CLASS CONTAINED & DYNAMIC;
    HANDLING READ;
    CONSTANT_UNIT "V";
    TYPE FLOAT;
}

VARIABLE op_voltage_voltage_status {
    LABEL "Normal or too low";
    CLASS CONTAINED & DYNAMIC;
    HANDLING READ;
    TYPE UNSIGNED_INTEGER (1);
}

VARIABLE op_voltage_minimum_voltage {
    LABEL "Lowest voltage";
    CLASS CONTAINED & DYNAMIC;
    HANDLING READ;
    CONSTANT_UNIT "V";
    TYPE FLOAT;
}

VARIABLE op_voltage_minimum_voltage_date {
    LABEL "Time of the lowest voltage";
    CLASS CONTAINED & DYNAMIC;
    HANDLING READ;
    TYPE DATE_AND_TIME;
}

VARIABLE diagnostic_time_in_service {
    LABEL "Time in service";
    HELP "How long the device has been powered since it left the factory.";
    CLASS CONTAINED & DYNAMIC;
    HANDLING READ;
    GROUP DIAGNOSTICS;
    ASSUMED "its type";
    CONSTANT_UNIT "min";
    TYPE UNSIGNED_INTEGER (4);
}

VARIABLE diagnostic_sens_time_in_service {
    LABEL "Sensor time in service";
    HELP "How long the sensor has been powered since it left the factory.";
    CLASS CONTAINED & DYNAMIC;
    HANDLING READ;
    GROUP DIAGNOSTICS;
    ASSUMED "its type";
    CONSTANT_UNIT "min";
    TYPE UNSIGNED_INTEGER (4);
}

VARIABLE diagnostic_service_life {
    LABEL "Service life used";
    HELP "The share of the device's expected life that has passed.";
    CLASS CONTAINED & DYNAMIC;
    HANDLING READ;
    GROUP DIAGNOSTICS;
    ASSUMED "its type";
    CONSTANT_UNIT "%";
    TYPE FLOAT;
}

VARIABLE diagnostic_sens_service_life_help {
    LABEL "Sensor service life used";
    HELP "The share of the sensor's expected life that has passed.";
    CLASS CONTAINED & DYNAMIC;
    HANDLING READ;
    GROUP DIAGNOSTICS;
    ASSUMED "its type";
    CONSTANT_UNIT "%";
    TYPE FLOAT;
}

VARIABLE diagnostic_stress_monitor {
    LABEL "Time under stress";
    HELP "The share of its time in service that the device has spent in harsh conditions.";
    CLASS CONTAINED & DYNAMIC;
    HANDLING READ;
    GROUP DIAGNOSTICS;
    ASSUMED "its type";
    CONSTANT_UNIT "%";
    TYPE FLOAT;
}

RECORD diagnostic_sens_volt_diagnostics {
    LABEL "Sensor voltage history";
    HELP "The extremes of the sensor module's supply.";
    GROUP DIAGNOSTICS;
    ASSUMED "its members";
    MEMBERS {
        MAX_AVDD, sens_volt_diagnostics_max_avdd;
        MAX_AVDD_DATE, sens_volt_diagnostics_max_avdd_date;
        MIN_AVDD, sens_volt_diagnostics_min_avdd;
        MIN_AVDD_DATE, sens_volt_diagnostics_min_avdd_date;
    }
}

VARIABLE sens_volt_diagnostics_max_avdd {
    LABEL "Highest voltage";
    CLASS CONTAINED & DYNAMIC;
    HANDLING READ;
    CONSTANT_UNIT "V";
    TYPE FLOAT;
}

VARIABLE sens_volt_diagnostics_max_avdd_date {
    LABEL "Time of the highest voltage";
    CLASS CONTAINED & DYNAMIC;
    HANDLING READ;
    TYPE DATE_AND_TIME;
}

VARIABLE sens_volt_diagnostics_min_avdd {
    LABEL "Lowest voltage";
    CLASS CONTAINED & DYNAMIC;
    HANDLING READ;
    CONSTANT_UNIT "V";
    TYPE FLOAT;
}

VARIABLE sens_volt_diagnostics_min_avdd_date {
    LABEL "Time of the lowest voltage";
    CLASS CONTAINED & DYNAMIC;
    HANDLING READ;
    TYPE DATE_AND_TIME;
}

RECORD diagnostic_sens_gen_diagnostics {
    LABEL "Sensor wear";
    HELP "The sensor's stress, time in service and used life.";
    GROUP DIAGNOSTICS;
    ASSUMED "its members";
    MEMBERS {
        STRESS_MONITOR, sens_gen_diagnostics_stress_monitor;
        TIME_IN_SERVICE, sens_gen_diagnostics_time_in_service;
        SERVICE_LIFE, sens_gen_diagnostics_service_life;
    }
}

VARIABLE sens_gen_diagnostics_stress_monitor {
    LABEL "Time under stress";
    CLASS CONTAINED & DYNAMIC;
    HANDLING READ;
    CONSTANT_UNIT "%";
    TYPE FLOAT;
}

VARIABLE sens_gen_diagnostics_time_in_service {
    LABEL "Time in service";
    CLASS CONTAINED & DYNAMIC;
    HANDLING READ;
    CONSTANT_UNIT "min";
    TYPE UNSIGNED_INTEGER (4);
}

VARIABLE sens_gen_diagnostics_service_life {
    LABEL "Service life used";
    CLASS CONTAINED & DYNAMIC;
    HANDLING READ;
    CONSTANT_UNIT "%";
    TYPE FLOAT;
}

VARIABLE diagnostic_upload_track_data {
    LABEL "Tracked value";
    HELP "The value whose history is fetched from the sensor. With None, the histories are not updated.";
    CLASS CONTAINED;
    HANDLING READ & WRITE;
    GROUP DIAGNOSTICS;
    ASSUMED "its type and the numbers of its choices";
    TYPE ENUMERATED (1) {
        DEFAULT_VALUE 0;
        { 0, "None" },
        { 1, "Pressure" },
        { 2, "Meter body temperature" },
        { 3, "Static pressure" },
        { 4, "Sensor core temperature" }
    }
}

VARIABLE diagnostic_hon_res_1 {
    LABEL "Reserved";
    HELP "For the maker's own use.";
    CLASS CONTAINED;
    HANDLING READ;
    GROUP OTHER;
    ASSUMED "its type";
    TYPE UNSIGNED_INTEGER (4);
}

VARIABLE diagnostic_hon_res_2 {
    LABEL "Reserved";
    HELP "For the maker's own use.";
    CLASS CONTAINED;
    HANDLING READ;
    GROUP OTHER;
    ASSUMED "its type";
    TYPE UNSIGNED_INTEGER (4);
}

/* LCD transducer block */

BLOCK display_block {
    MENU_ITEMS { device_root_menu_display }
    LABEL "LCD transducer";
    HELP "Sets up the eight screens of the display.";
    MODES OOS & AUTO;
    ASSUMED_FROM 9;
    PARAMETERS {
        ST_REV, __st_rev;
        TAG_DESC, __tag_desc;
        STRATEGY, __strategy;
        ALERT_KEY, __alert_key;
        MODE_BLK, __mode_blk;
        BLOCK_ERR, __block_err;
        UPDATE_EVT, __update_evt;
        BLOCK_ALM, __block_alm;
        DISP_SEQ_TIME, display_disp_seq_time;
        LANGUAGE, display_language;
        DISPLAY_TYPE, display_display_type;
        LCD_CONTRAST, display_lcd_contrast;
        DISP_FW_VER, display_disp_fw_ver;
        BLOCK_TYPE_1, screen_1_block_type;
        PARAM_INDEX_1, screen_1_param_index;
        UNIT_TYPES_1, screen_1_unit_types;
        CUSTOM_UNIT_1, screen_1_custom_unit;
        CUSTOM_TAG_1, screen_1_custom_tag;
        DISPLAY_TEMPLATE_1, screen_1_display_template;
        DECIMALS_1, screen_1_decimals;
        BLOCK_TYPE_2, screen_2_block_type;
        PARAM_INDEX_2, screen_2_param_index;
        UNIT_TYPES_2, screen_2_unit_types;
        CUSTOM_UNIT_2, screen_2_custom_unit;
        CUSTOM_TAG_2, screen_2_custom_tag;
        DISPLAY_TEMPLATE_2, screen_2_display_template;
        DECIMALS_2, screen_2_decimals;
        BLOCK_TYPE_3, screen_3_block_type;
        PARAM_INDEX_3, screen_3_param_index;
        UNIT_TYPES_3, screen_3_unit_types;
        CUSTOM_UNIT_3, screen_3_custom_unit;
        CUSTOM_TAG_3, screen_3_custom_tag;
        DISPLAY_TEMPLATE_3, screen_3_display_template;
        DECIMALS_3, screen_3_decimals;
        BLOCK_TYPE_4, screen_4_block_type;
        PARAM_INDEX_4, screen_4_param_index;
        UNIT_TYPES_4, screen_4_unit_types;
        CUSTOM_UNIT_4, screen_4_custom_unit;
        CUSTOM_TAG_4, screen_4_custom_tag;
        DISPLAY_TEMPLATE_4, screen_4_display_template;
        DECIMALS_4, screen_4_decimals;
        BLOCK_TYPE_5, screen_5_block_type;
        PARAM_INDEX_5, screen_5_param_index;
        UNIT_TYPES_5, screen_5_unit_types;
        CUSTOM_UNIT_5, screen_5_custom_unit;
        CUSTOM_TAG_5, screen_5_custom_tag;
        DISPLAY_TEMPLATE_5, screen_5_display_template;
        DECIMALS_5, screen_5_decimals;
        BLOCK_TYPE_6, screen_6_block_type;
        PARAM_INDEX_6, screen_6_param_index;
        UNIT_TYPES_6, screen_6_unit_types;
        CUSTOM_UNIT_6, screen_6_custom_unit;
        CUSTOM_TAG_6, screen_6_custom_tag;
        DISPLAY_TEMPLATE_6, screen_6_display_template;
        DECIMALS_6, screen_6_decimals;
        BLOCK_TYPE_7, screen_7_block_type;
        PARAM_INDEX_7, screen_7_param_index;
        UNIT_TYPES_7, screen_7_unit_types;
        CUSTOM_UNIT_7, screen_7_custom_unit;
        CUSTOM_TAG_7, screen_7_custom_tag;
        DISPLAY_TEMPLATE_7, screen_7_display_template;
        DECIMALS_7, screen_7_decimals;
        BLOCK_TYPE_8, screen_8_block_type;
        PARAM_INDEX_8, screen_8_param_index;
        UNIT_TYPES_8, screen_8_unit_types;
        CUSTOM_UNIT_8, screen_8_custom_unit;
        CUSTOM_TAG_8, screen_8_custom_tag;
        DISPLAY_TEMPLATE_8, screen_8_display_template;
        DECIMALS_8, screen_8_decimals;
        PV_LOLIM, display_pv_lolim;
        PV_HILIM, display_pv_hilim;
        TREND_DURATION, display_trend_duration;
        PREF_UNITS, display_pref_units;
    }
    PARAMETER_LISTS {
        VIEW_1, display_dynamic_view;
        VIEW_2, display_static_view;
        VIEW_3, display_dynamic_view;
        VIEW_4, display_static_view;
    }
    UNIT_ITEMS { }
}

VARIABLE_LIST display_dynamic_view {
    ASSUMED "its members";
    MEMBERS {
        ST_REV, PARAM.ST_REV; MODE_BLK, PARAM.MODE_BLK; BLOCK_ERR, PARAM.BLOCK_ERR;
        DISPLAY_TYPE, PARAM.DISPLAY_TYPE;
    }
}

VARIABLE_LIST display_static_view {
    ASSUMED "its members";
    MEMBERS {
        ST_REV, PARAM.ST_REV; STRATEGY, PARAM.STRATEGY; ALERT_KEY, PARAM.ALERT_KEY;
        DISP_SEQ_TIME, PARAM.DISP_SEQ_TIME; LANGUAGE, PARAM.LANGUAGE; LCD_CONTRAST, PARAM.LCD_CONTRAST;
    }
}

VARIABLE display_disp_seq_time {
    LABEL "Screen time";
    HELP "How long each screen is shown.";
    CLASS CONTAINED;
    HANDLING READ & WRITE;
    GROUP OPTIONS;
    ASSUMED "its type";
    CONSTANT_UNIT "s";
    TYPE UNSIGNED_INTEGER (1) { MIN_VALUE 4; MAX_VALUE 30; DEFAULT_VALUE 10; }
}

VARIABLE display_language {
    LABEL "Language";
    HELP "The language of the display.";
    CLASS CONTAINED;
    HANDLING READ & WRITE;
    GROUP OPTIONS;
    ASSUMED "its type and the numbers of its choices";
    TYPE ENUMERATED (1) {
        DEFAULT_VALUE 0;
        { 0, "English" },
        { 1, "French" },
        { 2, "German" },
        { 3, "Spanish" }
    }
}

VARIABLE display_display_type {
    LABEL "Display type";
    HELP "The display that is connected.";
    CLASS CONTAINED & DYNAMIC;
    HANDLING READ;
    GROUP OTHER;
    ASSUMED "its type and the numbers of its choices";
    TYPE ENUMERATED (1) {
        DEFAULT_VALUE 1;
        { 0, "No display connected" },
        { 1, "Basic display" }
    }
}

VARIABLE display_lcd_contrast {
    LABEL "Contrast";
    HELP "The contrast of the display.";
    CLASS CONTAINED;
    HANDLING READ & WRITE;
    GROUP OPTIONS;
    ASSUMED "its type";
    TYPE UNSIGNED_INTEGER (1) { MIN_VALUE 1; MAX_VALUE 9; DEFAULT_VALUE 5; }
}

VARIABLE display_disp_fw_ver {
    LABEL "Display firmware";
    HELP "The firmware version of the display.";
    CLASS CONTAINED;
    HANDLING READ;
    GROUP OTHER;
    ASSUMED "its type";
    TYPE VISIBLE (8);
}

VARIABLE screen_block_type {
    LABEL "Block";
    HELP "The block whose value this screen shows.";
    CLASS CONTAINED;
    HANDLING READ & WRITE;
    GROUP OPTIONS;
    ASSUMED "its type and the numbers of its choices";
    TYPE ENUMERATED (1) {
        DEFAULT_VALUE 0;
        { 0, "Pressure transducer" },
        { 1, "Resource" },
        { 2, "AI" },
        { 3, "PID" },
        { 4, "Arithmetic" },
        { 5, "Integrator" },
        { 6, "Signal characterizer" },
        { 7, "Input selector" }
    }
}

VARIABLE screen_param_index {
    LABEL "Parameter";
    HELP "The parameter of that block which this screen shows.";
    CLASS CONTAINED;
    HANDLING READ & WRITE;
    GROUP OPTIONS;
    ASSUMED "its type";
    TYPE UNSIGNED_INTEGER (1) { DEFAULT_VALUE 0; }
}

VARIABLE screen_unit_types {
    LABEL "Unit";
    HELP "The unit that this screen shows.";
    CLASS CONTAINED;
    HANDLING READ & WRITE;
    GROUP OPTIONS;
    ASSUMED "its type";
    TYPE ENUMERATED (2) { DEFAULT_VALUE 0; }
}

VARIABLE screen_custom_unit {
    LABEL "Custom unit";
    HELP "The text for a unit that is not in the list.";
    CLASS CONTAINED;
    HANDLING READ & WRITE;
    GROUP OPTIONS;
    TYPE VISIBLE (8) { DEFAULT_VALUE ""; }
}

VARIABLE screen_custom_tag {
    LABEL "Tag";
    HELP "The tag that this screen shows.";
    CLASS CONTAINED;
    HANDLING READ & WRITE;
    GROUP OPTIONS;
    TYPE VISIBLE (14) { DEFAULT_VALUE ""; }
}

VARIABLE screen_display_template {
    LABEL "Template";
    HELP "With None, this screen is left out.";
    CLASS CONTAINED;
    HANDLING READ & WRITE;
    GROUP OPTIONS;
    ASSUMED "its type and the numbers of its choices";
    TYPE ENUMERATED (1) {
        DEFAULT_VALUE 0;
        { 0, "None" },
        { 1, "PV" }
    }
}

VARIABLE screen_decimals {
    LABEL "Decimals";
    HELP "The digits after the decimal point on this screen.";
    CLASS CONTAINED;
    HANDLING READ & WRITE;
    GROUP OPTIONS;
    ASSUMED "its type";
    TYPE UNSIGNED_INTEGER (1) { MIN_VALUE 0; MAX_VALUE 3; DEFAULT_VALUE 2; }
}

screen_1_block_type LIKE VARIABLE screen_block_type { REDEFINE LABEL "Screen 1 block"; }
screen_1_param_index LIKE VARIABLE screen_param_index { REDEFINE LABEL "Screen 1 parameter"; }
screen_1_unit_types LIKE VARIABLE screen_unit_types { REDEFINE LABEL "Screen 1 unit"; }
screen_1_custom_unit LIKE VARIABLE screen_custom_unit { REDEFINE LABEL "Screen 1 custom unit"; }
screen_1_custom_tag LIKE VARIABLE screen_custom_tag { REDEFINE LABEL "Screen 1 tag"; }
screen_1_display_template LIKE VARIABLE screen_display_template { REDEFINE LABEL "Screen 1 template"; }
screen_1_decimals LIKE VARIABLE screen_decimals { REDEFINE LABEL "Screen 1 decimals"; }

screen_2_block_type LIKE VARIABLE screen_block_type { REDEFINE LABEL "Screen 2 block"; }
screen_2_param_index LIKE VARIABLE screen_param_index { REDEFINE LABEL "Screen 2 parameter"; }
screen_2_unit_types LIKE VARIABLE screen_unit_types { REDEFINE LABEL "Screen 2 unit"; }
screen_2_custom_unit LIKE VARIABLE screen_custom_unit { REDEFINE LABEL "Screen 2 custom unit"; }
screen_2_custom_tag LIKE VARIABLE screen_custom_tag { REDEFINE LABEL "Screen 2 tag"; }
screen_2_display_template LIKE VARIABLE screen_display_template { REDEFINE LABEL "Screen 2 template"; }
screen_2_decimals LIKE VARIABLE screen_decimals { REDEFINE LABEL "Screen 2 decimals"; }

screen_3_block_type LIKE VARIABLE screen_block_type { REDEFINE LABEL "Screen 3 block"; }
screen_3_param_index LIKE VARIABLE screen_param_index { REDEFINE LABEL "Screen 3 parameter"; }
screen_3_unit_types LIKE VARIABLE screen_unit_types { REDEFINE LABEL "Screen 3 unit"; }
screen_3_custom_unit LIKE VARIABLE screen_custom_unit { REDEFINE LABEL "Screen 3 custom unit"; }
screen_3_custom_tag LIKE VARIABLE screen_custom_tag { REDEFINE LABEL "Screen 3 tag"; }
screen_3_display_template LIKE VARIABLE screen_display_template { REDEFINE LABEL "Screen 3 template"; }
screen_3_decimals LIKE VARIABLE screen_decimals { REDEFINE LABEL "Screen 3 decimals"; }

screen_4_block_type LIKE VARIABLE screen_block_type { REDEFINE LABEL "Screen 4 block"; }
screen_4_param_index LIKE VARIABLE screen_param_index { REDEFINE LABEL "Screen 4 parameter"; }
screen_4_unit_types LIKE VARIABLE screen_unit_types { REDEFINE LABEL "Screen 4 unit"; }
screen_4_custom_unit LIKE VARIABLE screen_custom_unit { REDEFINE LABEL "Screen 4 custom unit"; }
screen_4_custom_tag LIKE VARIABLE screen_custom_tag { REDEFINE LABEL "Screen 4 tag"; }
screen_4_display_template LIKE VARIABLE screen_display_template { REDEFINE LABEL "Screen 4 template"; }
screen_4_decimals LIKE VARIABLE screen_decimals { REDEFINE LABEL "Screen 4 decimals"; }

screen_5_block_type LIKE VARIABLE screen_block_type { REDEFINE LABEL "Screen 5 block"; }
screen_5_param_index LIKE VARIABLE screen_param_index { REDEFINE LABEL "Screen 5 parameter"; }
screen_5_unit_types LIKE VARIABLE screen_unit_types { REDEFINE LABEL "Screen 5 unit"; }
screen_5_custom_unit LIKE VARIABLE screen_custom_unit { REDEFINE LABEL "Screen 5 custom unit"; }
screen_5_custom_tag LIKE VARIABLE screen_custom_tag { REDEFINE LABEL "Screen 5 tag"; }
screen_5_display_template LIKE VARIABLE screen_display_template { REDEFINE LABEL "Screen 5 template"; }
screen_5_decimals LIKE VARIABLE screen_decimals { REDEFINE LABEL "Screen 5 decimals"; }

screen_6_block_type LIKE VARIABLE screen_block_type { REDEFINE LABEL "Screen 6 block"; }
screen_6_param_index LIKE VARIABLE screen_param_index { REDEFINE LABEL "Screen 6 parameter"; }
screen_6_unit_types LIKE VARIABLE screen_unit_types { REDEFINE LABEL "Screen 6 unit"; }
screen_6_custom_unit LIKE VARIABLE screen_custom_unit { REDEFINE LABEL "Screen 6 custom unit"; }
screen_6_custom_tag LIKE VARIABLE screen_custom_tag { REDEFINE LABEL "Screen 6 tag"; }
screen_6_display_template LIKE VARIABLE screen_display_template { REDEFINE LABEL "Screen 6 template"; }
screen_6_decimals LIKE VARIABLE screen_decimals { REDEFINE LABEL "Screen 6 decimals"; }

screen_7_block_type LIKE VARIABLE screen_block_type { REDEFINE LABEL "Screen 7 block"; }
screen_7_param_index LIKE VARIABLE screen_param_index { REDEFINE LABEL "Screen 7 parameter"; }
screen_7_unit_types LIKE VARIABLE screen_unit_types { REDEFINE LABEL "Screen 7 unit"; }
screen_7_custom_unit LIKE VARIABLE screen_custom_unit { REDEFINE LABEL "Screen 7 custom unit"; }
screen_7_custom_tag LIKE VARIABLE screen_custom_tag { REDEFINE LABEL "Screen 7 tag"; }
screen_7_display_template LIKE VARIABLE screen_display_template { REDEFINE LABEL "Screen 7 template"; }
screen_7_decimals LIKE VARIABLE screen_decimals { REDEFINE LABEL "Screen 7 decimals"; }

screen_8_block_type LIKE VARIABLE screen_block_type { REDEFINE LABEL "Screen 8 block"; }
screen_8_param_index LIKE VARIABLE screen_param_index { REDEFINE LABEL "Screen 8 parameter"; }
screen_8_unit_types LIKE VARIABLE screen_unit_types { REDEFINE LABEL "Screen 8 unit"; }
screen_8_custom_unit LIKE VARIABLE screen_custom_unit { REDEFINE LABEL "Screen 8 custom unit"; }
screen_8_custom_tag LIKE VARIABLE screen_custom_tag { REDEFINE LABEL "Screen 8 tag"; }
screen_8_display_template LIKE VARIABLE screen_display_template { REDEFINE LABEL "Screen 8 template"; }
screen_8_decimals LIKE VARIABLE screen_decimals { REDEFINE LABEL "Screen 8 decimals"; }

VARIABLE display_pv_lolim {
    LABEL "Bar graph low limit";
    HELP "Not used in this device.";
    CLASS CONTAINED;
    HANDLING READ;
    GROUP OTHER;
    ASSUMED "its type";
    TYPE FLOAT;
}

VARIABLE display_pv_hilim {
    LABEL "Bar graph high limit";
    HELP "Not used in this device.";
    CLASS CONTAINED;
    HANDLING READ;
    GROUP OTHER;
    ASSUMED "its type";
    TYPE FLOAT;
}

VARIABLE display_trend_duration {
    LABEL "Trend duration";
    HELP "Not used in this device.";
    CLASS CONTAINED;
    HANDLING READ;
    GROUP OTHER;
    ASSUMED "its type";
    TYPE FLOAT;
}

VARIABLE display_pref_units {
    LABEL "Preferred units";
    HELP "The units that the display prefers.";
    CLASS CONTAINED;
    HANDLING READ & WRITE;
    GROUP OPTIONS;
    ASSUMED "its type";
    TYPE ENUMERATED (2) { DEFAULT_VALUE 0; }
}

/* Flow transducer block */

BLOCK flow_block {
    MENU_ITEMS { device_root_menu_flow }
    REFRESH_ITEMS { after_choosing_a_flow_type }
    LABEL "Flow transducer";
    HELP "Works out a flow from the differential pressure.";
    MODES OOS & AUTO;
    ASSUMED_FROM 9;
    PARAMETERS {
        ST_REV, __st_rev;
        TAG_DESC, __tag_desc;
        STRATEGY, __strategy;
        ALERT_KEY, __alert_key;
        MODE_BLK, __mode_blk;
        BLOCK_ERR, __block_err;
        UPDATE_EVT, __update_evt;
        BLOCK_ALM, __block_alm;
        PRESSURE_UNITS, flow_pressure_units;
        DIFFERENTIAL_PRESSURE, flow_differential_pressure;
        FLOW_TYPE, flow_flow_type;
        FLOW_UNITS, flow_flow_units;
        RATED_FLOW, flow_rated_flow;
        FLOW_RATE, flow_flow_rate;
    }
    PARAMETER_LISTS {
        VIEW_1, flow_dynamic_view;
        VIEW_2, flow_static_view;
        VIEW_3, flow_dynamic_view;
        VIEW_4, flow_static_view;
    }
    UNIT_ITEMS { flow_pressure_unit, flow_unit }
}

UNIT flow_pressure_unit {
    PARAM.PRESSURE_UNITS :
        PARAM.DIFFERENTIAL_PRESSURE
}

UNIT flow_unit {
    PARAM.FLOW_UNITS :
        PARAM.FLOW_RATE, PARAM.RATED_FLOW
}

VARIABLE_LIST flow_dynamic_view {
    ASSUMED "its members";
    MEMBERS {
        ST_REV, PARAM.ST_REV; MODE_BLK, PARAM.MODE_BLK; BLOCK_ERR, PARAM.BLOCK_ERR;
        DIFFERENTIAL_PRESSURE, PARAM.DIFFERENTIAL_PRESSURE; FLOW_RATE, PARAM.FLOW_RATE;
    }
}

VARIABLE_LIST flow_static_view {
    ASSUMED "its members";
    MEMBERS {
        ST_REV, PARAM.ST_REV; STRATEGY, PARAM.STRATEGY; ALERT_KEY, PARAM.ALERT_KEY;
        FLOW_TYPE, PARAM.FLOW_TYPE; FLOW_UNITS, PARAM.FLOW_UNITS; RATED_FLOW, PARAM.RATED_FLOW;
    }
}

VARIABLE flow_pressure_units {
    LABEL "Pressure unit";
    HELP "The unit of the pressure transducer block.";
    CLASS CONTAINED;
    HANDLING READ;
    GROUP SCALING;
    TYPE ENUMERATED (2) { DEFAULT_VALUE 1146; }
}

flow_differential_pressure LIKE RECORD __value_float_record {
    LABEL "Differential pressure";
    HELP "The pressure that the flow is worked out from.";
    HANDLING READ;
    GROUP PROCESS;
    ASSUMED "its type";
}

VARIABLE flow_flow_type {
    LABEL "Flow type";
    HELP "A change resets the flow unit and the rated flow.";
    CLASS CONTAINED;
    HANDLING READ & WRITE;
    GROUP SCALING;
    WRITE_MODE OOS;
    ASSUMED "its type and the numbers of its choices";
    TYPE ENUMERATED (1) {
        DEFAULT_VALUE 0;
        { 0, "Volume flow" },
        { 1, "Mass flow" }
    }
}

VARIABLE flow_flow_units {
    LABEL "Flow unit";
    HELP "It must suit the flow type. XD_SCALE of an AI block on this channel must have the same unit.";
    CLASS CONTAINED;
    HANDLING READ & WRITE;
    GROUP SCALING;
    WRITE_MODE OOS;
    TYPE ENUMERATED (2) { DEFAULT_VALUE 1349; }
}

VARIABLE flow_rated_flow {
    LABEL "Rated flow";
    HELP "The flow at the upper end of the pressure transducer block's range.";
    CLASS CONTAINED;
    HANDLING READ & WRITE;
    GROUP SCALING;
    WRITE_MODE OOS;
    TYPE FLOAT { DEFAULT_VALUE 100; }
}

flow_flow_rate LIKE RECORD __value_float_record {
    LABEL "Flow";
    HELP "The rated flow times the square root of the differential pressure as a fraction of its range.";
    HANDLING READ;
    GROUP PROCESS;
}

#include "methods.ddl"
#include "menus.ddl"
