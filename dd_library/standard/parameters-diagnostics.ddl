/* Parameters of the group Diagnostics that several blocks have. */

VARIABLE __st_rev {
    LABEL "Static revision";
    HELP "Counts the changes to the block's settings.";
    CLASS CONTAINED & DYNAMIC;
    HANDLING READ;
    GROUP DIAGNOSTICS;
    TYPE UNSIGNED_INTEGER (2);
}

VARIABLE __block_err {
    LABEL "Block errors";
    HELP "The faults that the block sees now.";
    CLASS CONTAINED & DYNAMIC;
    HANDLING READ;
    GROUP DIAGNOSTICS;
    TYPE BIT_ENUMERATED (2) {
        { 0x0001, "Other" },
        { 0x0002, "Block configuration error" },
        { 0x0004, "Link configuration error" },
        { 0x0008, "Simulation active" },
        { 0x0010, "Local override" },
        { 0x0020, "Device fault state set" },
        { 0x0040, "Maintenance needed soon" },
        { 0x0080, "Input failure" },
        { 0x0100, "Output failure" },
        { 0x0200, "Memory failure" },
        { 0x0400, "Static data lost" },
        { 0x0800, "Non-volatile data lost" },
        { 0x1000, "Readback check failed" },
        { 0x2000, "Maintenance needed now" },
        { 0x4000, "Power-up" },
        { 0x8000, "Out of service" }
    }
}

__simulate LIKE RECORD __simulate_float_record {
    LABEL "Simulation";
    HELP "Puts a value and status of your choice in place of the transducer's. Simulation must be enabled "
         "on the device.";
    GROUP DIAGNOSTICS;
    DEFAULT_VALUE (0, 0, 0, 0, 1);
}

__simulate_d LIKE RECORD __simulate_discrete_record {
    LABEL "Simulation";
    HELP "Puts a state and status of your choice in place of the transducer's. Simulation must be enabled "
         "on the device.";
    GROUP DIAGNOSTICS;
    DEFAULT_VALUE (0, 0, 0, 0, 1);
}

VARIABLE __fstate_status {
    LABEL "Points in fault state";
    HELP "The points that are in their fault state now.";
    CLASS CONTAINED & DYNAMIC;
    HANDLING READ & WRITE;
    GROUP DIAGNOSTICS;
    TYPE BIT_ENUMERATED (2) {
        { 0x0001, "Point 1 in fault state" },
        { 0x0002, "Point 2 in fault state" },
        { 0x0004, "Point 3 in fault state" },
        { 0x0008, "Point 4 in fault state" },
        { 0x0010, "Point 5 in fault state" },
        { 0x0020, "Point 6 in fault state" },
        { 0x0040, "Point 7 in fault state" },
        { 0x0080, "Point 8 in fault state" }
    }
}
