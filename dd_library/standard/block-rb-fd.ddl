/* The resource block with field diagnostics (NAMUR NE 107) right after its own parameters.
   Devices may put them elsewhere. */

__resource_block_with_diagnostics LIKE BLOCK __resource_block_2 {
    REDEFINE KIND RB_FD;
    PARAMETERS {
        ADD FD_VER, __fd_ver;
        ADD FD_FAIL_ACTIVE, __fd_fail_active;
        ADD FD_OFFSPEC_ACTIVE, __fd_offspec_active;
        ADD FD_MAINT_ACTIVE, __fd_maint_active;
        ADD FD_CHECK_ACTIVE, __fd_check_active;
        ADD FD_FAIL_MAP, __fd_fail_map;
        ADD FD_OFFSPEC_MAP, __fd_offspec_map;
        ADD FD_MAINT_MAP, __fd_maint_map;
        ADD FD_CHECK_MAP, __fd_check_map;
        ADD FD_FAIL_MASK, __fd_fail_mask;
        ADD FD_OFFSPEC_MASK, __fd_offspec_mask;
        ADD FD_MAINT_MASK, __fd_maint_mask;
        ADD FD_CHECK_MASK, __fd_check_mask;
        ADD FD_FAIL_ALM, __fd_fail_alm;
        ADD FD_OFFSPEC_ALM, __fd_offspec_alm;
        ADD FD_MAINT_ALM, __fd_maint_alm;
        ADD FD_CHECK_ALM, __fd_check_alm;
        ADD FD_FAIL_PRI, __fd_fail_pri;
        ADD FD_OFFSPEC_PRI, __fd_offspec_pri;
        ADD FD_MAINT_PRI, __fd_maint_pri;
        ADD FD_CHECK_PRI, __fd_check_pri;
        ADD FD_SIMULATE, __fd_simulate;
        ADD FD_RECOMMEN_ACT, __fd_recommen_act;
    }
    REDEFINE PARAMETER_LISTS {
        VIEW_1, __rb_fd_view_1;
        VIEW_2, __rb_fd_view_2;
        VIEW_3, __rb_fd_view_3;
        VIEW_4, __rb_fd_view_4;
    }
}

VARIABLE_LIST __rb_fd_view_1 {
    ASSUMED "its members";
    MEMBERS {
        ST_REV, PARAM.ST_REV; MODE_BLK, PARAM.MODE_BLK; BLOCK_ERR, PARAM.BLOCK_ERR;
        RS_STATE, PARAM.RS_STATE; FREE_TIME, PARAM.FREE_TIME; FAULT_STATE, PARAM.FAULT_STATE;
        ALARM_SUM, PARAM.ALARM_SUM; FD_FAIL_ACTIVE, PARAM.FD_FAIL_ACTIVE;
        FD_OFFSPEC_ACTIVE, PARAM.FD_OFFSPEC_ACTIVE; FD_MAINT_ACTIVE, PARAM.FD_MAINT_ACTIVE;
        FD_CHECK_ACTIVE, PARAM.FD_CHECK_ACTIVE; FD_RECOMMEN_ACT, PARAM.FD_RECOMMEN_ACT;
    }
}

VARIABLE_LIST __rb_fd_view_2 {
    ASSUMED "its members";
    MEMBERS {
        ST_REV, PARAM.ST_REV; GRANT_DENY, PARAM.GRANT_DENY; FEATURE_SEL, PARAM.FEATURE_SEL;
        CYCLE_SEL, PARAM.CYCLE_SEL; NV_CYCLE_T, PARAM.NV_CYCLE_T; FREE_SPACE, PARAM.FREE_SPACE;
        SHED_RCAS, PARAM.SHED_RCAS; SHED_ROUT, PARAM.SHED_ROUT; LIM_NOTIFY, PARAM.LIM_NOTIFY;
        CONFIRM_TIME, PARAM.CONFIRM_TIME; WRITE_LOCK, PARAM.WRITE_LOCK;
    }
}

VARIABLE_LIST __rb_fd_view_3 {
    ASSUMED "its members";
    MEMBERS {
        ST_REV, PARAM.ST_REV; MODE_BLK, PARAM.MODE_BLK; BLOCK_ERR, PARAM.BLOCK_ERR;
        RS_STATE, PARAM.RS_STATE; FREE_TIME, PARAM.FREE_TIME; FAULT_STATE, PARAM.FAULT_STATE;
        ALARM_SUM, PARAM.ALARM_SUM; FD_FAIL_ACTIVE, PARAM.FD_FAIL_ACTIVE;
        FD_OFFSPEC_ACTIVE, PARAM.FD_OFFSPEC_ACTIVE; FD_MAINT_ACTIVE, PARAM.FD_MAINT_ACTIVE;
        FD_CHECK_ACTIVE, PARAM.FD_CHECK_ACTIVE; FD_RECOMMEN_ACT, PARAM.FD_RECOMMEN_ACT;
    }
}

