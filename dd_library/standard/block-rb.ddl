/* RB: Resource. */

BLOCK __resource_block_2 {
    LABEL "Resource";
    HELP "Describes the device as a whole. While it is out of service, so is every other block.";
    KIND RB;
    ITEM_ID 0x80020AF0;
    PROFILE 0x0133;
    MODES OOS & AUTO;
    PARAMETERS {
        ST_REV, __st_rev;
        TAG_DESC, __tag_desc;
        STRATEGY, __strategy;
        ALERT_KEY, __alert_key;
        MODE_BLK, __mode_blk;
        BLOCK_ERR, __block_err;
        RS_STATE, __rs_state;
        TEST_RW, __test_rw;
        DD_RESOURCE, __dd_resource;
        MANUFAC_ID, __manufac_id;
        DEV_TYPE, __dev_type;
        DEV_REV, __dev_rev;
        DD_REV, __dd_rev;
        GRANT_DENY, __grant_deny;
        HARD_TYPES, __hard_types;
        RESTART, __restart;
        FEATURES, __features;
        FEATURE_SEL, __feature_sel;
        CYCLE_TYPE, __cycle_type;
        CYCLE_SEL, __cycle_sel;
        MIN_CYCLE_T, __min_cycle_t;
        MEMORY_SIZE, __memory_size;
        NV_CYCLE_T, __nv_cycle_t;
        FREE_SPACE, __free_space;
        FREE_TIME, __free_time;
        SHED_RCAS, __shed_rcas;
        SHED_ROUT, __shed_rout;
        FAULT_STATE, __fault_state;
        SET_FSTATE, __set_fstate;
        CLR_FSTATE, __clr_fstate;
        MAX_NOTIFY, __max_notify;
        LIM_NOTIFY, __lim_notify;
        CONFIRM_TIME, __confirm_time;
        WRITE_LOCK, __write_lock;
        UPDATE_EVT, __update_evt;
        BLOCK_ALM, __block_alm;
        ALARM_SUM, __alarm_sum;
        ACK_OPTION, __ack_option;
        WRITE_PRI, __write_pri;
        WRITE_ALM, __write_alm;
        ITK_VER, __itk_ver;
    }
    PARAMETER_LISTS {
        VIEW_1, __rb_view_1;
        VIEW_2, __rb_view_2;
        VIEW_3, __rb_view_3;
        VIEW_4, __rb_view_4;
    }
}

VARIABLE_LIST __rb_view_1 {
    MEMBERS {
        ST_REV, PARAM.ST_REV; MODE_BLK, PARAM.MODE_BLK; BLOCK_ERR, PARAM.BLOCK_ERR;
        RS_STATE, PARAM.RS_STATE; FREE_TIME, PARAM.FREE_TIME; FAULT_STATE, PARAM.FAULT_STATE;
        ALARM_SUM, PARAM.ALARM_SUM;
    }
}

VARIABLE_LIST __rb_view_2 {
    MEMBERS {
        ST_REV, PARAM.ST_REV; GRANT_DENY, PARAM.GRANT_DENY; FEATURE_SEL, PARAM.FEATURE_SEL;
        CYCLE_SEL, PARAM.CYCLE_SEL; NV_CYCLE_T, PARAM.NV_CYCLE_T; FREE_SPACE, PARAM.FREE_SPACE;
        SHED_RCAS, PARAM.SHED_RCAS; SHED_ROUT, PARAM.SHED_ROUT; LIM_NOTIFY, PARAM.LIM_NOTIFY;
        CONFIRM_TIME, PARAM.CONFIRM_TIME; WRITE_LOCK, PARAM.WRITE_LOCK;
    }
}

VARIABLE_LIST __rb_view_3 {
    MEMBERS {
        ST_REV, PARAM.ST_REV; MODE_BLK, PARAM.MODE_BLK; BLOCK_ERR, PARAM.BLOCK_ERR;
        RS_STATE, PARAM.RS_STATE; FREE_TIME, PARAM.FREE_TIME; FAULT_STATE, PARAM.FAULT_STATE;
        ALARM_SUM, PARAM.ALARM_SUM;
    }
}

