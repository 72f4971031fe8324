/* AAL: Analog alarm. */

BLOCK __analog_alarm {
    LABEL "Analog alarm";
    HELP "Alarms whose limits can follow a setpoint.";
    KIND AAL;
    ITEM_ID 0x800208F0;
    MODES OOS & MAN & AUTO;
    PARAMETERS {
        ST_REV, __st_rev;
        TAG_DESC, __tag_desc;
        STRATEGY, __strategy;
        ALERT_KEY, __alert_key;
        MODE_BLK, __mode_blk_ai;
        BLOCK_ERR, __block_err;
        PV, __pv;
        OUT, __out;
        OUT_RANGE, __out_range;
        GRANT_DENY, __grant_deny;
        STATUS_OPTS, __status_opts;
        PV_FTIME, __pv_ftime;
        IN, __in;
        PSP, __psp;
        HI_GAIN, __hi_gain;
        LO_GAIN, __lo_gain;
        HI_HI_BIAS, __hi_hi_bias;
        HI_BIAS, __hi_bias;
        LO_BIAS, __lo_bias;
        LO_LO_BIAS, __lo_lo_bias;
        PRE_OUT_ALM, __pre_out_alm;
        OUT_ALM, __out_alm;
        OUT_ALM_SUM, __out_alm_sum;
        ALM_RATE_UP, __alm_rate_up;
        ALM_RATE_DN, __alm_rate_dn;
        EXPAND_UP, __expand_up;
        EXPAND_DN, __expand_dn;
        IGNORE_TIME, __ignore_time;
        UPDATE_EVT, __update_evt;
        BLOCK_ALM, __block_alm;
        ALARM_SUM, __alarm_sum;
        ACK_OPTION, __ack_option;
        ALARM_HYS, __alarm_hys;
        HI_HI_PRI, __hi_hi_pri;
        HI_HI_LIM, __hi_hi_lim;
        HI_HI_LIMX, __hi_hi_limx;
        HI_PRI, __hi_pri;
        HI_LIM, __hi_lim;
        HI_LIMX, __hi_limx;
        LO_PRI, __lo_pri;
        LO_LIM, __lo_lim;
        LO_LIMX, __lo_limx;
        LO_LO_PRI, __lo_lo_pri;
        LO_LO_LIM, __lo_lo_lim;
        LO_LO_LIMX, __lo_lo_limx;
        HI_HI_ALM, __hi_hi_alm;
        HI_ALM, __hi_alm;
        LO_ALM, __lo_alm;
        LO_LO_ALM, __lo_lo_alm;
    }
    PARAMETER_LISTS {
        VIEW_1, __aal_view_1;
        VIEW_2, __aal_view_2;
        VIEW_3, __aal_view_3;
        VIEW_4, __aal_view_4;
    }
    UNIT_ITEMS {
        __aal_out_range_unit
    }
}

UNIT __aal_out_range_unit {
    PARAM.OUT_RANGE.UNITS_INDEX :
        PARAM.PV, PARAM.OUT, PARAM.IN, PARAM.PSP, PARAM.HI_HI_LIMX, PARAM.HI_LIMX, PARAM.LO_LIMX,
        PARAM.LO_LO_LIMX, PARAM.HI_HI_LIM, PARAM.HI_LIM, PARAM.LO_LIM, PARAM.LO_LO_LIM, PARAM.HI_HI_ALM,
        PARAM.HI_ALM, PARAM.LO_ALM, PARAM.LO_LO_ALM
}

VARIABLE_LIST __aal_view_1 {
    ASSUMED "its members";
    MEMBERS {
        ST_REV, PARAM.ST_REV; MODE_BLK, PARAM.MODE_BLK; BLOCK_ERR, PARAM.BLOCK_ERR; PV, PARAM.PV;
        OUT, PARAM.OUT; ALARM_SUM, PARAM.ALARM_SUM;
    }
}

VARIABLE_LIST __aal_view_2 {
    ASSUMED "its members";
    MEMBERS {
        ST_REV, PARAM.ST_REV; OUT_RANGE, PARAM.OUT_RANGE; GRANT_DENY, PARAM.GRANT_DENY;
    }
}