VARIABLE_LIST __rb_fd_view_4 {
    ASSUMED "its members";
    MEMBERS {
        ST_REV, PARAM.ST_REV; STRATEGY, PARAM.STRATEGY; ALERT_KEY, PARAM.ALERT_KEY;
        MANUFAC_ID, PARAM.MANUFAC_ID; DEV_TYPE, PARAM.DEV_TYPE; DEV_REV, PARAM.DEV_REV;
        DD_REV, PARAM.DD_REV; HARD_TYPES, PARAM.HARD_TYPES; FEATURES, PARAM.FEATURES;
        CYCLE_TYPE, PARAM.CYCLE_TYPE; MIN_CYCLE_T, PARAM.MIN_CYCLE_T; MEMORY_SIZE, PARAM.MEMORY_SIZE;
        MAX_NOTIFY, PARAM.MAX_NOTIFY; ACK_OPTION, PARAM.ACK_OPTION; WRITE_PRI, PARAM.WRITE_PRI;
        ITK_VER, PARAM.ITK_VER; FD_VER, PARAM.FD_VER; FD_FAIL_MAP, PARAM.FD_FAIL_MAP;
        FD_OFFSPEC_MAP, PARAM.FD_OFFSPEC_MAP; FD_MAINT_MAP, PARAM.FD_MAINT_MAP;
        FD_CHECK_MAP, PARAM.FD_CHECK_MAP; FD_FAIL_MASK, PARAM.FD_FAIL_MASK;
        FD_OFFSPEC_MASK, PARAM.FD_OFFSPEC_MASK; FD_MAINT_MASK, PARAM.FD_MAINT_MASK;
        FD_CHECK_MASK, PARAM.FD_CHECK_MASK; FD_FAIL_PRI, PARAM.FD_FAIL_PRI;
        FD_OFFSPEC_PRI, PARAM.FD_OFFSPEC_PRI; FD_MAINT_PRI, PARAM.FD_MAINT_PRI;
        FD_CHECK_PRI, PARAM.FD_CHECK_PRI;
    }
}

VARIABLE __fd_ver {
    LABEL "Field diagnostics version";
    HELP "The major version of the field diagnostics that the device follows.";
    CLASS CONTAINED;
    HANDLING READ;
    GROUP DIAGNOSTICS;
    TYPE UNSIGNED_INTEGER (2);
}

__fd_fail_active LIKE VARIABLE __fd_condition_choices {
    LABEL "Failure: active";
    HELP "The active conditions that count as failure (NAMUR NE 107).";
    CLASS CONTAINED & DYNAMIC;
    HANDLING READ;
    GROUP DIAGNOSTICS;
}

__fd_offspec_active LIKE VARIABLE __fd_condition_choices {
    LABEL "Out of specification: active";
    HELP "The active conditions that count as out of specification (NAMUR NE 107).";
    CLASS CONTAINED & DYNAMIC;
    HANDLING READ;
    GROUP DIAGNOSTICS;
}

__fd_maint_active LIKE VARIABLE __fd_condition_choices {
    LABEL "Maintenance required: active";
    HELP "The active conditions that count as maintenance required (NAMUR NE 107).";
    CLASS CONTAINED & DYNAMIC;
    HANDLING READ;
    GROUP DIAGNOSTICS;
}

__fd_check_active LIKE VARIABLE __fd_condition_choices {
    LABEL "Function check: active";
    HELP "The active conditions that count as function check (NAMUR NE 107).";
    CLASS CONTAINED & DYNAMIC;
    HANDLING READ;
    GROUP DIAGNOSTICS;
}

__fd_fail_map LIKE VARIABLE __fd_condition_choices {
    LABEL "Failure: map";
    HELP "The conditions that count as failure.";
    CLASS CONTAINED;
    HANDLING READ & WRITE;
    GROUP DIAGNOSTICS;
}

__fd_offspec_map LIKE VARIABLE __fd_condition_choices {
    LABEL "Out of specification: map";
    HELP "The conditions that count as out of specification.";
    CLASS CONTAINED;
    HANDLING READ & WRITE;
    GROUP DIAGNOSTICS;
}

__fd_maint_map LIKE VARIABLE __fd_condition_choices {
    LABEL "Maintenance required: map";
    HELP "The conditions that count as maintenance required.";
    CLASS CONTAINED;
    HANDLING READ & WRITE;
    GROUP DIAGNOSTICS;
}

__fd_check_map LIKE VARIABLE __fd_condition_choices {
    LABEL "Function check: map";
    HELP "The conditions that count as function check.";
    CLASS CONTAINED;
    HANDLING READ & WRITE;
    GROUP DIAGNOSTICS;
}