VARIABLE_LIST __rb_view_4 {
    MEMBERS {
        ST_REV, PARAM.ST_REV; STRATEGY, PARAM.STRATEGY; ALERT_KEY, PARAM.ALERT_KEY;
        MANUFAC_ID, PARAM.MANUFAC_ID; DEV_TYPE, PARAM.DEV_TYPE; DEV_REV, PARAM.DEV_REV;
        DD_REV, PARAM.DD_REV; HARD_TYPES, PARAM.HARD_TYPES; FEATURES, PARAM.FEATURES;
        CYCLE_TYPE, PARAM.CYCLE_TYPE; MIN_CYCLE_T, PARAM.MIN_CYCLE_T; MEMORY_SIZE, PARAM.MEMORY_SIZE;
        MAX_NOTIFY, PARAM.MAX_NOTIFY; ACK_OPTION, PARAM.ACK_OPTION; WRITE_PRI, PARAM.WRITE_PRI;
        ITK_VER, PARAM.ITK_VER;
    }
}

VARIABLE __rs_state {
    LABEL "Resource state";
    HELP "Online in normal operation, Standby while the resource block is out of service.";
    CLASS CONTAINED & DYNAMIC;
    HANDLING READ;
    GROUP DIAGNOSTICS;
    TYPE ENUMERATED (1) {
        { 0, "Not set" },
        { 1, "Start/restart" },
        { 2, "Initialization" },
        { 3, "Online linking" },
        { 4, "Online" },
        { 5, "Standby" },
        { 6, "Failure" }
    }
}

__test_rw LIKE RECORD __test_record {
    LABEL "Read and write test";
    HELP "One value of each data type, for conformance tests. It has no effect.";
    GROUP OTHER;
}

VARIABLE __dd_resource {
    LABEL "DD resource";
    HELP "The tag of the resource that holds this device's description, if any does.";
    CLASS CONTAINED;
    HANDLING READ;
    GROUP OTHER;
    TYPE VISIBLE (32);
}

VARIABLE __manufac_id {
    LABEL "Manufacturer";
    HELP "The maker's registered number. With the type and revisions it picks the device files.";
    CLASS CONTAINED;
    HANDLING READ;
    GROUP OTHER;
    TYPE ENUMERATED (4);
}

VARIABLE __dev_type {
    LABEL "Device type";
    HELP "The maker's number for this model.";
    CLASS CONTAINED;
    HANDLING READ;
    GROUP OTHER;
    TYPE ENUMERATED (2);
}

VARIABLE __dev_rev {
    LABEL "Device revision";
    HELP "The revision of the device's blocks and parameters.";
    CLASS CONTAINED;
    HANDLING READ;
    GROUP OTHER;
    TYPE UNSIGNED_INTEGER (1);
}

VARIABLE __dd_rev {
    LABEL "DD revision";
    HELP "The lowest revision of the description that fits this device.";
    CLASS CONTAINED;
    HANDLING READ;
    GROUP OTHER;
    TYPE UNSIGNED_INTEGER (1);
}

VARIABLE __hard_types {
    LABEL "Hardware types";
    HELP "The kinds of input and output that the channels offer.";
    CLASS CONTAINED;
    HANDLING READ;
    GROUP OTHER;
    TYPE BIT_ENUMERATED (2) {
        { 0x0001, "Scalar input" },
        { 0x0002, "Scalar output" },
        { 0x0004, "Discrete input" },
        { 0x0008, "Discrete output" }
    }
}

VARIABLE __restart {
    LABEL "Restart";
    HELP "Restarts the device when written. Restart with defaults erases its settings.";
    CLASS CONTAINED & DYNAMIC;
    HANDLING READ & WRITE;
    GROUP OTHER;
    COMMAND;
    TYPE ENUMERATED (1) {
        { 0, "Not set" },
        { 1, "Run" },
        { 2, "Restart resource" },
        { 3, "Restart with defaults" },
        { 4, "Restart processor" }
    }
}

VARIABLE __features {
    LABEL "Features";
    HELP "The optional features that the device has.";
    CLASS CONTAINED;
    HANDLING READ;
    GROUP OPTIONS;
    TYPE BIT_ENUMERATED (2) {
        { 0x0001, "Unicode strings" },
        { 0x0002, "Reports" },
        { 0x0004, "Fault state" },
        { 0x0008, "Soft write lock" },
        { 0x0010, "Hard write lock" },
        { 0x0020, "Output readback" },
        { 0x0040, "Direct write" },
        { 0x0080, "Bypass change in Auto" },
        { 0x0100, "MVC report distribution" },
        { 0x0200, "MVC publish/subscribe" },
        { 0x0400, "Multi-bit alarms" },
        { 0x0800, "Restart/relink after FB_Action" },
        { 0x1000, "Deferred inter-parameter write checks" }
    }
}

