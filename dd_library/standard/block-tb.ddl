/* TB: Transducer. */

BLOCK __generic_xdcr_block {
    LABEL "Transducer";
    HELP "Connects the function blocks to a sensor or an actuator.";
    KIND TB;
    MODES OOS & AUTO;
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
        XD_ERROR, __xd_error;
        COLLECTION_DIRECTORY, __collection_directory;
    }
}

ARRAY __transducer_directory {
    LABEL "Transducer directory";
    HELP "How many transducers the block has, and where each starts. The device sets its length.";
    GROUP OTHER;
    TYPE __unsigned16_element;
    NUMBER_OF_ELEMENTS 1;
}

VARIABLE __transducer_type {
    LABEL "Transducer type";
    HELP "The standard profile that the block follows.";
    CLASS CONTAINED;
    HANDLING READ;
    GROUP OTHER;
    TYPE ENUMERATED (2) {
        { 100, "Pressure with calibration" },
        { 101, "Temperature with calibration" },
        { 102, "Dual temperature with calibration" },
        { 103, "Radar level with calibration" },
        { 104, "Flow with calibration" },
        { 105, "Basic valve positioner" },
        { 106, "Advanced valve positioner" },
        { 107, "Discrete valve" },
        { 108, "pH" },
        { 109, "ORP" },
        { 110, "pH/ORP" },
        { 111, "Conductivity" },
        { 112, "Amperometric" },
        { 65535, "Other" }
    }
}

VARIABLE __xd_error {
    LABEL "Transducer error";
    HELP "The most serious fault that the transducer sees now.";
    CLASS CONTAINED & DYNAMIC;
    HANDLING READ;
    GROUP DIAGNOSTICS;
    TYPE ENUMERATED (1) {
        { 0, "No error" },
        { 16, "Unspecified error" },
        { 17, "General error" },
        { 18, "Calibration error" },
        { 19, "Configuration error" },
        { 20, "Electronics failure" },
        { 21, "Mechanical failure" },
        { 22, "I/O failure" },
        { 23, "Data integrity error" },
        { 24, "Software error" },
        { 25, "Algorithm error" }
    }
}

ARRAY __collection_directory {
    LABEL "Collection directory";
    HELP "The groups of parameters in each transducer. The device sets its length.";
    GROUP OTHER;
    TYPE __unsigned32_element;
    NUMBER_OF_ELEMENTS 1;
}