__fd_fail_mask LIKE VARIABLE __fd_condition_choices {
    LABEL "Failure: mask";
    HELP "The conditions of this category that raise no alarm.";
    CLASS CONTAINED;
    HANDLING READ & WRITE;
    GROUP DIAGNOSTICS;
    DEFAULT_VALUE 0;
}

__fd_offspec_mask LIKE VARIABLE __fd_condition_choices {
    LABEL "Out of specification: mask";
    HELP "The conditions of this category that raise no alarm.";
    CLASS CONTAINED;
    HANDLING READ & WRITE;
    GROUP DIAGNOSTICS;
    DEFAULT_VALUE 0;
}

__fd_maint_mask LIKE VARIABLE __fd_condition_choices {
    LABEL "Maintenance required: mask";
    HELP "The conditions of this category that raise no alarm.";
    CLASS CONTAINED;
    HANDLING READ & WRITE;
    GROUP DIAGNOSTICS;
    DEFAULT_VALUE 0;
}

__fd_check_mask LIKE VARIABLE __fd_condition_choices {
    LABEL "Function check: mask";
    HELP "The conditions of this category that raise no alarm.";
    CLASS CONTAINED;
    HANDLING READ & WRITE;
    GROUP DIAGNOSTICS;
    DEFAULT_VALUE 0;
}

__fd_fail_alm LIKE RECORD __alarm_diagnostic_record {
    LABEL "Failure: alarm";
    HELP "Raised by a change in the active conditions of this category that are not masked.";
    GROUP ALARMS;
}

__fd_offspec_alm LIKE RECORD __alarm_diagnostic_record {
    LABEL "Out of specification: alarm";
    HELP "Raised by a change in the active conditions of this category that are not masked.";
    GROUP ALARMS;
}

__fd_maint_alm LIKE RECORD __alarm_diagnostic_record {
    LABEL "Maintenance required: alarm";
    HELP "Raised by a change in the active conditions of this category that are not masked.";
    GROUP ALARMS;
}

__fd_check_alm LIKE RECORD __alarm_diagnostic_record {
    LABEL "Function check: alarm";
    HELP "Raised by a change in the active conditions of this category that are not masked.";
    GROUP ALARMS;
}

VARIABLE __fd_fail_pri {
    LABEL "Failure: priority";
    HELP "0 switches the alarm off, 1 keeps it in the device, 2 to 7 report it as advice and 8 to 15 as "
         "critical.";
    CLASS CONTAINED;
    HANDLING READ & WRITE;
    GROUP ALARMS;
    TYPE UNSIGNED_INTEGER (1) { MAX_VALUE 15; DEFAULT_VALUE 0; }
}

VARIABLE __fd_offspec_pri {
    LABEL "Out of specification: priority";
    HELP "0 switches the alarm off, 1 keeps it in the device, 2 to 7 report it as advice and 8 to 15 as "
         "critical.";
    CLASS CONTAINED;
    HANDLING READ & WRITE;
    GROUP ALARMS;
    TYPE UNSIGNED_INTEGER (1) { MAX_VALUE 15; DEFAULT_VALUE 0; }
}

VARIABLE __fd_maint_pri {
    LABEL "Maintenance required: priority";
    HELP "0 switches the alarm off, 1 keeps it in the device, 2 to 7 report it as advice and 8 to 15 as "
         "critical.";
    CLASS CONTAINED;
    HANDLING READ & WRITE;
    GROUP ALARMS;
    TYPE UNSIGNED_INTEGER (1) { MAX_VALUE 15; DEFAULT_VALUE 0; }
}

VARIABLE __fd_check_pri {
    LABEL "Function check: priority";
    HELP "0 switches the alarm off, 1 keeps it in the device, 2 to 7 report it as advice and 8 to 15 as "
         "critical.";
    CLASS CONTAINED;
    HANDLING READ & WRITE;
    GROUP ALARMS;
    TYPE UNSIGNED_INTEGER (1) { MAX_VALUE 15; DEFAULT_VALUE 0; }
}

__fd_simulate LIKE RECORD __simulate_diagnostic_record {
    LABEL "Simulate conditions";
    HELP "Puts conditions of your choice in place of the real ones. Simulation must be enabled on the "
         "device.";
    GROUP DIAGNOSTICS;
    DEFAULT_VALUE (0, 0, 1);
}

VARIABLE __fd_recommen_act {
    LABEL "Recommended action";
    HELP "The maker's advice for the most serious active condition.";
    CLASS CONTAINED & DYNAMIC;
    HANDLING READ;
    GROUP DIAGNOSTICS;
    TYPE ENUMERATED (2);
}
