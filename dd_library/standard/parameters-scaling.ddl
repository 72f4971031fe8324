/* Parameters of the group Scaling that several blocks have. */

__xd_scale LIKE RECORD __scale_record {
    LABEL "Transducer scale";
    HELP "The range and unit on the channel's side. The unit must be one that the channel has.";
    GROUP SCALING;
    WRITE_MODE OOS;
    DEFAULT_VALUE (100, 0, 1342, 1);
}

__out_scale LIKE RECORD __scale_record {
    LABEL "Output scale";
    HELP "The range and unit of OUT.";
    GROUP SCALING;
    WRITE_MODE OOS;
    DEFAULT_VALUE (100, 0, 1342, 1);
}

VARIABLE __channel {
    LABEL "Channel";
    HELP "The transducer signal that the block is connected to. With 0 the block stays out of service.";
    CLASS CONTAINED;
    HANDLING READ & WRITE;
    GROUP SCALING;
    WRITE_MODE OOS;
    TYPE ENUMERATED (2) { DEFAULT_VALUE 0; }
}

__pv_scale LIKE RECORD __scale_record {
    LABEL "Process value scale";
    HELP "The range and unit of PV and SP.";
    GROUP SCALING;
    WRITE_MODE OOS;
    DEFAULT_VALUE (100, 0, 1342, 1);
}

VARIABLE __sp_hi_lim {
    LABEL "Setpoint high limit";
    HELP "The highest setpoint that the block takes.";
    CLASS CONTAINED;
    HANDLING READ & WRITE;
    GROUP SCALING;
    TYPE FLOAT { DEFAULT_VALUE 100; }
}

VARIABLE __sp_lo_lim {
    LABEL "Setpoint low limit";
    HELP "The lowest setpoint that the block takes.";
    CLASS CONTAINED;
    HANDLING READ & WRITE;
    GROUP SCALING;
    TYPE FLOAT { DEFAULT_VALUE 0; }
}

VARIABLE __xd_state {
    LABEL "Transducer state names";
    HELP "The index of the texts that name the channel's states.";
    CLASS CONTAINED;
    HANDLING READ & WRITE;
    GROUP SCALING;
    TYPE UNSIGNED_INTEGER (2) { DEFAULT_VALUE 0; }
}

VARIABLE __out_state {
    LABEL "Output state names";
    HELP "The index of the texts that name the output's states.";
    CLASS CONTAINED;
    HANDLING READ & WRITE;
    GROUP SCALING;
    TYPE UNSIGNED_INTEGER (2) { DEFAULT_VALUE 0; }
}

VARIABLE __pv_state {
    LABEL "Process state names";
    HELP "The index of the texts that name the states of PV_D.";
    CLASS CONTAINED;
    HANDLING READ & WRITE;
    GROUP SCALING;
    TYPE UNSIGNED_INTEGER (2) { DEFAULT_VALUE 0; }
}

VARIABLE __out_hi_lim {
    LABEL "Output high limit";
    HELP "The highest output that the block gives.";
    CLASS CONTAINED;
    HANDLING READ & WRITE;
    GROUP SCALING;
    TYPE FLOAT { DEFAULT_VALUE 100; }
}

VARIABLE __out_lo_lim {
    LABEL "Output low limit";
    HELP "The lowest output that the block gives.";
    CLASS CONTAINED;
    HANDLING READ & WRITE;
    GROUP SCALING;
    TYPE FLOAT { DEFAULT_VALUE 0; }
}

__trk_scale LIKE RECORD __scale_record {
    LABEL "Tracking scale";
    HELP "The range and unit of TRK_VAL.";
    GROUP SCALING;
    WRITE_MODE MAN;
    DEFAULT_VALUE (100, 0, 1342, 1);
}

__ff_scale LIKE RECORD __scale_record {
    LABEL "Feed-forward scale";
    HELP "The range and unit of FF_VAL.";
    GROUP SCALING;
    WRITE_MODE MAN;
    DEFAULT_VALUE (100, 0, 1342, 1);
}

__out_range LIKE RECORD __scale_record {
    LABEL "Output range";
    HELP "The range and unit in which OUT is shown.";
    GROUP SCALING;
    WRITE_MODE OOS;
    DEFAULT_VALUE (100, 0, 1342, 1);
}

VARIABLE __time_units {
    LABEL "Time unit";
    HELP "The unit of the block's times.";
    CLASS CONTAINED;
    HANDLING READ & WRITE;
    GROUP SCALING;
    TYPE ENUMERATED (1) {
        DEFAULT_VALUE 1;
        { 1, "Seconds" },
        { 2, "Minutes" },
        { 3, "Hours" },
        { 4, "Days" },
        { 5, "Day-hour:minute:second" }
    }
}
