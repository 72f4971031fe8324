/* Groups and pages that the bundled types share. They show only standard parameters. */

MENU __mode_group {
    LABEL "Mode";
    STYLE GROUP;
    ITEMS { PARAM.MODE_BLK.TARGET, COLUMNBREAK, PARAM.MODE_BLK.ACTUAL }
}

MENU __block_state_group {
    LABEL "State of the block";
    STYLE GROUP;
    ITEMS { PARAM.MODE_BLK.ACTUAL, PARAM.BLOCK_ERR, PARAM.XD_ERROR }
}

MENU __calibration_record_group {
    LABEL "Last calibration";
    STYLE GROUP;
    ITEMS { PARAM.SENSOR_CAL_DATE, PARAM.SENSOR_CAL_WHO, PARAM.SENSOR_CAL_LOC, PARAM.SENSOR_CAL_METHOD }
}

MENU __identity_group {
    LABEL "Identity";
    STYLE GROUP;
    ITEMS {
        BLOCK.BLOCK_TAG, PARAM.TAG_DESC, PARAM.MANUFAC_ID, PARAM.DEV_TYPE, PARAM.DEV_REV, PARAM.DD_REV,
        PARAM.ITK_VER
    }
}

MENU __protection_page {
    LABEL "Operation";
    STYLE PAGE;
    ITEMS {
        __mode_group, ROWBREAK,
        PARAM.RS_STATE, PARAM.BLOCK_ERR, PARAM.FAULT_STATE, COLUMNBREAK,
        PARAM.FEATURES, PARAM.FEATURE_SEL, PARAM.WRITE_LOCK
    }
}

MENU __field_diagnostics_window {
    LABEL "NE 107 conditions";
    STYLE WINDOW;
    ITEMS { __active_conditions_page, __condition_maps_page }
}

MENU __active_conditions_page {
    LABEL "Active";
    STYLE PAGE;
    ITEMS {
        PARAM.FD_FAIL_ACTIVE, PARAM.FD_OFFSPEC_ACTIVE, PARAM.FD_MAINT_ACTIVE, PARAM.FD_CHECK_ACTIVE,
        PARAM.FD_RECOMMEN_ACT
    }
}

MENU __condition_maps_page {
    LABEL "Categories";
    STYLE PAGE;
    ITEMS {
        PARAM.FD_FAIL_MAP, PARAM.FD_OFFSPEC_MAP, PARAM.FD_MAINT_MAP, PARAM.FD_CHECK_MAP, COLUMNBREAK,
        PARAM.FD_FAIL_PRI, PARAM.FD_OFFSPEC_PRI, PARAM.FD_MAINT_PRI, PARAM.FD_CHECK_PRI
    }
}
