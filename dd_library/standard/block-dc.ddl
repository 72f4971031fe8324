/* DC: Device control. */

BLOCK __device_control {
    LABEL "Device control";
    HELP "Starts and stops a motor or a valve, and watches its confirmation.";
    KIND DC;
    ITEM_ID 0x80020710;
    MODES OOS & MAN & AUTO & CAS & RCAS;
    PARAMETERS {
        ST_REV, __st_rev;
        TAG_DESC, __tag_desc;
        STRATEGY, __strategy;
        ALERT_KEY, __alert_key;
        MODE_BLK, __mode_blk_bg;
        BLOCK_ERR, __block_err;
        PV_D, __pv_d;
        SP_D, __sp_d;
        OUT_D, __out_d;
        OUT_STATE, __out_state;
        GRANT_DENY, __grant_deny;
        DEVICE_OPTS, __device_opts;
        STATUS_OPTS, __status_opts;
        IN_D, __in_d;
        ACK_OPTION, __ack_option;
        FAIL_PRI, __fail_pri;
        ACCEPT_PRI, __accept_pri;
        IGNORE_PRI, __ignore_pri;
        UPDATE_EVT, __update_evt;
        BLOCK_ALM, __block_alm;
        FAIL_ALM, __fail_alm;
        ACCEPT_ALM, __accept_alm;
        IGNORE_ALM, __ignore_alm;
        SHUTDOWN_D, __shutdown_d;
        INTERLOCK_D, __interlock_d;
        PERMISSIVE_D, __permissive_d;
        RESET_D, __reset_d;
        ACCEPT_D, __accept_d;
        DC_STATE, __dc_state;
        TRAVEL_TIMER, __travel_timer;
        CFM_PASS_TIME, __cfm_pass_time;
        CFM_ACT1_TIME, __cfm_act1_time;
        TRIP_TIME, __trip_time;
        IGNORE, __ignore;
        FAIL, __fail;
        ALARM_SUM, __alarm_sum;
        BKCAL_IN_D, __bkcal_in_d;
        TRK_IN_D, __trk_in_d;
        CAS_IN_D, __cas_in_d;
        BKCAL_OUT_D, __bkcal_out_d;
        RCAS_IN_D, __rcas_in_d;
        RCAS_OUT_D, __rcas_out_d;
        SHED_OPT, __shed_opt;
        CRACK_TIMER, __crack_timer;
        DELAY_TIMER, __delay_timer;
        CFM_ACT2_TIME, __cfm_act2_time;
        CRACK_TIME, __crack_time;
        DELAY_TIME, __delay_time;
        RESTART_TIME, __restart_time;
    }
    PARAMETER_LISTS {
        VIEW_1, __dc_view_1;
        VIEW_2, __dc_view_2;
        VIEW_3, __dc_view_3;
        VIEW_4, __dc_view_4;
    }
}

VARIABLE_LIST __dc_view_1 {
    ASSUMED "its members";
    MEMBERS {
        ST_REV, PARAM.ST_REV; MODE_BLK, PARAM.MODE_BLK; BLOCK_ERR, PARAM.BLOCK_ERR; PV_D, PARAM.PV_D;
        SP_D, PARAM.SP_D; OUT_D, PARAM.OUT_D; ALARM_SUM, PARAM.ALARM_SUM; TRK_IN_D, PARAM.TRK_IN_D;
        CAS_IN_D, PARAM.CAS_IN_D;
    }
}

VARIABLE_LIST __dc_view_2 {
    ASSUMED "its members";
    MEMBERS {
        ST_REV, PARAM.ST_REV; OUT_STATE, PARAM.OUT_STATE; GRANT_DENY, PARAM.GRANT_DENY;
    }
}

VARIABLE_LIST __dc_view_3 {
    ASSUMED "its members";
    MEMBERS {
        ST_REV, PARAM.ST_REV; MODE_BLK, PARAM.MODE_BLK; BLOCK_ERR, PARAM.BLOCK_ERR; PV_D, PARAM.PV_D;
        SP_D, PARAM.SP_D; OUT_D, PARAM.OUT_D; IN_D, PARAM.IN_D; SHUTDOWN_D, PARAM.SHUTDOWN_D;
        INTERLOCK_D, PARAM.INTERLOCK_D; PERMISSIVE_D, PARAM.PERMISSIVE_D; RESET_D, PARAM.RESET_D;
        ACCEPT_D, PARAM.ACCEPT_D; DC_STATE, PARAM.DC_STATE; TRAVEL_TIMER, PARAM.TRAVEL_TIMER;
        FAIL, PARAM.FAIL; ALARM_SUM, PARAM.ALARM_SUM; BKCAL_IN_D, PARAM.BKCAL_IN_D;
        TRK_IN_D, PARAM.TRK_IN_D; CAS_IN_D, PARAM.CAS_IN_D; BKCAL_OUT_D, PARAM.BKCAL_OUT_D;
        RCAS_IN_D, PARAM.RCAS_IN_D; RCAS_OUT_D, PARAM.RCAS_OUT_D; CRACK_TIMER, PARAM.CRACK_TIMER;
        DELAY_TIMER, PARAM.DELAY_TIMER;
    }
}