VARIABLE __feature_sel {
    LABEL "Features in use";
    HELP "Which of FEATURES are switched on. Alarms are sent only with Reports.";
    CLASS CONTAINED;
    HANDLING READ & WRITE;
    GROUP OPTIONS;
    TYPE BIT_ENUMERATED (2) {
        { 0x0001, "Unicode strings" },
        { 0x0002, "Reports" },
        { 0x0004, "Fault state" },
        { 0x0008, "Soft write lock" },
        { 0x0010, "Hard write lock" },
        { 0x0020, "Output readback" },
        { 0x0040, "Direct write" },
        { 0x0080, "Bypass change in Auto" },
        { 0x0100, "MVC report distribution" },
        { 0x0200, "MVC publish/subscribe" },
        { 0x0400, "Multi-bit alarms" },
        { 0x0800, "Restart/relink after FB_Action" },
        { 0x1000, "Deferred inter-parameter write checks" }
    }
}

VARIABLE __cycle_type {
    LABEL "Execution methods";
    HELP "The ways in which the device can start its blocks.";
    CLASS CONTAINED;
    HANDLING READ;
    GROUP OPTIONS;
    TYPE BIT_ENUMERATED (2) {
        { 0x0001, "Scheduled" },
        { 0x0002, "On block completion" },
        { 0x0004, "Manufacturer specific" }
    }
}

VARIABLE __cycle_sel {
    LABEL "Execution method in use";
    HELP "Which of CYCLE_TYPE starts the blocks.";
    CLASS CONTAINED;
    HANDLING READ & WRITE;
    GROUP OPTIONS;
    TYPE BIT_ENUMERATED (2) {
        DEFAULT_VALUE 1;
        { 0x0001, "Scheduled" },
        { 0x0002, "On block completion" },
        { 0x0004, "Manufacturer specific" }
    }
}

VARIABLE __min_cycle_t {
    LABEL "Shortest cycle";
    HELP "The shortest macrocycle that the device can keep.";
    CLASS CONTAINED;
    HANDLING READ;
    GROUP OTHER;
    CONSTANT_UNIT "1/32 ms";
    TYPE UNSIGNED_INTEGER (4);
}

VARIABLE __memory_size {
    LABEL "Configuration memory";
    HELP "The memory that an empty device has for configuration.";
    CLASS CONTAINED;
    HANDLING READ;
    GROUP OTHER;
    CONSTANT_UNIT "kB";
    TYPE UNSIGNED_INTEGER (2);
}

VARIABLE __nv_cycle_t {
    LABEL "Saving interval";
    HELP "How often changing values are copied to non-volatile memory; 0 for never.";
    CLASS CONTAINED;
    HANDLING READ;
    GROUP OTHER;
    CONSTANT_UNIT "1/32 ms";
    TYPE UNSIGNED_INTEGER (4);
}

VARIABLE __free_space {
    LABEL "Free memory";
    HELP "The share of configuration memory that is left; 0 in a device with fixed blocks.";
    CLASS CONTAINED & DYNAMIC;
    HANDLING READ;
    GROUP DIAGNOSTICS;
    CONSTANT_UNIT "%";
    TYPE FLOAT;
}

VARIABLE __free_time {
    LABEL "Free processing time";
    HELP "The share of processing time that is left for more blocks.";
    CLASS CONTAINED & DYNAMIC;
    HANDLING READ;
    GROUP DIAGNOSTICS;
    CONSTANT_UNIT "%";
    TYPE FLOAT;
}

VARIABLE __shed_rcas {
    LABEL "RCas timeout";
    HELP "A block leaves RCas when the host has not written its setpoint for this long.";
    CLASS CONTAINED;
    HANDLING READ & WRITE;
    GROUP OPTIONS;
    CONSTANT_UNIT "1/32 ms";
    TYPE UNSIGNED_INTEGER (4) { DEFAULT_VALUE 640000; }
}

