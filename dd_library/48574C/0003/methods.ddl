/* The four sensor calibrations that the manual 34-ST-25-48 names. It gives their parameters and their
   conditions but not their text, so the order of the writes is assumed. */

METHOD zero_correct {
    LABEL "Zero correct";
    HELP "Makes the reading zero while no differential pressure is applied.";
    CLASS INPUT;
    DEFINITION {
        unsigned long none[1];

        begin_correction();
        display_dynamics(
            "Join the high and the low pressure side, so that the sensor sees no difference.\n"
            "Go on when the reading is steady: %[.4f]{PARAM.PRIMARY_VALUE.VALUE} %[U]{PARAM.PRIMARY_VALUE.VALUE}",
            none, none, 0);
        PARAM.CAL_ACTION = 1;
        make_correction();
    }
}

METHOD lrv_correct {
    LABEL "LRV correct";
    HELP "Makes the reading agree with a reference pressure at the lower calibration point.";
    CLASS INPUT;
    DEFINITION {
        unsigned long none[1];

        begin_correction();
        edit_device_value("Enter the reference pressure for the lower point.", none, none, 0,
            ITEM_ID(PARAM.CAL_POINT_LO), 0);
        send_all_values();
        display_dynamics(
            "Apply %{PARAM.CAL_POINT_LO} %[U]{PARAM.CAL_POINT_LO}.\n"
            "Go on when the reading is steady: %[.4f]{PARAM.PRIMARY_VALUE.VALUE} %[U]{PARAM.PRIMARY_VALUE.VALUE}",
            none, none, 0);
        PARAM.CAL_ACTION = 2;
        make_correction();
    }
}

METHOD urv_correct {
    LABEL "URV correct";
    HELP "Makes the reading agree with a reference pressure at the upper calibration point. "
         "Correct the lower point first.";
    CLASS INPUT;
    DEFINITION {
        unsigned long none[1];

        begin_correction();
        edit_device_value("Enter the reference pressure for the upper point.", none, none, 0,
            ITEM_ID(PARAM.CAL_POINT_HI), 0);
        send_all_values();
        display_dynamics(
            "Apply %{PARAM.CAL_POINT_HI} %[U]{PARAM.CAL_POINT_HI}.\n"
            "Go on when the reading is steady: %[.4f]{PARAM.PRIMARY_VALUE.VALUE} %[U]{PARAM.PRIMARY_VALUE.VALUE}",
            none, none, 0);
        PARAM.CAL_ACTION = 3;
        make_correction();
    }
}

METHOD corrects_reset {
    LABEL "Corrects reset";
    HELP "Removes the zero, LRV and URV corrections, which leaves the factory's characterization.";
    CLASS INPUT;
    DEFINITION {
        unsigned long none[1];

        get_acknowledgement("All corrections of this sensor will be removed. Calibrate it again afterwards.",
            none, none, 0);
        begin_correction();
        PARAM.CAL_ACTION = 4;
        make_correction();
    }
}

/* What the four have in common. */

METHOD begin_correction {
    LABEL "Begin a correction";
    CLASS INPUT;
    DEFINITION {
        abort_on_all_response_codes();
        abort_on_all_comm_errors();
        LOCAL_PARAM.TARGET_BEFORE = PARAM.MODE_BLK.TARGET;
        LOCAL_PARAM.LOWER_POINT_BEFORE = PARAM.CAL_POINT_LO;
        LOCAL_PARAM.UPPER_POINT_BEFORE = PARAM.CAL_POINT_HI;
        add_abort_method(ITEM_ID(give_up_correction));
        if (PARAM.MODE_BLK.TARGET != 0x80) {
            PARAM.MODE_BLK.TARGET = 0x80;
            send_all_values();
        }
    }
}

METHOD make_correction {
    LABEL "Make a correction";
    CLASS INPUT;
    DEFINITION {
        unsigned long none[1];
        int seconds;

        send_all_values();
        do {
            delayfor(1, "The transmitter is working.", none, none, 0);
            read_value(ITEM_ID(PARAM.CAL_STATUS), 0);
        } while (PARAM.CAL_STATUS == 3 && ++seconds < 30);
        if (PARAM.CAL_STATUS != 1)
            method_abort("The transmitter made no correction. Check the pressure that is applied.");
        remove_all_abort_methods();
        PARAM.SENSOR_CAL_METHOD = PARAM.CAL_ACTION == 4 ? 103 : 104;
        if (LOCAL_PARAM.TARGET_BEFORE != 0x80)
            PARAM.MODE_BLK.TARGET = LOCAL_PARAM.TARGET_BEFORE;
        send_all_values();
        read_value(ITEM_ID(PARAM.PRIMARY_VALUE), 0);
        display_message(
            "Done. The reading is now %[.4f]{PARAM.PRIMARY_VALUE.VALUE} %[U]{PARAM.PRIMARY_VALUE.VALUE}.",
            none, none, 0);
        get_acknowledgement("Put the transmitter back on the process, and then go on.", none, none, 0);
    }
}

METHOD give_up_correction {
    LABEL "Give a correction up";
    CLASS INPUT;
    DEFINITION {
        unsigned long none[1];

        read_value(ITEM_ID(PARAM.CAL_POINT_LO), 0);
        read_value(ITEM_ID(PARAM.CAL_POINT_HI), 0);
        if (PARAM.CAL_POINT_LO != LOCAL_PARAM.LOWER_POINT_BEFORE)
            PARAM.CAL_POINT_LO = LOCAL_PARAM.LOWER_POINT_BEFORE;
        if (PARAM.CAL_POINT_HI != LOCAL_PARAM.UPPER_POINT_BEFORE)
            PARAM.CAL_POINT_HI = LOCAL_PARAM.UPPER_POINT_BEFORE;
        if (LOCAL_PARAM.TARGET_BEFORE != 0x80)
            PARAM.MODE_BLK.TARGET = LOCAL_PARAM.TARGET_BEFORE;
        send_all_values();
        get_acknowledgement("Put the transmitter back on the process, and then go on.", none, none, 0);
    }
}

VARIABLE target_before {
    LABEL "Target mode before the correction";
    CLASS LOCAL;
    TYPE UNSIGNED_INTEGER (1);
}

VARIABLE lower_point_before {
    LABEL "Lower point before the correction";
    CLASS LOCAL;
    TYPE FLOAT;
}

VARIABLE upper_point_before {
    LABEL "Upper point before the correction";
    CLASS LOCAL;
    TYPE FLOAT;
}