VARIABLE_LIST __dc_view_4 {
    ASSUMED "its members";
    MEMBERS {
        ST_REV, PARAM.ST_REV; STRATEGY, PARAM.STRATEGY; ALERT_KEY, PARAM.ALERT_KEY;
        DEVICE_OPTS, PARAM.DEVICE_OPTS; STATUS_OPTS, PARAM.STATUS_OPTS; ACK_OPTION, PARAM.ACK_OPTION;
        FAIL_PRI, PARAM.FAIL_PRI; ACCEPT_PRI, PARAM.ACCEPT_PRI; IGNORE_PRI, PARAM.IGNORE_PRI;
        CFM_PASS_TIME, PARAM.CFM_PASS_TIME; CFM_ACT1_TIME, PARAM.CFM_ACT1_TIME;
        TRIP_TIME, PARAM.TRIP_TIME; IGNORE, PARAM.IGNORE; SHED_OPT, PARAM.SHED_OPT;
        CFM_ACT2_TIME, PARAM.CFM_ACT2_TIME; CRACK_TIME, PARAM.CRACK_TIME; DELAY_TIME, PARAM.DELAY_TIME;
        RESTART_TIME, PARAM.RESTART_TIME;
    }
}

VARIABLE __device_opts {
    LABEL "Device options";
    HELP "Which states and inputs the controlled equipment has.";
    CLASS CONTAINED;
    HANDLING READ & WRITE;
    GROUP OPTIONS;
    WRITE_MODE OOS;
    TYPE BITSTRING (16) { DEFAULT_VALUE 0; }
}

__in_d LIKE RECORD __value_discrete_record {
    LABEL "Confirmation input";
    HELP "The state that the equipment reports.";
    CLASS INPUT & DYNAMIC;
    GROUP PROCESS;
}

VARIABLE __fail_pri {
    LABEL "Failure alarm priority";
    HELP "0 switches the alarm off, 1 keeps it in the device, 2 to 7 report it as advice and 8 to 15 as "
         "critical.";
    CLASS CONTAINED;
    HANDLING READ & WRITE;
    GROUP ALARMS;
    TYPE UNSIGNED_INTEGER (1) { MAX_VALUE 15; DEFAULT_VALUE 0; }
}

VARIABLE __accept_pri {
    LABEL "Accept alarm priority";
    HELP "0 switches the alarm off, 1 keeps it in the device, 2 to 7 report it as advice and 8 to 15 as "
         "critical.";
    CLASS CONTAINED;
    HANDLING READ & WRITE;
    GROUP ALARMS;
    TYPE UNSIGNED_INTEGER (1) { MAX_VALUE 15; DEFAULT_VALUE 0; }
}

VARIABLE __ignore_pri {
    LABEL "Ignore alarm priority";
    HELP "0 switches the alarm off, 1 keeps it in the device, 2 to 7 report it as advice and 8 to 15 as "
         "critical.";
    CLASS CONTAINED;
    HANDLING READ & WRITE;
    GROUP ALARMS;
    TYPE UNSIGNED_INTEGER (1) { MAX_VALUE 15; DEFAULT_VALUE 0; }
}

__fail_alm LIKE RECORD __alarm_discrete_record {
    LABEL "Failure alarm";
    HELP "Raised when the equipment does not confirm a command, or loses its confirmation.";
    GROUP ALARMS;
}

__accept_alm LIKE RECORD __alarm_discrete_record {
    LABEL "Accept alarm";
    HELP "Raised while a missing confirmation is accepted.";
    GROUP ALARMS;
}

__ignore_alm LIKE RECORD __alarm_discrete_record {
    LABEL "Ignore alarm";
    HELP "Raised while an input is ignored.";
    GROUP ALARMS;
}

__shutdown_d LIKE RECORD __value_discrete_record {
    LABEL "Shutdown input";
    HELP "Forces the equipment to its passive state.";
    CLASS INPUT & DYNAMIC;
    GROUP PROCESS;
}

__interlock_d LIKE RECORD __value_discrete_record {
    LABEL "Interlock input";
    HELP "Must allow it for the equipment to stay active.";
    CLASS INPUT & DYNAMIC;
    GROUP PROCESS;
}

__permissive_d LIKE RECORD __value_discrete_record {
    LABEL "Permissive input";
    HELP "Must be on for the equipment to become active.";
    CLASS INPUT & DYNAMIC;
    GROUP PROCESS;
    MEMBERS { REDEFINE VALUE, __off_on_value; }
}

VARIABLE __reset_d {
    LABEL "Reset";
    HELP "Releases the block after a failure or a shutdown.";
    CLASS CONTAINED & DYNAMIC;
    HANDLING READ & WRITE;
    GROUP OTHER;
    TYPE ENUMERATED (1) {
        DEFAULT_VALUE 0;
        { 0, "Off" },
        { 1, "Reset" }
    }
}

