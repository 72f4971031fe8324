/* The generic positioner's travel calibration, which the simulator acts out. No real device has these
   parameters. */

METHOD travel_calibration {
    LABEL "Travel calibration";
    HELP "Drives the valve to both of its stops, and stores where they are and how long the travel takes.";
    CLASS OUTPUT;
    DEFINITION {
        unsigned long none[1];
        int seconds;

        get_acknowledgement("The valve will close fully and open fully. Keep hands away from it.", none, none, 0);
        abort_on_all_response_codes();
        abort_on_all_comm_errors();
        LOCAL_PARAM.TARGET_BEFORE = PARAM.MODE_BLK.TARGET;
        add_abort_method(ITEM_ID(stop_travel_calibration));
        if (PARAM.MODE_BLK.TARGET != 0x80)
            PARAM.MODE_BLK.TARGET = 0x80;
        PARAM.TRAVEL_CAL_COMMAND = 1;
        send_all_values();
        do {
            delayfor(1, "%{PARAM.TRAVEL_CAL_STATE}: the valve is at %[.0f]{PARAM.TRAVEL_POSITION} %%.",
                none, none, 0);
        } while (PARAM.TRAVEL_CAL_STATE >= 1 && PARAM.TRAVEL_CAL_STATE <= 3 && ++seconds < 120);
        if (PARAM.TRAVEL_CAL_STATE != 4)
            method_abort("The stops were not found. Check the air supply, and that the valve can move.");
        if (LOCAL_PARAM.TARGET_BEFORE != 0x80)
            PARAM.MODE_BLK.TARGET = LOCAL_PARAM.TARGET_BEFORE;
        send_all_values();
        display_message(
            "The stops are at %[.1f]{PARAM.STOP_CLOSED} %% and %[.1f]{PARAM.STOP_OPEN} %% of the position "
            "sensor's range. The valve opens in %[.1f]{PARAM.TRAVEL_TIME} s.",
            none, none, 0);
    }
}

METHOD stop_travel_calibration {
    LABEL "Stop the travel calibration";
    CLASS OUTPUT;
    DEFINITION {
        unsigned long none[1];

        PARAM.TRAVEL_CAL_COMMAND = 2;
        if (LOCAL_PARAM.TARGET_BEFORE != 0x80)
            PARAM.MODE_BLK.TARGET = LOCAL_PARAM.TARGET_BEFORE;
        send_all_values();
        display_message("The calibration is stopped.", none, none, 0);
    }
}

VARIABLE target_before {
    LABEL "Target mode before the calibration";
    CLASS LOCAL;
    TYPE UNSIGNED_INTEGER (1);
}

VARIABLE travel_position {
    LABEL "Valve position";
    HELP "How far the valve is open.";
    CLASS CONTAINED & DYNAMIC;
    HANDLING READ;
    GROUP PROCESS;
    CONSTANT_UNIT "%";
    TYPE FLOAT;
}

VARIABLE travel_cal_command {
    LABEL "Travel calibration command";
    HELP "Starts or stops the search for the stops, which strokes the valve.";
    CLASS CONTAINED & DYNAMIC & SERVICE;
    HANDLING READ & WRITE;
    GROUP SCALING;
    WRITE_MODE OOS;
    CALIBRATION;
    TYPE ENUMERATED (1) {
        DEFAULT_VALUE 0;
        { 0, "None" },
        { 1, "Find the stops" },
        { 2, "Stop" }
    }
}

VARIABLE travel_cal_state {
    LABEL "Travel calibration state";
    HELP "What the travel calibration is doing, or how the last one ended.";
    CLASS CONTAINED & DYNAMIC;
    HANDLING READ;
    GROUP DIAGNOSTICS;
    TYPE ENUMERATED (1) {
        DEFAULT_VALUE 0;
        { 0, "Never run" },
        { 1, "Closing" },
        { 2, "Opening" },
        { 3, "Returning" },
        { 4, "Done" },
        { 5, "Stopped" },
        { 6, "No travel" }
    }
}

VARIABLE stop_closed {
    LABEL "Closed stop";
    HELP "What the position sensor reads while the valve is shut. It is 0 until the first calibration.";
    CLASS CONTAINED;
    HANDLING READ;
    GROUP SCALING;
    CALIBRATION;
    CONSTANT_UNIT "%";
    TYPE FLOAT { DEFAULT_VALUE 0; }
}

VARIABLE stop_open {
    LABEL "Open stop";
    HELP "What the position sensor reads while the valve is wide open. It is 0 until the first calibration.";
    CLASS CONTAINED;
    HANDLING READ;
    GROUP SCALING;
    CALIBRATION;
    CONSTANT_UNIT "%";
    TYPE FLOAT { DEFAULT_VALUE 0; }
}

VARIABLE travel_time {
    LABEL "Travel time";
    HELP "How long the valve took from the closed stop to the open one in the last calibration.";
    CLASS CONTAINED;
    HANDLING READ;
    GROUP SCALING;
    CALIBRATION;
    CONSTANT_UNIT "s";
    TYPE FLOAT { DEFAULT_VALUE 0; }
}