VARIABLE_LIST __aal_view_3 {
    ASSUMED "its members";
    MEMBERS {
        ST_REV, PARAM.ST_REV; MODE_BLK, PARAM.MODE_BLK; BLOCK_ERR, PARAM.BLOCK_ERR; PV, PARAM.PV;
        OUT, PARAM.OUT; IN, PARAM.IN; PSP, PARAM.PSP; PRE_OUT_ALM, PARAM.PRE_OUT_ALM;
        OUT_ALM, PARAM.OUT_ALM; EXPAND_UP, PARAM.EXPAND_UP; EXPAND_DN, PARAM.EXPAND_DN;
        ALARM_SUM, PARAM.ALARM_SUM; HI_HI_LIMX, PARAM.HI_HI_LIMX; HI_LIMX, PARAM.HI_LIMX;
        LO_LIMX, PARAM.LO_LIMX; LO_LO_LIMX, PARAM.LO_LO_LIMX;
    }
}

VARIABLE_LIST __aal_view_4 {
    ASSUMED "its members";
    MEMBERS {
        ST_REV, PARAM.ST_REV; STRATEGY, PARAM.STRATEGY; ALERT_KEY, PARAM.ALERT_KEY;
        STATUS_OPTS, PARAM.STATUS_OPTS; PV_FTIME, PARAM.PV_FTIME; HI_GAIN, PARAM.HI_GAIN;
        LO_GAIN, PARAM.LO_GAIN; HI_HI_BIAS, PARAM.HI_HI_BIAS; HI_BIAS, PARAM.HI_BIAS;
        LO_BIAS, PARAM.LO_BIAS; LO_LO_BIAS, PARAM.LO_LO_BIAS; OUT_ALM_SUM, PARAM.OUT_ALM_SUM;
        ALM_RATE_UP, PARAM.ALM_RATE_UP; ALM_RATE_DN, PARAM.ALM_RATE_DN; IGNORE_TIME, PARAM.IGNORE_TIME;
        ACK_OPTION, PARAM.ACK_OPTION; ALARM_HYS, PARAM.ALARM_HYS; HI_HI_PRI, PARAM.HI_HI_PRI;
        HI_HI_LIM, PARAM.HI_HI_LIM; HI_PRI, PARAM.HI_PRI; HI_LIM, PARAM.HI_LIM; LO_PRI, PARAM.LO_PRI;
        LO_LIM, PARAM.LO_LIM; LO_LO_PRI, PARAM.LO_LO_PRI; LO_LO_LIM, PARAM.LO_LO_LIM;
    }
}

__psp LIKE RECORD __value_float_record {
    LABEL "Process setpoint";
    HELP "The value that the alarm limits move with.";
    CLASS INPUT & DYNAMIC;
    GROUP PROCESS;
}

VARIABLE __hi_gain {
    LABEL "High limit gain";
    HELP "The factor for PSP in the high limits.";
    CLASS CONTAINED;
    HANDLING READ & WRITE;
    GROUP ALARMS;
    TYPE FLOAT { DEFAULT_VALUE 1; }
}

VARIABLE __lo_gain {
    LABEL "Low limit gain";
    HELP "The factor for PSP in the low limits.";
    CLASS CONTAINED;
    HANDLING READ & WRITE;
    GROUP ALARMS;
    TYPE FLOAT { DEFAULT_VALUE 1; }
}

VARIABLE __hi_hi_bias {
    LABEL "High-high limit bias";
    HELP "How far above the scaled PSP the high-high limit lies.";
    CLASS CONTAINED;
    HANDLING READ & WRITE;
    GROUP ALARMS;
    TYPE FLOAT { DEFAULT_VALUE 0; }
}

VARIABLE __hi_bias {
    LABEL "High limit bias";
    HELP "How far above the scaled PSP the high limit lies.";
    CLASS CONTAINED;
    HANDLING READ & WRITE;
    GROUP ALARMS;
    TYPE FLOAT { DEFAULT_VALUE 0; }
}

VARIABLE __lo_bias {
    LABEL "Low limit bias";
    HELP "How far below the scaled PSP the low limit lies.";
    CLASS CONTAINED;
    HANDLING READ & WRITE;
    GROUP ALARMS;
    TYPE FLOAT { DEFAULT_VALUE 0; }
}