VARIABLE __accept_d {
    LABEL "Accept";
    HELP "Takes the commanded state as confirmed.";
    CLASS CONTAINED & DYNAMIC;
    HANDLING READ & WRITE;
    GROUP OTHER;
    TYPE ENUMERATED (1) {
        DEFAULT_VALUE 0;
        { 0, "Off" },
        { 1, "Accept" }
    }
}

VARIABLE __dc_state {
    LABEL "Control state";
    HELP "Where the block is in its sequence.";
    CLASS CONTAINED & DYNAMIC;
    HANDLING READ;
    GROUP DIAGNOSTICS;
    TYPE ENUMERATED (1);
}

VARIABLE __travel_timer {
    LABEL "Travel timer";
    HELP "The time that the present or last change of state has taken.";
    CLASS CONTAINED & DYNAMIC;
    HANDLING READ;
    GROUP DIAGNOSTICS;
    CONSTANT_UNIT "s";
    TYPE FLOAT;
}

VARIABLE __cfm_pass_time {
    LABEL "Time to confirm passive";
    HELP "The longest wait for the passive state to be confirmed.";
    CLASS CONTAINED;
    HANDLING READ & WRITE;
    GROUP TUNING;
    CONSTANT_UNIT "s";
    TYPE FLOAT { MIN_VALUE 0; DEFAULT_VALUE 0; }
}

VARIABLE __cfm_act1_time {
    LABEL "Time to confirm active 1";
    HELP "The longest wait for the first active state to be confirmed.";
    CLASS CONTAINED;
    HANDLING READ & WRITE;
    GROUP TUNING;
    CONSTANT_UNIT "s";
    TYPE FLOAT { MIN_VALUE 0; DEFAULT_VALUE 0; }
}

VARIABLE __trip_time {
    LABEL "Trip time";
    HELP "How long a confirmation may be lost before the block trips.";
    CLASS CONTAINED;
    HANDLING READ & WRITE;
    GROUP TUNING;
    CONSTANT_UNIT "s";
    TYPE FLOAT { MIN_VALUE 0; DEFAULT_VALUE 0; }
}

VARIABLE __ignore {
    LABEL "Ignored inputs";
    HELP "The inputs and confirmations that the block leaves out of account.";
    CLASS CONTAINED;
    HANDLING READ & WRITE;
    GROUP OPTIONS;
    TYPE BITSTRING (16) { DEFAULT_VALUE 0; }
}

VARIABLE __fail {
    LABEL "Failure";
    HELP "The cause of the present failure.";
    CLASS CONTAINED & DYNAMIC;
    HANDLING READ;
    GROUP DIAGNOSTICS;
    TYPE ENUMERATED (2);
}

__bkcal_in_d LIKE RECORD __value_discrete_record {
    LABEL "Back calculation input";
    HELP "Comes from BKCAL_OUT_D of the block downstream.";
    CLASS INPUT & DYNAMIC;
    GROUP PROCESS;
}

VARIABLE __crack_timer {
    LABEL "Crack timer";
    HELP "The time that the equipment took to leave its last state.";
    CLASS CONTAINED & DYNAMIC;
    HANDLING READ;
    GROUP DIAGNOSTICS;
    CONSTANT_UNIT "s";
    TYPE FLOAT;
}

VARIABLE __delay_timer {
    LABEL "Delay timer";
    HELP "The running delay before a start.";
    CLASS CONTAINED & DYNAMIC;
    HANDLING READ;
    GROUP DIAGNOSTICS;
    CONSTANT_UNIT "s";
    TYPE FLOAT;
}

VARIABLE __cfm_act2_time {
    LABEL "Time to confirm active 2";
    HELP "The longest wait for the second active state to be confirmed.";
    CLASS CONTAINED;
    HANDLING READ & WRITE;
    GROUP TUNING;
    CONSTANT_UNIT "s";
    TYPE FLOAT { MIN_VALUE 0; DEFAULT_VALUE 0; }
}

VARIABLE __crack_time {
    LABEL "Crack time";
    HELP "The longest wait for the equipment to leave its state.";
    CLASS CONTAINED;
    HANDLING READ & WRITE;
    GROUP TUNING;
    CONSTANT_UNIT "s";
    TYPE FLOAT { MIN_VALUE 0; DEFAULT_VALUE 0; }
}

VARIABLE __delay_time {
    LABEL "Start delay";
    HELP "The wait before the equipment becomes active.";
    CLASS CONTAINED;
    HANDLING READ & WRITE;
    GROUP TUNING;
    CONSTANT_UNIT "s";
    TYPE FLOAT { MIN_VALUE 0; DEFAULT_VALUE 0; }
}

VARIABLE __restart_time {
    LABEL "Restart delay";
    HELP "The least time between a stop and the next start.";
    CLASS CONTAINED;
    HANDLING READ & WRITE;
    GROUP TUNING;
    CONSTANT_UNIT "s";
    TYPE FLOAT { MIN_VALUE 0; DEFAULT_VALUE 0; }
}