VARIABLE __shed_rout {
    LABEL "ROut timeout";
    HELP "A block leaves ROut when the host has not written its output for this long.";
    CLASS CONTAINED;
    HANDLING READ & WRITE;
    GROUP OPTIONS;
    CONSTANT_UNIT "1/32 ms";
    TYPE UNSIGNED_INTEGER (4) { DEFAULT_VALUE 640000; }
}

VARIABLE __fault_state {
    LABEL "Fault state";
    HELP "While it is active, every output block of the device takes its fault state action.";
    CLASS CONTAINED & DYNAMIC;
    HANDLING READ;
    GROUP DIAGNOSTICS;
    TYPE ENUMERATED (1) {
        DEFAULT_VALUE 1;
        { 0, "Not set" },
        { 1, "Clear" },
        { 2, "Active" }
    }
}

VARIABLE __set_fstate {
    LABEL "Set fault state";
    HELP "Set sends all output blocks to their fault state.";
    CLASS CONTAINED & DYNAMIC;
    HANDLING READ & WRITE;
    GROUP OTHER;
    COMMAND;
    TYPE ENUMERATED (1) {
        DEFAULT_VALUE 1;
        { 0, "Not set" },
        { 1, "Off" },
        { 2, "Set" }
    }
}

VARIABLE __clr_fstate {
    LABEL "Clear fault state";
    HELP "Clear ends the fault state, if its cause has gone.";
    CLASS CONTAINED & DYNAMIC;
    HANDLING READ & WRITE;
    GROUP OTHER;
    COMMAND;
    TYPE ENUMERATED (1) {
        DEFAULT_VALUE 1;
        { 0, "Not set" },
        { 1, "Off" },
        { 2, "Clear" }
    }
}

VARIABLE __max_notify {
    LABEL "Most unconfirmed alerts";
    HELP "How many alerts the device can keep waiting for confirmation.";
    CLASS CONTAINED;
    HANDLING READ;
    GROUP ALARMS;
    TYPE UNSIGNED_INTEGER (1) { DEFAULT_VALUE 3; }
}

VARIABLE __lim_notify {
    LABEL "Unconfirmed alerts allowed";
    HELP "How many alerts may wait for confirmation, up to MAX_NOTIFY. With 0, none is sent.";
    CLASS CONTAINED;
    HANDLING READ & WRITE;
    GROUP ALARMS;
    TYPE UNSIGNED_INTEGER (1) { MAX_VALUE PARAM.MAX_NOTIFY; DEFAULT_VALUE 3; }
}

VARIABLE __confirm_time {
    LABEL "Alert retry time";
    HELP "An alert that no host confirms is sent again after this time.";
    CLASS CONTAINED;
    HANDLING READ & WRITE;
    GROUP ALARMS;
    CONSTANT_UNIT "1/32 ms";
    TYPE UNSIGNED_INTEGER (4) { DEFAULT_VALUE 640000; }
}

VARIABLE __write_lock {
    LABEL "Write lock";
    HELP "While locked, the device refuses every write but the one that unlocks it.";
    CLASS CONTAINED;
    HANDLING READ & WRITE;
    GROUP OPTIONS;
    TYPE ENUMERATED (1) {
        DEFAULT_VALUE 1;
        { 0, "Not set" },
        { 1, "Unlocked" },
        { 2, "Locked" }
    }
}

VARIABLE __write_pri {
    LABEL "Write lock alarm priority";
    HELP "0 switches the alarm off, 1 keeps it in the device, 2 to 7 report it as advice and 8 to 15 as "
         "critical.";
    CLASS CONTAINED;
    HANDLING READ & WRITE;
    GROUP ALARMS;
    TYPE UNSIGNED_INTEGER (1) { MAX_VALUE 15; DEFAULT_VALUE 0; }
}

__write_alm LIKE RECORD __alarm_discrete_record {
    LABEL "Write lock alarm";
    HELP "Raised when the write lock is taken off.";
    GROUP ALARMS;
}

VARIABLE __itk_ver {
    LABEL "Interoperability test version";
    HELP "The major version of the test that the device was registered with.";
    CLASS CONTAINED;
    HANDLING READ;
    GROUP OTHER;
    TYPE UNSIGNED_INTEGER (2);
}