VARIABLE __lo_lo_bias {
    LABEL "Low-low limit bias";
    HELP "How far below the scaled PSP the low-low limit lies.";
    CLASS CONTAINED;
    HANDLING READ & WRITE;
    GROUP ALARMS;
    TYPE FLOAT { DEFAULT_VALUE 0; }
}

__pre_out_alm LIKE RECORD __value_discrete_record {
    LABEL "Calculated alarm output";
    HELP "What OUT_ALM would be in Auto.";
    HANDLING READ;
    GROUP PROCESS;
    MEMBERS { REDEFINE VALUE, __off_on_value; }
}

__out_alm LIKE RECORD __value_discrete_record {
    LABEL "Alarm output";
    HELP "On while one of the alarms chosen in OUT_ALM_SUM is active.";
    CLASS OUTPUT & DYNAMIC;
    GROUP PROCESS;
}

VARIABLE __out_alm_sum {
    LABEL "Alarms for the output";
    HELP "The alarms that switch OUT_ALM on.";
    CLASS CONTAINED;
    HANDLING READ & WRITE;
    GROUP ALARMS;
    TYPE ENUMERATED (1) {
        DEFAULT_VALUE 0;
        { 0, "None" },
        { 1, "Low-low" },
        { 2, "Low" },
        { 3, "Low or low-low" },
        { 4, "High" },
        { 6, "Level 1" },
        { 8, "High-high" },
        { 9, "Level 2" },
        { 12, "High or high-high" },
        { 15, "Any" }
    }
}

VARIABLE __alm_rate_up {
    LABEL "Limit return rate up";
    HELP "How fast the low limits close in again after the setpoint has risen.";
    CLASS CONTAINED;
    HANDLING READ & WRITE;
    GROUP ALARMS;
    TYPE FLOAT { MIN_VALUE 0; DEFAULT_VALUE INFINITY; }
}

VARIABLE __alm_rate_dn {
    LABEL "Limit return rate down";
    HELP "How fast the high limits close in again after the setpoint has fallen.";
    CLASS CONTAINED;
    HANDLING READ & WRITE;
    GROUP ALARMS;
    TYPE FLOAT { MIN_VALUE 0; DEFAULT_VALUE INFINITY; }
}

VARIABLE __expand_up {
    LABEL "Expansion upwards";
    HELP "How far the high limits are widened now.";
    CLASS CONTAINED & DYNAMIC;
    HANDLING READ;
    GROUP ALARMS;
    TYPE FLOAT;
}

VARIABLE __expand_dn {
    LABEL "Expansion downwards";
    HELP "How far the low limits are widened now.";
    CLASS CONTAINED & DYNAMIC;
    HANDLING READ;
    GROUP ALARMS;
    TYPE FLOAT;
}

VARIABLE __ignore_time {
    LABEL "Alarm delay";
    HELP "How long a limit must be passed before its alarm is raised.";
    CLASS CONTAINED;
    HANDLING READ & WRITE;
    GROUP ALARMS;
    CONSTANT_UNIT "s";
    TYPE FLOAT { MIN_VALUE 0; DEFAULT_VALUE 0; }
}

VARIABLE __hi_hi_limx {
    LABEL "High-high working limit";
    HELP "The high-high limit that applies now.";
    CLASS CONTAINED & DYNAMIC;
    HANDLING READ;
    GROUP ALARMS;
    TYPE FLOAT;
}

VARIABLE __hi_limx {
    LABEL "High working limit";
    HELP "The high limit that applies now.";
    CLASS CONTAINED & DYNAMIC;
    HANDLING READ;
    GROUP ALARMS;
    TYPE FLOAT;
}

VARIABLE __lo_limx {
    LABEL "Low working limit";
    HELP "The low limit that applies now.";
    CLASS CONTAINED & DYNAMIC;
    HANDLING READ;
    GROUP ALARMS;
    TYPE FLOAT;
}

VARIABLE __lo_lo_limx {
    LABEL "Low-low working limit";
    HELP "The low-low limit that applies now.";
    CLASS CONTAINED & DYNAMIC;
    HANDLING READ;
    GROUP ALARMS;
    TYPE FLOAT;
}
